import { asciiLiteral } from "../../base/escape.ts";
import { valueLimits } from "../../schema/codes.ts";
import { childrenOf, isNullable, type Field, type Layout } from "../../schema/layout.ts";
import { acceptedNames, membersOf, type ReadingMember } from "../../schema/members.ts";
import { commentText } from "../comments.ts";
import { firmwareFunctions, pascalName, RELAY, type Verb } from "./functions.ts";

type Direction = "in" | "out";

function elementType(field: Field, direction: Direction, indent: string): string {
  switch (field.kind) {
    case "group":
    case "items":
      return objectType(childrenOf(field), direction, indent);
    case "bool":
      return direction === "in" ? "boolean | 0 | 1" : "boolean";
    case "enum":
      return [...[...field.names.values()].map(asciiLiteral), "number"].join(" | ");
    case "bytes":
      return direction === "in" ? "string | ArrayLike<number>" : "string";
    case "string":
    case "bcd":
    case "letters":
      return "string";
    case "number":
    case "float":
    case "const":
    case "check":
    case "signature":
    case "computed":
      return "number";
  }
}

function typeOf(field: Field, direction: Direction, indent: string): string {
  const nulls = direction === "in" ? " | null | undefined" : " | null";
  const element = elementType(field, direction, indent) + (isNullable(field) ? nulls : "");
  return field.count ? `${direction === "in" ? "ArrayLike" : "Array"}<${element}>` : element;
}

/** `sharing` holds the members of one name. */
function member(sharing: readonly ReadingMember[], direction: Direction, indent: string): string {
  const { field, gates } = sharing[0]!;
  const types = new Set(sharing.map((other) => typeOf(other.field, direction, indent)));
  if (direction === "in" && gates.length) types.add("null").add("undefined");
  const isOptional = gates.length > 0 || (direction === "in" && isNullable(field) && !field.count);
  const range = field.kind === "number" && valueLimits(field).join(" to ");
  const notes = [field.doc, [range, field.unit].filter(Boolean).join(" ")].filter(Boolean).join(". ");
  const comment = notes && `${indent}/** ${commentText(notes)} */\n`;
  return `${comment}${indent}${field.name}${isOptional ? "?" : ""}: ${[...types].join(" | ")};\n`;
}

function objectType(fields: readonly Field[], direction: Direction, indent = ""): string {
  const packed = acceptedNames(fields);
  const byName = new Map<string, ReadingMember[]>();
  for (const one of membersOf(fields)) {
    const { name, kind } = one.field;
    const isWanted = direction === "in" ? one.isSupplied && packed.includes(name) : kind !== "computed";
    if (isWanted) byName.set(name, [...(byName.get(name) ?? []), one]);
  }
  return `{\n${[...byName.values()].map((sharing) => member(sharing, direction, `${indent}  `)).join("")}${indent}}`;
}

const STREAM = "stream?: { write(data: string): unknown }";
const BYTES = "ArrayLike<number> | ArrayBuffer | string | undefined";
const DELIVER = "deliver?: (packet: Uint8Array) => unknown";
const RELAY_TYPE = `/** For a gateway: writes any packet as a serial frame, with no need to know its message. */
export function ${RELAY}(packet: ${BYTES}, ${STREAM}): boolean;`;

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
  flush: () => ["Passes the batch on now, unless it is empty.", `(${DELIVER}): void`],
  unpack: (name, isBatch) => [
    "The values in a payload. Undefined if it is not this message.",
    `(bytes: ${BYTES}): ${name}Reading${isBatch ? "[]" : ""} | undefined`,
  ],
};

/** The declarations of what firmware gets when it imports a schema. */
export function espruinoTypes(layout: Layout): string {
  const types = layout.messages.flatMap((message) => [
    `export interface ${pascalName(message)}Values ${objectType(message.fields, "in")}`,
    `export interface ${pascalName(message)}Reading ${objectType(message.fields, "out")}`,
  ]);
  const functions = firmwareFunctions(layout).map(({ name, verb, message }) => {
    const [comment, signature] = SIGNATURES[verb](pascalName(message), !!message.batch);
    return `/** ${comment} */\nexport function ${name}${signature};`;
  });
  return `${[...types, ...functions, RELAY_TYPE].join("\n\n")}\n`;
}
