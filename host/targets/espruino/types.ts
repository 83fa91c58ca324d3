import type { Layout } from "../../schema/layout.ts";
import { valuesType } from "../typescript/values.ts";
import { firmwareFunctions, pascalName, type Verb } from "./functions.ts";

const STREAM = "stream?: { write(data: string): unknown }";
const BYTES = "ArrayLike<number> | ArrayBuffer | string | undefined";
const DELIVER = "deliver?: (packet: Uint8Array) => unknown";
const RELAY_TYPE = `/** For a gateway: writes any packet as a serial frame, with no need to know its message. */
export function relay(packet: ${BYTES}, ${STREAM}): boolean;

/** The same, with facts that become the reading's meta: its sender's address, and its signal in dBm and dB. */
export function relayFrom(packet: ${BYTES}, facts: { device?: number | string | ArrayLike<number>; rssi?: number; snr?: number }, ${STREAM}): boolean;

/** Calls the handler with each command from \`motepack send --to\`. The handler returns false to refuse one. */
export function relayCommands(handler: (packet: Uint8Array, device: number | string) => unknown, stream?: { on(event: string, listener: (data: string) => void): unknown; write(data: string): unknown }): void;`;

const SIGNATURES: Record<Verb, (name: string, isBatch: boolean) => [string, string]> = {
  send: (name) => [
    "Writes one serial frame to the stream, or to the console. False if nothing was sent.",
    `(values: ${name}Values, ${STREAM}): boolean`,
  ],
  pack: (name) => [
    "The payload, for a radio driver. Undefined if the values cannot be packed.",
    `(values: ${name}Values): Uint8Array | undefined`,
  ],
  on: (name) => [
    "Calls the handler with each such message from `motepack send`: on the console, and on the stream if one is given.",
    `(handler: (values: ${name}Reading) => unknown, stream?: { on(event: string, listener: (data: string) => void): unknown }): void`,
  ],
  add: (name) => [
    "Adds a reading to the batch. A full packet goes to `deliver`, or to the console as a frame. False if the values cannot be packed.",
    `(values: ${name}Values, ${DELIVER}): boolean`,
  ],
  log: (name) => [
    "Adds the reading and its time to the log in flash, for `motepack pull`. False if the log is full or the values cannot be packed.",
    `(values: ${name}Values): boolean`,
  ],
  flush: () => ["Passes the batch on now, unless it is empty.", `(${DELIVER}): void`],
  unpack: (name, isBatch) => [
    "The values in a payload. Undefined if it is not this message.",
    `(bytes: ${BYTES}): ${name}Reading${isBatch ? "[]" : ""} | undefined`,
  ],
};

/** The declarations of what firmware gets when it imports a schema. */
export function espruinoTypes(layout: Layout): string {
  const types = layout.messages.flatMap((message) => [
    `export interface ${pascalName(message)}Values ${valuesType([message], "board", "in")}`,
    `export interface ${pascalName(message)}Reading ${valuesType([message], "board", "out")}`,
  ]);
  const functions = firmwareFunctions(layout).map(({ name, verb, message }) => {
    const [comment, signature] = SIGNATURES[verb](pascalName(message), !!message.batch);
    return `/** ${comment} */\nexport function ${name}${signature};`;
  });
  return `${[...types, ...functions, RELAY_TYPE].join("\n\n")}\n`;
}
