import { allDevices, readDevice, type BluetoothDevice, type Device } from "../../io/devices.ts";
import type { Output } from "../../io/output.ts";
import { flagFor } from "../../links/ble/choice.ts";
import { ADVERTISING } from "../../links/ble/port-name.ts";
import { alignColumns } from "../../readings/value-text.ts";

const COMMENT_LINE = /\S.{0,105}(?=\s|$)|\S+/g;

function linkOf(device: Device): string {
  if (device.link === "serial") return device.poll ? "serial, polled" : "serial";
  return device.link === "bluetooth" ? "Bluetooth" : "LoRaWAN";
}

/** The flags that do for a copy of its schema what `--device` does unasked. */
function flagsFor(device: Device): string {
  switch (device.link) {
    case "serial": {
      const { baud, first, poll, every } = device;
      return [
        `--baud ${baud}`,
        first && `--poll-first ${first}`,
        poll && `--poll ${poll}`,
        every && `--every ${every}`,
      ]
        .filter(Boolean)
        .join(" ");
    }
    case "bluetooth": {
      const tag = device.company === undefined ? "service" : "company";
      return `--port ${ADVERTISING} ${flagFor({ tag, id: device[tag]! })}`;
    }
    case "lorawan":
      return "--port mqtt://HOST/TOPIC";
  }
}

function usageOf(device: Device): string[] {
  const { name } = device;
  const { valuesInId, shared } = device.link === "bluetooth" ? device : ({} as Partial<BluetoothDevice>);
  if (valuesInId)
    return [
      "Its payload starts with the two bytes of the company's id. A copy reads those from hex, and the air is read by:",
      `  motepack monitor --device ${name}`,
    ];
  return [
    `Saved as ${name}.yaml, it is read by:`,
    `  motepack monitor --schema ${name}.yaml ${flagsFor(device)}${shared ? " --address ADDRESS" : ""}`,
  ];
}

function copyOf(device: Device): string {
  const { title, maker, note, sources, text } = device;
  const wrapped = (paragraph: string): string[] => paragraph.match(COMMENT_LINE) ?? [];
  const comments = [
    `${title} (${maker}; ${linkOf(device)})`,
    ...wrapped(note ?? ""),
    "The layout was read in:",
    ...sources.flatMap(wrapped).map((line) => `  ${line}`),
    ...usageOf(device),
  ];
  return comments.map((line) => `# ${line}\n`).join("") + text;
}

function listing(): string {
  const rows = allDevices().map((device) => [device.name, linkOf(device), device.maker, device.title]);
  return `${alignColumns([["device", "link", "maker", "what it is"], ...rows]).join("\n")}\n`;
}

export function run({ name }: { name?: string }, output: Output): number {
  output.write(name === undefined ? listing() : copyOf(readDevice(name)));
  return 0;
}
