import { existsSync, realpathSync } from "node:fs";

const COM_PORT = /^(?:\\\\\.\\)?(COM\d+)$/i;

/** Of the names that a serial port has, the one that Arduino's tools list. Any other name is left as it is. */
export function deviceName(port: string, platform: string = process.platform): string {
  if (platform === "win32") return COM_PORT.exec(port)?.[1]!.toUpperCase() ?? port;
  const device = existsSync(port) ? realpathSync(port) : port;
  return platform === "darwin" ? device.replace(/^\/dev\/tty\./, "/dev/cu.") : device;
}

export function isSamePort(one: string, other: string, platform?: string): boolean {
  return deviceName(one, platform) === deviceName(other, platform);
}

/** An uploader's port may also be a drive, or a host that takes updates over the air. */
export function isSerialName(port: string): boolean {
  return COM_PORT.test(port) || /^\/dev\/[^*?[]+$/.test(port);
}
