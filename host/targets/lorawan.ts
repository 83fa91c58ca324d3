import { asciiLiteral } from "../base/escape.ts";
import type { Dialect } from "../plan/javascript/body.ts";
import { printPack, printUnpack } from "../plan/javascript/printer.ts";
import { planPack, planUnpack } from "../plan/plan.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { agingInterval, bytesFor, type Clock, type Layout, type Message } from "../schema/layout.ts";
import { acceptedNames } from "../schema/members.ts";
import { batchShape, gridShape } from "./batch-shape.ts";

/** A server limits a codec's size, and one call for each field is the shortest code. */
const PLANNING = { cells: "none", formulas: "exact", unrolledValues: 0 } as const;

function refusal(reason: string): string {
  return `refuse(${asciiLiteral(reason)});`;
}

function unpacker(message: Message, dialect: Dialect): string {
  const plan = planUnpack(message, { ...PLANNING, length: "bytes.length" });
  const { statements, values } = printUnpack(message, plan, {
    ...dialect,
    unknownTag: (label, tag, byte) => `unknownTag(${asciiLiteral(label)}, ${tag}, ${byte});`,
  });
  const start = message.batch?.once
    ? `(bytes, readingIndex) {\nif (!moveTime(bytes, readingIndex, ${gridShape(message)})) ${dialect.fail("the batch is damaged")}`
    : "(bytes) {";
  return `function ${start}\n${statements}\nreturn { values: ${values}, size: ${plan.end} };\n}`;
}

function packer(message: Message, dialect: Dialect): string {
  if (message.decodeOnly)
    return `function () { ${refusal(`${message.name} is for decoding only: ${message.decodeOnly}`)} }`;
  const plan = planPack(message, PLANNING);
  const statements = printPack(message, plan, { ...dialect, strict: true, bytes: "bytes" });
  return `function (values) {\nvar bytes = [];\n${statements}\nreturn sliceBytes(bytes, 0, ${plan.end});\n}`;
}

function timeReader({ name, epochMs, microsPerUnit, hasMicros }: Clock): string {
  const [reader, perUnit] = hasMicros ? ["microsTime", microsPerUnit] : ["msTime", microsPerUnit / 1000];
  return `function (values) { return ${reader}(values[${asciiLiteral(name)}], ${perUnit}, ${epochMs}); }`;
}

function entryOf(message: Message, chained: boolean, dialect: Dialect): string {
  const { name, port, signature, fields, batch } = message;
  const members = {
    name: asciiLiteral(name),
    port,
    marks: JSON.stringify(signature.map(({ index, mask, value }) => [index, mask, value])),
    names: message.isOlder ? undefined : JSON.stringify(acceptedNames(fields)),
    layout: message.isOlder ? asciiLiteral(formatFingerprint(message.fingerprint)) : undefined,
    size: message.isToldBySize ? bytesFor(message.maxBits) : undefined,
    zeros: chained && !message.radio?.pads ? bytesFor(message.minBits) : undefined,
    clock: message.clock && timeReader(message.clock),
    batch: batch && batchShape(message),
    every: agingInterval(message),
    unpack: unpacker(message, dialect),
    pack: message.isOlder ? undefined : packer(message, dialect),
  };
  const given = Object.entries(members).filter(([, value]) => value !== undefined);
  return `{\n${given.map(([key, value]) => `${key}: ${value}`).join(",\n")}\n}`;
}

/** A LoRaWAN server's three functions, as ES5 that calls the runtime's exports by their plain names. A terse one gives no reasons. */
export function lorawanModule({ messages, older, chained }: Layout, isTerse = false): string {
  const constants = new Map<string, string>();
  const dialect: Dialect = {
    quote: asciiLiteral,
    fail: isTerse ? () => "unfit();" : refusal,
    constant(expression) {
      if (!constants.has(expression)) constants.set(expression, `names${constants.size}`);
      return constants.get(expression)!;
    },
  };
  const entries = (list: Message[]): string =>
    `[${list.map((message) => entryOf(message, chained, dialect)).join(", ")}]`;
  const lists = [`var MESSAGES = ${entries(messages)};`, `var OLDER = ${entries(older)};`];
  return [
    ...[...constants].map(([expression, name]) => `var ${name} = ${expression};`),
    ...lists,
    `export function decodeUplink(input) { return decode(MESSAGES, OLDER, ${chained}, input); }`,
    `export function decodeDownlink(input) { return decode(MESSAGES, OLDER, ${chained}, input); }`,
    "export function encodeDownlink(input) { return encode(MESSAGES, input); }",
  ].join("\n");
}
