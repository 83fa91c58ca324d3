import { bytesFor, type Grid, type Message } from "../../schema/layout.ts";
import { unsignedLiteral, unsignedType } from "./numbers.ts";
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

/** C expressions for where a batch is kept, and for what is added to it. */
export interface BatchPlaces {
  state: string;
  memory: string;
  levels: string;
  /** With `once`, the code that the last reading's time will be read as. */
  due: string;
  count: string;
  payload: string;
  deliver: string;
}

function timeType({ field }: Grid): string {
  return unsignedType(Math.max(32, field.word.bits));
}

function timeCodeIn(payload: string, grid: Grid, bigEndian: boolean): string {
  const part = ({ offset, bits, shift }: Grid["parts"][number]): string =>
    `(${timeType(grid)})motepack_take_at(${payload}, ${offset}, ${bits}, ${bigEndian})${shift ? ` << ${shift}` : ""}`;
  return grid.parts.map(part).join(" | ");
}

/** An expression for the code after `code`, and for a time the condition that there is none. */
function nextOnGrid({ step, highest, wraps }: Grid, code: string): { next: string; isPastEnd?: string } {
  const next = `${code} + ${unsignedLiteral(step)}`;
  if (wraps) return { next: `(${next}) & ${unsignedLiteral(highest)}` };
  return { next, isPastEnd: `${code} > ${unsignedLiteral(highest - step)}` };
}

/** Statements that add a packed reading, given a variable `shape`. Only one that starts a packet uses up a count. */
export function addLines(message: Message, places: BatchPlaces): string[] {
  const { state, memory, levels, due, count, payload, deliver } = places;
  const { once } = message.batch!;
  const add = `motepack_add(${state}, &shape, ${memory}, ${levels}, ${payload}, ${deliver})`;
  if (!once) return [message.counter ? `if (!${add}) ${count}--;` : `${add};`];
  const { next, isPastEnd } = nextOnGrid(once, due);
  const half = Math.floor(once.step / 2);
  const isFar = `distance > ${unsignedLiteral(half)}`;
  const isOff = isPastEnd
    ? `${isPastEnd} || ${isFar}`
    : `${isFar} && distance <= ${unsignedLiteral(once.highest - half)}`;
  return [
    `${timeType(once)} code = ${timeCodeIn(payload, once, message.bigEndian)};`,
    `${timeType(once)} next = ${next}, distance = code > next ? code - next : next - code;`,
    `if (${isOff}) motepack_flush(${state}, &shape, ${memory}, true, ${deliver});`,
    `bool is_first = ${add};`,
    `${due} = is_first ? code : next;`,
    ...(message.counter ? [`if (!is_first) ${count}--;`] : []),
  ];
}

/** Statements that move the first reading's time in `payload` on to that of the reading at `index`. */
function moveTimeLines(grid: Grid, bigEndian: boolean): string[] {
  const { next, isPastEnd } = nextOnGrid(grid, "code");
  return [
    `${timeType(grid)} code = ${timeCodeIn("payload", grid, bigEndian)};`,
    "for (; index; index--) {",
    ...(isPastEnd ? [`if (${isPastEnd}) return false;`] : []),
    `code = ${next};`,
    "}",
    `motepack_writer writer = {payload, shape.reading_bits, 0, ${bigEndian}};`,
    ...grid.parts.flatMap(({ offset, bits, shift }) => [
      `motepack_clear(&writer, ${offset}, ${offset + bits});`,
      `motepack_put_at(payload, ${offset}, (uint32_t)(code >> ${shift}), ${bits}, ${bigEndian});`,
    ]),
  ];
}

/** The type and the functions of a batched message, over firmware/arduino/batch.h. */
export function batching(section: Section): void {
  const { message, prefix } = section;
  const readingSize = bytesFor(message.maxBits);
  const { bytes, lanes, once } = message.batch!;
  const batch = section.claim(`${prefix}_batch`);
  section.declarations.push(
    "/* A packet that is being filled. It starts as zeros: make it static or global. */",
    `typedef struct ${batch} ${batch};`,
  );
  section.definitions.push(
    `struct ${batch} {`,
    "motepack_batch state;",
    ...(once ? [`${timeType(once)} due;`] : []),
    `uint16_t levels[${lanes.length}];`,
    `uint8_t memory[${2 * bytes + readingSize}];`,
    "};",
    "",
  );
  section.define("", "motepack_batch_shape", "shape", "void", shapeLines(message));
  const shape = `motepack_batch_shape shape = ${prefix}_shape();`;
  section.defineBoth(
    "Adds a reading, after delivering the packet if it is full. False if the values cannot be packed.",
    "bool",
    "add",
    `${batch} *batch, const VALUES *values, motepack_deliver deliver`,
    [
      shape,
      `uint8_t payload[${readingSize}];`,
      `if (!${prefix}_pack_steps(values, payload, sizeof payload)) return false;`,
      ...addLines(message, {
        state: "&batch->state",
        memory: "batch->memory",
        levels: "batch->levels",
        due: "batch->due",
        count: `${prefix}_count`,
        payload: "payload",
        deliver: "deliver",
      }),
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
      "if (!motepack_reading_at(&shape, levels, payload, in, length, index)) return false;",
      ...(once ? moveTimeLines(once, message.bigEndian) : []),
      `return ${prefix}_unpack_one(values, payload, sizeof payload);`,
    ],
  );
}
