import { asciiLiteral } from "../../codec/source-text.ts";
import { valueLimits } from "../../codec/codes.ts";
import { isNullable, isSupplied } from "../../schema/layout.ts";
import type { Field, Layout } from "../../schema/layout.ts";
import { commentText } from "../comments.ts";
import { firmwareFunctions, pascalName } from "./functions.ts";
import type { Verb } from "./functions.ts";

type Direction = "in" | "out";

function elementType(field: Field, direction: Direction, indent: string): string {
  switch (field.kind) {
    case "group":
      return objectType(field.fields, direction, indent);
    case "bool":
      return direction === "in" ? "boolean | 0 | 1" : "boolean";
    case "enum":
      return [...[...field.names.values()].map(asciiLiteral), "number"].join(" | ");
    case "bytes":
      return direction === "in" ? "string | ArrayLike<number>" : "string";
    case "string":
    case "bcd":
      return "string";
    default:
      return "number";
  }
}

function member(field: Field, direction: Direction, indent: string): string {
  const nulls = !isNullable(field) ? "" : direction === "in" ? " | null | undefined" : " | null";
  const element = elementType(field, direction, indent) + nulls;
  const type = field.count ? `${direction === "in" ? "ArrayLike" : "Array"}<${element}>` : element;
  const range = field.kind === "number" && valueLimits(field).join(" to ");
  const notes = [field.doc, [range, field.unit].filter(Boolean).join(" ")].filter(Boolean).join(". ");
  const comment = notes && `${indent}/** ${commentText(notes)} */\n`;
  return `${comment}${indent}${field.name}${direction === "in" && nulls && !field.count ? "?" : ""}: ${type};\n`;
}

function objectType(fields: readonly Field[], direction: Direction, indent = ""): string {
  const members = fields.filter((field) => (direction === "in" ? isSupplied(field) : field.reported));
  return `{\n${members.map((field) => member(field, direction, `${indent}  `)).join("")}${indent}}`;
}

const SIGNATURES: Record<Verb, (name: string) => [string, string]> = {
  send: (name) => [
    "Writes one serial frame to the stream, or to the console. False if nothing was sent.",
    `(values: ${name}Values, stream?: { write(data: string): unknown }): boolean`,
  ],
  pack: (name) => [
    "The payload, for a radio driver. Undefined if the values cannot be packed.",
    `(values: ${name}Values): Uint8Array | undefined`,
  ],
  unpack: (name) => [
    "The values in a payload. Undefined if it is not this message.",
    `(bytes: ArrayLike<number> | ArrayBuffer | string | undefined): ${name}Reading | undefined`,
  ],
};

/** The declarations of what firmware gets when it imports a schema. */
export function espruinoTypes(layout: Layout): string {
  const types = layout.messages.flatMap((message) => [
    `export interface ${pascalName(message)}Values ${objectType(message.fields, "in")}`,
    `export interface ${pascalName(message)}Reading ${objectType(message.fields, "out")}`,
  ]);
  const functions = firmwareFunctions(layout).map(({ name, verb, message }) => {
    const [comment, signature] = SIGNATURES[verb](pascalName(message));
    return `/** ${comment} */\nexport function ${name}${signature};`;
  });
  return `${[...types, ...functions].join("\n\n")}\n`;
}
