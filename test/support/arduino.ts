import { cpSync } from "node:fs";
import { join } from "node:path";
import { avrChip, CLOCK_HZ } from "../../host/simulators/avr-chip.ts";
import { motepack } from "./cli.ts";
import { ROOT, scratch } from "./scratch.ts";

/** Finds the stand-in for RadioHead, and no arduino-cli that a developer may have. */
export const ARDUINO_ENV = {
  ARDUINO_DIRECTORIES_USER: join(ROOT, "test", "support", "arduino-libraries"),
  MOTEPACK_CACHE: join(ROOT, "node_modules", ".cache", "motepack"),
  PATH: "/usr/bin:/bin",
};

export function copyOfExample(name) {
  const folder = scratch();
  cpSync(join(ROOT, "examples", name), folder, { recursive: true });
  return folder;
}

export async function buildSketch(cwd, board = "uno") {
  const { stdout, stderr, code } = await motepack(["build", "--board", board], { cwd, env: ARDUINO_ENV });
  if (code) throw new Error(stderr);
  return stdout;
}

/** What an Uno writes in some seconds, while it is sent `input`. */
export function runSketch(hex, seconds, input = []) {
  const { usart, run } = avrChip(hex, "atmega328p");
  const [sent, waiting] = [[], [...input]];
  usart.onByteTransmit = (byte) => sent.push(byte);
  for (let slice = 0; slice < 500 * seconds; slice++) {
    run(CLOCK_HZ / 500);
    if (waiting.length && !usart.rxBusy) usart.writeByte(waiting.shift());
  }
  return Buffer.from(sent);
}
