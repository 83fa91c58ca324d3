import { crc32 } from "../base/crc32.ts";
import type { Digest } from "./digests.ts";
import { fieldsAmong, inputsBehind, layoutFormulas } from "./formula/formula.ts";
import {
  allFields,
  isFlat,
  type Extent,
  type Field,
  type IntegerCoding,
  type Message,
  type Scale,
  type Term,
  type Word,
} from "./layout.ts";

// Boards in the field carry this hash: docs/wire-format.md defines it, and it must never change.

type Described = Pick<Message, "fields" | "bigEndian" | "port" | "batch">;

function wordText(word: Word): string {
  const swapped = word.bits > 8 && word.pieces.every((piece) => piece.bits === 8);
  return `${word.bits}${swapped ? `@${word.pieces.map((piece) => piece.shift / 8).join("")}` : ""}`;
}

function nullText(missing: bigint | undefined): string {
  return missing === undefined ? "" : ` null=${missing}`;
}

function scaleText({ multiplier, addend, divisor }: Scale): string {
  return `scale=${multiplier},${addend},${divisor}`;
}

function codingText({ sign, word, missing }: IntegerCoding): string {
  return `${{ unsigned: "u", twos: "i", magnitude: "m" }[sign]}${wordText(word)}${nullText(missing)}`;
}

/** False for a computed field, and a group of nothing else: a new calibration needs no new firmware. */
function isOnTheWire(field: Field): boolean {
  return field.kind === "group" && field.tag === undefined
    ? field.fields.some(isOnTheWire)
    : field.kind !== "computed";
}

/** Two layouts of one fingerprint have these in the same order. */
export function wireFields({ fields }: Described): Field[] {
  return allFields(fields).filter(isOnTheWire);
}

function digestText(digest: Digest): string {
  return digest.kind === "crc"
    ? `crc,${digest.poly},${digest.init},${Number(digest.reflect)},${digest.xorout}`
    : `${digest.kind}${digest.init ? `,${digest.init}` : ""}`;
}

/** The text that is hashed: one line for the message, and one for each field. */
function describeLayout(message: Described): string {
  const onTheWire = wireFields(message);
  // A computed field that decides where bits lie is a part of the layout after all.
  const deciding = fieldsAmong(inputsBehind(onTheWire.flatMap(layoutFormulas))).filter(
    ({ kind }) => kind === "computed",
  );
  const fields = [...onTheWire, ...deciding];
  const indexes = new Map(fields.map((field, i) => [field, i]));
  const termText = (term: Term): string => {
    if (term.kind === "operation") return `${term.operator}(${term.operands.map(termText).join()})`;
    if (term.kind === "field") return `#${indexes.get(term.field)}`;
    if (term.kind === "lookup") return `@${term.name}`;
    return term.kind === "rest" ? "rest" : String(term.value);
  };
  const extentText = (extent: Extent): string => {
    if (extent.kind === "prefix") return `u${wordText(extent.word)}`;
    if (extent.kind === "field") return `#${indexes.get(extent.source)}`;
    return extent.kind === "fixed" ? String(extent.max) : extent.kind;
  };
  const kindText = (field: Field): string => {
    switch (field.kind) {
      case "number":
        return `${codingText(field)} max=${field.max} ${scaleText(field.scale)}`;
      case "digits": {
        const { length, places } = field.spelling;
        return `${places ? `bcd digits=${length}@${places.join("")}` : `decimal length=${length}`} ${scaleText(field.scale)}`;
      }
      case "enum":
        return `${codingText(field)} values=${JSON.stringify([...field.names])}`;
      case "const":
        return `u${wordText(field.word)} const=${field.code}`;
      case "bool":
        return "bool";
      case "float":
        return `f${wordText(field.word)}${nullText(field.missing)}`;
      case "string":
        return `${field.encoding} length=${extentText(field.length)}`;
      case "bytes":
        return `bytes length=${extentText(field.length)}`;
      case "bcd":
        return `bcd digits=${field.digits}`;
      case "group":
        return `group fields=${field.fields.filter(isOnTheWire).length}${field.tag === undefined ? "" : ` tag=${field.tag}`}`;
      case "letters":
        return `alphabet=${JSON.stringify(field.alphabet)} length=${extentText(field.length)}`;
      case "check":
        return `u${wordText(field.word)} check=${digestText(field.digest)} from=${field.from}`;
      case "signature":
        return `bytes length=${field.bytes} check=hmac-sha256 from=${field.from}`;
      case "computed": {
        const { formula, step, isFlag } = field;
        return `value=${termText(formula.term)}${step ? ` step=${step.top}/${step.bottom}` : ""}${isFlag ? " bool" : ""}`;
      }
      case "items": {
        const size = field.size ? ` size=${termText(field.size.term)}` : "";
        return `items=${field.items.length} head=${field.head.filter(isOnTheWire).length} tag=${termText(field.tag.term)}${size}`;
      }
    }
  };
  const head = [
    message.bigEndian ? "big" : "little",
    message.port !== undefined && `port=${message.port}`,
    message.batch && (message.batch.every === undefined ? "batch" : "batch timed"),
  ];
  const lines = fields.map((field) => [
    field.reported && field.kind !== "computed" && !isFlat(field) ? field.name : "_",
    kindText(field),
    field.count && `count=${extentText(field.count)}`,
    field.aligned && "aligned",
    message.batch && "role" in field && (field.role === "node" || field.role === "counter") && "once",
    message.batch?.once?.field === field && `every=${message.batch.once.step}`,
    isFlat(field) && "flat",
    field.condition && `if=${termText(field.condition.term)}`,
  ]);
  return [head, ...lines].map((words) => `${words.filter(Boolean).join(" ")}\n`).join("");
}

export function fingerprintOf(message: Described): number {
  return crc32(new TextEncoder().encode(describeLayout(message))) || 1;
}

export function formatFingerprint(fingerprint: number): string {
  return fingerprint.toString(16).padStart(8, "0");
}
