import { CHECK_BYTES, frameBytes } from "../../framing/frame.ts";
import { bytesFor, largestPacket, type Field, type Framing, type Message } from "../../schema/layout.ts";
import { signatureIn } from "../../schema/signatures.ts";
import { addLines, shapeLines } from "../c/batch.ts";
import { indented } from "../c/block.ts";
import { unsignedLiteral } from "../c/numbers.ts";
import type { FirmwareFunction } from "../espruino/functions.ts";
import { Packer } from "./packer.ts";
import { VALUES_A_CALL, type Slots } from "./slots.ts";

/** Files under firmware/. The compiler drops what is not used. */
const RUNTIME = [
  ...["types", "bits", "numbers", "digests", "flash", "frames", "batch"].map((name) => `arduino/${name}.h`),
  "native/values.h",
  "native/cortex-m0.h",
  "native/variables.h",
  "native/framing.h",
];
const BATCH_STATE_BYTES = 12;
const INTERPRETER_BYTES = 24;

/** The entry's first argument. 0 learns how variables look, and one below zero only stores its values, at `~operation`. */
export const LOAD_ARRAY = 1;
const FIRST_OPERATION = 2;

/** Where things lie, in bytes from the end of the code. What is known of the interpreter, counters and batches come before them all. */
export interface MemoryMap {
  packet: number;
  output: number;
  values: number;
  bytes: number;
  end: number;
}

/** What the entry does for one of the program's functions. It gives the output's length, or -1 for a refusal. */
export interface Operation {
  /** For a batch, this gives a bare packet and the next its frame. */
  number: number;
  slots?: Slots;
}

function roundUp(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** The C for one schema, under construction. */
export class Source {
  private readonly definitions: string[] = [];
  private readonly cases: string[] = [];
  /** Each function's name by its text, so that a message's send and pack share one packer. */
  private readonly names = new Map<string, string>();
  private readonly places = new Map<string, number>();
  private readonly messages = new Set<Message>();
  private readonly allSlots: Slots[] = [];
  private stateBytes = INTERPRETER_BYTES;

  constructor(private readonly framing: Framing) {}

  add(
    { verb, message }: Pick<FirmwareFunction, "verb" | "message">,
    folded: ReadonlyMap<Field, bigint>,
  ): Operation {
    this.messages.add(message);
    const counter = message.counter ? `(*(uint32_t *)${this.state(message, "count", 4)})` : "";
    const packer = verb === "flush" ? undefined : new Packer(message, folded, counter);
    const pack = packer && this.define("int", "uint8_t *out", packer.body);
    if (packer) this.allSlots.push(packer.slots);
    const frame = `motepack_wrap_${this.framing}(OUTPUT, PACKET, length, ${unsignedLiteral(message.fingerprint >>> 0)})`;
    let body = [`return ${pack}(OUTPUT);`];
    if (verb === "send") body = [`int length = ${pack}(PACKET);`, `return length < 0 ? -1 : ${frame};`];
    if (verb === "add" || verb === "flush")
      body = [
        ...this.batching(message, pack, counter),
        "size_t length = KEPT;",
        `return !length ? 0 : is_framed ? ${frame} : motepack_wrap_raw(OUTPUT, PACKET, length, 0);`,
      ];
    const number = FIRST_OPERATION + this.cases.length;
    const name = this.define("int", "bool is_framed", body);
    for (const isFramed of verb === "add" || verb === "flush" ? [false, true] : [true])
      this.cases.push(`case ${FIRST_OPERATION + this.cases.length}: return ${name}(${isFramed});`);
    return { number, slots: packer?.slots };
  }

  /** Statements that add a reading, or with no `pack` that flush. A finished packet is left in PACKET. */
  private batching(message: Message, pack: string | undefined, counter: string): string[] {
    const { bytes, lanes, once } = message.batch!;
    const state = `(motepack_batch *)${this.state(message, "batch", BATCH_STATE_BYTES)}`;
    const memory = this.state(message, "packets", 2 * bytes + bytesFor(message.maxBits));
    const levels = `(uint16_t *)${this.state(message, "levels", 2 * lanes.length)}`;
    const shape = this.define("motepack_batch_shape", "void", shapeLines(message));
    const start = [`motepack_batch_shape shape = ${shape}();`, "KEPT = 0;"];
    if (!pack) return [...start, `motepack_flush(${state}, &shape, ${memory}, false, keep);`];
    const due = once
      ? `((motepack_value *)${this.state(message, "due", 8)})->${once.field.word.bits > 32 ? "bits" : "low"}`
      : "";
    return [
      ...start,
      `if (${pack}(OUTPUT) < 0) return -1;`,
      ...addLines(message, {
        state,
        memory,
        levels,
        due,
        count: counter,
        payload: "OUTPUT",
        deliver: "keep",
      }),
    ];
  }

  private state({ name, fingerprint }: Message, part: string, bytes: number): string {
    const key = `${name} ${fingerprint} ${part}`;
    if (!this.places.has(key)) {
      this.places.set(key, this.stateBytes);
      this.stateBytes += roundUp(bytes);
    }
    return `(motepack_memory + ${this.places.get(key)})`;
  }

  private define(type: string, parameters: string, body: string[]): string {
    const text = [`(${parameters}) {`, ...body, "}"].join("\n");
    if (!this.names.has(text)) {
      this.names.set(text, `function${this.names.size}`);
      this.definitions.push(`static ${type} ${this.names.get(text)}(${parameters}) {`, ...body, "}", "");
    }
    return this.names.get(text)!;
  }

  get map(): MemoryMap {
    const largest = Math.max(...[...this.messages].map(largestPacket));
    const valueCount = Math.max(...this.allSlots.map(({ count }) => count));
    // The length of a batch's finished packet lies just before it.
    const packet = this.stateBytes + 8;
    const output = packet + roundUp(largest + CHECK_BYTES);
    const values = output + roundUp(frameBytes(largest, this.framing) + 1);
    const bytes = values + 8 * valueCount;
    const end = bytes + roundUp(1 + Math.max(...this.allSlots.map((slots) => slots.bytes)));
    return { packet, output, values, bytes, end };
  }

  toString(): string {
    const { packet, output, values, bytes } = this.map;
    const key = [...this.messages].map(signatureIn).find(Boolean)?.key();
    return indented([
      ...RUNTIME.map((file) => `#include "${file}"`),
      ...(key ? [`#define MOTEPACK_KEY ${key.join(", ")}`, '#include "arduino/signatures.h"'] : []),
      `#define KEPT (*(size_t *)(PACKET - 4))`,
      `#define PACKET (motepack_memory + ${packet})`,
      `#define OUTPUT (motepack_memory + ${output})`,
      `#define VALUES ((motepack_value *)(motepack_memory + ${values}))`,
      `#define VALUE_COUNT ${(bytes - values) / 8}`,
      `#define BYTES (motepack_memory + ${bytes})`,
      `_Static_assert(sizeof(motepack_batch) <= ${BATCH_STATE_BYTES}, "a batch has outgrown its room");`,
      `_Static_assert(sizeof(motepack_interpreter) <= ${INTERPRETER_BYTES}, "the interpreter has outgrown its room");`,
      "static inline void keep(const uint8_t *packet, size_t length) { memcpy(PACKET, packet, KEPT = length); }",
      "",
      ...this.definitions,
      "int motepack_entry(int operation, motepack_variable a, motepack_variable b, motepack_variable c) {",
      "int at = operation < 0 ? ~operation : 0;",
      "if (operation == 0) return motepack_learn(a, b, c);",
      `if (operation == ${LOAD_ARRAY}) return motepack_load_array(VALUES, VALUE_COUNT, a, b, c);`,
      `if (at > VALUE_COUNT - ${VALUES_A_CALL}) return -1;`,
      ...["a", "b", "c"].map((name, i) => `motepack_take_number(VALUES + at + ${i}, ${name});`),
      "switch (operation) {",
      ...this.cases,
      "}",
      "return -1;",
      "}",
      "",
    ]);
  }
}
