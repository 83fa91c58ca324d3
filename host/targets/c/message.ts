import { unrolledSlots } from "../../codec/source-text.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import { bytesFor, largestPacket } from "../../schema/layout.ts";
import type { Framing, Message } from "../../schema/layout.ts";
import { commentText } from "../comments.ts";
import { Block } from "./block.ts";
import { macroName, prefixOf } from "./names.ts";
import type { Scope } from "./names.ts";
import { Packer } from "./pack.ts";
import { fieldMacros, structOf } from "./structs.ts";
import { convert } from "./units.ts";
import { Unpacker } from "./unpack.ts";
import { packUnrolled, unpackUnrolled } from "./unrolled.ts";

/** Above this many values, a loop through the bit writer is the smaller code. */
const UNROLLED_SLOTS = 16;
export const OUTPUT = "motepack_write write, void *context";

/** A function, with `(void)` for each parameter that its body turns out not to need. */
export function defineFunction(
  comment: string,
  type: string,
  name: string,
  parameters: string,
  body: string[],
): string[] {
  const unused = parameters
    .split(", ")
    .map((parameter) => /\w+$/.exec(parameter)![0])
    .filter(
      (parameter) => parameter !== "void" && !new RegExp(`(?<![.>])\\b${parameter}\\b`).test(body.join()),
    );
  return [
    ...(comment ? [`/* ${comment} */`] : []),
    `static inline ${type} ${name}(${parameters}) {`,
    ...unused.map((parameter) => `(void)${parameter};`),
    ...body,
    "}",
    "",
  ];
}

/** The C++ overload that takes a Print, or anything else with write(uint8_t), in place of a callback. */
export function printOverload(type: string, name: string, parameters: string): string[] {
  const names = parameters.split(", ").map((parameter) => /\w+$/.exec(parameter)![0]);
  return [
    `template <class Output> static inline ${type} ${name}(${parameters}, Output &output) {`,
    `return ${name}(${names.join(", ")}, motepack_write_to<Output>, &output);`,
    "}",
  ];
}

/** Writes one message's part of the header. */
export class MessageWriter {
  readonly lines: string[] = [];
  private readonly prefix: string;
  private readonly readingSize: number;

  constructor(
    private readonly message: Message,
    private readonly framing: Framing,
    private readonly scope: Scope,
  ) {
    this.prefix = prefixOf(message);
    this.readingSize = bytesFor(message.maxBits);
    this.declarations();
    this.packing();
    this.unpacking();
    this.sending();
    if (message.batch) this.batching();
  }

  private claim(name: string): string {
    return this.scope.claim(name, this.message.name, this.message.where);
  }

  private define(comment: string, type: string, suffix: string, parameters: string, body: string[]): void {
    this.lines.push(
      ...defineFunction(comment, type, this.claim(`${this.prefix}_${suffix}`), parameters, body),
    );
  }

  /** Defines a function on the steps struct, and its twin on the struct in units. */
  private defineBoth(comment: string, type: string, verb: string, parameters: string, body: string[]): void {
    const { prefix } = this;
    const isInput = parameters.includes("const VALUES");
    const names = parameters
      .split(", ")
      .map((parameter) => /\w+$/.exec(parameter)![0].replace("values", "&steps"));
    const call = `${prefix}_${verb}_steps(${names.join(", ")})`;
    const twin = isInput
      ? [`return ${prefix}_to_steps(&steps, values) ? ${call} : ${type === "bool" ? "false" : "0"};`]
      : [`if (!${call}) return false;`, `${prefix}_from_steps(values, &steps);`, "return true;"];
    this.define(comment, type, `${verb}_steps`, parameters.replace("VALUES", `${prefix}_steps`), body);
    const blank =
      this.message.fixed &&
      isInput &&
      this.message.slots.every((slot) => slot.field.reported && slot.field !== this.message.counter)
        ? []
        : ["memset(&steps, 0, sizeof steps);"];
    this.define("", type, verb, parameters.replace("VALUES", prefix), [
      `${prefix}_steps steps;`,
      ...blank,
      ...twin,
    ]);
  }

  private declarations(): void {
    const { message, prefix } = this;
    const constant = (name: string, value: string | number, note: string): string =>
      `#define ${this.claim(macroName(message, name))} ${value} /* ${note} */`;
    this.lines.push(
      `/* ---- ${commentText([message.name, message.doc].filter(Boolean).join(": "))} ---- */`,
      "",
      constant("size", largestPacket(message), "bytes in the largest payload"),
      constant("min_size", bytesFor(message.minBits), "and in the smallest"),
      constant("fingerprint", `0x${formatFingerprint(message.fingerprint)}UL`, "of its layout"),
      ...(message.port === undefined ? [] : [constant("port", message.port, "on LoRaWAN")]),
      ...fieldMacros(message, this.scope),
      "",
      "/* The values in their units. */",
      ...structOf(message, this.claim(prefix), "units"),
      "",
      "/* The same in whole steps. The functions that end in _steps need no floating point. */",
      ...structOf(message, this.claim(`${prefix}_steps`), "steps"),
      "",
      ...(message.counter
        ? [
            "/* The count that the next packet gets. */",
            `MOTEPACK_SHARED uint32_t ${this.claim(`${prefix}_count`)} = 0;`,
            "",
          ]
        : []),
    );
    const [toSteps, fromSteps] = [new Block("return false;"), new Block("return;")];
    convert(toSteps, message, "steps");
    convert(fromSteps, message, "units");
    this.define(
      "False for a NaN where the field has no null.",
      "bool",
      "to_steps",
      `${prefix}_steps *to, const ${prefix} *from`,
      [...toSteps.toLines(), "return true;"],
    );
    this.define("", "void", "from_steps", `${prefix} *to, const ${prefix}_steps *from`, fromSteps.toLines());
  }

  private packing(): void {
    const { message, readingSize: size } = this;
    const slots = unrolledSlots(message, UNROLLED_SLOTS);
    const block = new Block("return 0;");
    if (slots) packUnrolled(block, message, slots);
    else {
      block.add(
        `motepack_writer w = motepack_start_writing(out, room < ${size} ? room : ${size}, ${message.bigEndian});`,
      );
      new Packer(block, message).group(message.fields, "values->");
      block.failIf("w.at > w.end");
    }
    if (message.counter) block.add(`${this.prefix}_count++;`);
    block.add(`return ${slots ? size : "(w.at + 7) / 8"};`);
    const comment =
      "Gives the payload's length: 0 if the values cannot be packed, or `room` is too small. Numbers are clamped.";
    this.defineBoth(
      comment,
      "size_t",
      "pack",
      "const VALUES *values, uint8_t *out, size_t room",
      block.toLines(),
    );
  }

  private unpacking(): void {
    const { message, prefix, readingSize: size } = this;
    const slots = unrolledSlots(message, UNROLLED_SLOTS);
    const block = new Block("return false;");
    if (message.minBits) block.failIf(`length < ${bytesFor(message.minBits)}`);
    if (slots) unpackUnrolled(block, message, slots);
    else {
      block.add(
        `motepack_reader r = {in, 8 * (length < ${size} ? length : ${size}), 0, ${message.bigEndian}};`,
      );
      new Unpacker(block, message).group(message.fields, "values->");
    }
    block.add(`return ${slots ? "true" : "r.at <= r.end"};`);
    const parameters = "VALUES *values, const uint8_t *in, size_t length";
    if (message.batch)
      return this.define(
        "",
        "bool",
        "unpack_one",
        parameters.replace("VALUES", `${prefix}_steps`),
        block.toLines(),
      );
    this.defineBoth(
      "False if the bytes are not this message. The values are then not to be used.",
      "bool",
      "unpack",
      parameters,
      block.toLines(),
    );
    this.defineBoth(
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

  private sending(): void {
    const { message, prefix } = this;
    const packet = "const uint8_t *payload, size_t length";
    this.define(
      "Writes a payload of this message as a serial frame.",
      "void",
      "frame",
      `${packet}, ${OUTPUT}`,
      [
        `motepack_frame_${this.framing}(payload, length, ${macroName(message, "fingerprint")}, write, context);`,
      ],
    );
    this.defineBoth(
      "Packs the values and writes their frame. False if nothing was sent.",
      "bool",
      "send",
      `const VALUES *values, ${OUTPUT}`,
      [
        `uint8_t payload[${this.readingSize}];`,
        `size_t length = ${prefix}_pack_steps(values, payload, sizeof payload);`,
        `if (length) ${prefix}_frame(payload, length, write, context);`,
        "return length != 0;",
      ],
    );
    this.lines.push(
      "#ifdef __cplusplus",
      ...printOverload("void", `${prefix}_frame`, packet),
      ...printOverload("bool", `${prefix}_send_steps`, `const ${prefix}_steps *values`),
      ...printOverload("bool", `${prefix}_send`, `const ${prefix} *values`),
      "#endif",
      "",
    );
  }

  private batching(): void {
    const { message, prefix, readingSize } = this;
    const { bytes, every, lanes, laneBits, nodeLanes } = message.batch!;
    const batch = this.claim(`${prefix}_batch`);
    this.lines.push(
      "/* A packet that is being filled. It starts as zeros: make it static or global. */",
      "typedef struct {",
      "motepack_batch state;",
      `uint16_t levels[${lanes.length}];`,
      `uint8_t memory[${2 * bytes + readingSize}];`,
      `} ${batch};`,
      "",
    );
    this.define("", "motepack_batch_shape", "shape", "void", [
      `static const uint16_t lanes[] MOTEPACK_IN_FLASH = {${[...lanes, ...nodeLanes].flatMap((lane) => [lane.offset, lane.bits]).join(", ")}};`,
      "motepack_batch_shape shape;",
      ...Object.entries({
        lanes: "lanes",
        lane_count: lanes.length,
        node_count: nodeLanes.length,
        lane_bits: laneBits,
        reading_bits: message.maxBits,
        size: bytes,
        big_endian: message.bigEndian,
        is_timed: every !== undefined,
      }).map(([key, value]) => `shape.${key} = ${value};`),
      "return shape;",
    ]);
    const shape = `motepack_batch_shape shape = ${prefix}_shape();`;
    const add = "motepack_add(&batch->state, &shape, batch->memory, batch->levels, payload, deliver)";
    this.defineBoth(
      "Adds a reading, after delivering the packet if it is full. False if the values cannot be packed.",
      "bool",
      "add",
      `${batch} *batch, const VALUES *values, motepack_deliver deliver`,
      [
        shape,
        `uint8_t payload[${readingSize}];`,
        `if (!${prefix}_pack_steps(values, payload, sizeof payload)) return false;`,
        message.counter ? `if (!${add}) ${prefix}_count--;` : `${add};`,
        "return true;",
      ],
    );
    this.define(
      "Delivers the packet now, unless it is empty.",
      "void",
      "flush",
      `${batch} *batch, motepack_deliver deliver`,
      [shape, "motepack_flush(&batch->state, &shape, batch->memory, false, deliver);"],
    );
    this.defineBoth(
      "The reading at `index`, from 0. False once there are no more.",
      "bool",
      "unpack_at",
      "VALUES *values, const uint8_t *in, size_t length, size_t index",
      [
        shape,
        `uint16_t levels[${lanes.length}];`,
        `uint8_t payload[${readingSize}];`,
        `return motepack_reading_at(&shape, levels, payload, in, length, index) && ${prefix}_unpack_one(values, payload, sizeof payload);`,
      ],
    );
  }
}
