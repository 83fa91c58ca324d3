import { bytesFor, type Message } from "../../schema/layout.ts";
import type { Section } from "./section.ts";

/** The body of a function that gives a message's `motepack_batch_shape`. */
export function shapeLines(message: Message): string[] {
  const { bytes, every, lanes, laneBits, nodeLanes } = message.batch!;
  return [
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
  ];
}

/** The type and the functions of a batched message, over firmware/arduino/batch.h. */
export function batching(section: Section): void {
  const { message, prefix } = section;
  const readingSize = bytesFor(message.maxBits);
  const { bytes, lanes } = message.batch!;
  const batch = section.claim(`${prefix}_batch`);
  section.declarations.push(
    "/* A packet that is being filled. It starts as zeros: make it static or global. */",
    `typedef struct ${batch} ${batch};`,
  );
  section.definitions.push(
    `struct ${batch} {`,
    "motepack_batch state;",
    `uint16_t levels[${lanes.length}];`,
    `uint8_t memory[${2 * bytes + readingSize}];`,
    "};",
    "",
  );
  section.define("", "motepack_batch_shape", "shape", "void", shapeLines(message));
  const shape = `motepack_batch_shape shape = ${prefix}_shape();`;
  const add = "motepack_add(&batch->state, &shape, batch->memory, batch->levels, payload, deliver)";
  section.defineBoth(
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
  section.define(
    "Delivers the packet now, unless it is empty.",
    "void",
    "flush",
    `${batch} *batch, motepack_deliver deliver`,
    [shape, "motepack_flush(&batch->state, &shape, batch->memory, false, deliver);"],
  );
  section.defineBoth(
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
