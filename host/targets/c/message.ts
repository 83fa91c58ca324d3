import { least } from "../../plan/arithmetic.ts";
import { planPack, planUnpack } from "../../plan/plan.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import {
  allFields,
  bytesFor,
  isSealed,
  largestPacket,
  type Framing,
  type Message,
} from "../../schema/layout.ts";
import { isGate } from "../../schema/members.ts";
import { commentText } from "../comments.ts";
import { packObstacle, receiveObstacle, sendObstacle, type Obstacle } from "../obstacles.ts";
import { batching } from "./batch.ts";
import { Block } from "./block.ts";
import { macroName, type Scope } from "./names.ts";
import { printSteps } from "./printer.ts";
import { OUTPUT, printOverload, Section, type HeaderPart } from "./section.ts";
import { fieldMacros, structOf } from "./structs.ts";
import { convert } from "./units.ts";

/** Above 16 values, loops are the smaller code. */
const PLANNING = { cells: "bytes", formulas: "whole", unrolledValues: 16 } as const;

/** An AVR could not count the bits of any length. */
const LONGEST_PACKET = 4096;

function types(section: Section): void {
  const { message, prefix } = section;
  const constant = (name: string, value: string | number, note: string): string =>
    `#define ${section.claim(macroName(message, name))} ${value} /* ${note} */`;
  section.declarations.push(
    `/* ---- ${commentText([message.name, message.doc].filter(Boolean).join(": "))} ---- */`,
    "",
    constant("size", largestPacket(message), "bytes in the largest payload"),
    constant("min_size", bytesFor(message.minBits), "and in the smallest"),
    constant("fingerprint", `0x${formatFingerprint(message.fingerprint)}UL`, "of its layout"),
    ...(message.port === undefined ? [] : [constant("port", message.port, "on LoRaWAN")]),
    ...fieldMacros(message, section.scope),
    "",
    "/* The values in their units. */",
    ...structOf(message, section.claim(prefix), "units"),
    "",
    "/* The same in whole steps. The functions that end in _steps need no floating point. */",
    ...structOf(message, section.claim(`${prefix}_steps`), "steps"),
    "",
  );
  if (!message.counter) return;
  const count = section.claim(`${prefix}_count`);
  section.declarations.push("/* The count that the next packet gets. */", `extern uint32_t ${count};`, "");
  section.definitions.push(`MOTEPACK_SHARED MOTEPACK_KEPT_IN_SLEEP uint32_t ${count} = 0;`, "");
}

function converting(section: Section): void {
  const { message, prefix } = section;
  const [toSteps, fromSteps] = [new Block("return false;"), new Block("return;")];
  convert(toSteps, message, "steps");
  convert(fromSteps, message, "units");
  section.define(
    "From units to steps. False for a NaN where the field has no null.",
    "bool",
    "to_steps",
    `${prefix}_steps *to, const ${prefix} *from`,
    [...toSteps.toLines(), "return true;"],
  );
  section.define(
    "From steps to units.",
    "void",
    "from_steps",
    `${prefix} *to, const ${prefix}_steps *from`,
    fromSteps.toLines(),
  );
}

function packing(section: Section): void {
  const { message } = section;
  const size = bytesFor(message.maxBits);
  const { steps, end, needsZeros } = planPack(message, { ...PLANNING, length: "room" });
  const block = new Block("return 0;");
  if (needsZeros) block.add(`if (room) memset(out, 0, ${least("room", size)});`);
  printSteps({ block, message, bytes: "out" }, steps);
  if (message.counter) block.add(`${section.prefix}_count++;`);
  block.add(`return ${end};`);
  const comment =
    "Gives the payload's length: 0 if the values cannot be packed, or `room` is too small. Numbers are clamped.";
  section.defineBoth(
    comment,
    "size_t",
    "pack",
    "const VALUES *values, uint8_t *out, size_t room",
    block.toLines(),
  );
}

function unpacking(section: Section, framing: Framing): void {
  const { message, prefix } = section;
  const longest = Math.max(bytesFor(message.maxBits) + 1, LONGEST_PACKET);
  const block = new Block("return false;");
  if (!message.fixed) block.add(`if (length > ${longest}) length = ${longest};`);
  if (allFields(message.fields).some(isGate)) block.add("memset(values, 0, sizeof *values);");
  printSteps({ block, message, bytes: "in" }, planUnpack(message, { ...PLANNING, length: "length" }).steps);
  block.add("return true;");
  const parameters = "VALUES *values, const uint8_t *in, size_t length";
  if (message.batch) {
    section.define(
      "",
      "bool",
      "unpack_one",
      parameters.replace("VALUES", `${prefix}_steps`),
      block.toLines(),
    );
    return;
  }
  section.defineBoth(
    "False if the bytes are not this message. The values are then not to be used.",
    "bool",
    "unpack",
    parameters,
    block.toLines(),
  );
  if (!isSealed(framing)) return section.refuse(["receive"], receiveObstacle(framing));
  section.defineBoth(
    "After motepack_read has said true: false unless the frame is a whole one of this message.",
    "bool",
    "receive",
    "VALUES *values, const motepack_inbox *inbox",
    [
      `return inbox->frame.has_frame && inbox->frame.fingerprint == ${macroName(message, "fingerprint")} &&`,
      `${prefix}_unpack_steps(values, inbox->body, inbox->frame.length);`,
    ],
  );
}

function sending(section: Section, framing: Framing): void {
  const { message, prefix } = section;
  const obstacle = sendObstacle(framing);
  if (obstacle) {
    section.refuseCalls([`${prefix}_frame`], obstacle);
    return section.refuse(["send"], obstacle);
  }
  const packet = "const uint8_t *payload, size_t length";
  section.defineBoth(
    "Packs the values and writes their frame. False if nothing was sent.",
    "bool",
    "send",
    `const VALUES *values, ${OUTPUT}`,
    [
      `uint8_t payload[${bytesFor(message.maxBits)}];`,
      `size_t length = ${prefix}_pack_steps(values, payload, sizeof payload);`,
      `if (length) ${prefix}_frame(payload, length, write, context);`,
      "return length != 0;",
    ],
  );
  section.define(
    "Writes a payload of this message as a serial frame.",
    "void",
    "frame",
    `${packet}, ${OUTPUT}`,
    [
      framing === "raw"
        ? "while (length--) write(*payload++, context);"
        : `motepack_frame_${framing}(payload, length, ${macroName(message, "fingerprint")}, write, context);`,
    ],
  );
  section.definitions.push(
    "#ifdef __cplusplus",
    ...printOverload("void", `${prefix}_frame`, packet),
    ...printOverload("bool", `${prefix}_send_steps`, `const ${prefix}_steps *values`),
    ...printOverload("bool", `${prefix}_send`, `const ${prefix} *values`),
    "#endif",
    "",
  );
}

/** One message's part of the header. */
export function messagePart(message: Message, framing: Framing, scope: Scope): HeaderPart {
  const section = new Section(message, scope);
  types(section);
  const obstacle = packObstacle(message);
  if (obstacle) {
    section.refuse(["send", "pack"], obstacle);
  } else {
    sending(section, framing);
    packing(section);
  }
  unpacking(section, framing);
  if (message.batch) batching(section);
  converting(section);
  return section;
}

/** The part of a message that C cannot have at all. */
export function refusedPart(message: Message, obstacle: Obstacle, scope: Scope): HeaderPart {
  const section = new Section(message, scope);
  section.refuse(["send", "pack", "unpack", "receive"], obstacle);
  return section;
}
