import { plural } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import {
  hasWord,
  isCheck,
  type Batch,
  type Grid,
  type Lane,
  type Message,
  type NumberField,
  type Slot,
} from "./layout.ts";
import { nearestDouble, parseRatio } from "./ratio.ts";
import type { MessageSpec } from "./shapes.ts";
import { microsIn } from "./time-units.ts";
import { placePieces } from "./words.ts";
import type { Place } from "./yaml.ts";

function lanesOf({ field, offset, bits }: Slot): Lane[] {
  if (hasWord(field))
    return placePieces(field.word, offset).map((piece) => ({ offset: piece.offset, bits: piece.bits }));
  const each = field.kind === "letters" ? field.word.bits : 8;
  return Array.from({ length: bits / each }, (_, i) => ({ offset: offset + each * i, bits: each }));
}

type Draft = Omit<Message, "fingerprint">;

/** The field that has `once`. */
interface Once {
  field: NumberField;
  place: Place;
}

function sizeOf({ name, radio }: Draft, batch: true | number, place: Place): number {
  if (batch !== true) {
    if (!radio || batch <= radio.bytes) return batch;
    throw place.valueError(
      `${name} is a batch of ${batch} bytes, and ${radio.name} carries ${radio.bytes}`,
      "Write batch: true to fill the radio's packet.",
    );
  }
  if (!radio)
    throw place.error(
      `a batch fills a radio's packet, and ${name} has no radio`,
      "Add one such as radio: nrf24, or give a size in bytes such as batch: 64.",
    );
  if (radio.bytes <= LIMITS.batchBytes) return radio.bytes;
  throw place.error(
    `${name} is a batch over the limit of ${LIMITS.batchBytes} bytes`,
    "Give it a smaller size, such as batch: 128.",
  );
}

function gridOf({ slots, clock }: Draft, every: number, { field, place }: Once): Grid {
  const wraps = field.role === "uptime";
  const micros = BigInt(wraps ? microsIn(field.unit) : clock!.microsPerUnit);
  // One code is top / bottom seconds.
  const [top, bottom] = [field.scale.multiplier * micros, field.scale.divisor * 1_000_000n];
  const interval = parseRatio(every)!;
  const step = (interval.top * bottom) / (interval.bottom * top);
  if (step * interval.bottom * top !== interval.top * bottom)
    throw place
      .at("once")
      .error(
        `every is ${every} s, which is not a whole number of ${field.label}'s steps of ${nearestDouble(top, bottom)} s`,
        "Give the field a finer unit or step, or change every.",
      );
  if (2n * step > field.max)
    throw place
      .at("once")
      .error(
        `every is ${every} s, and ${field.label} spans only ${nearestDouble((field.max + 1n) * top, bottom)} s`,
        "Give the field more bits or a coarser unit, so that it spans more than two readings.",
      );
  const { offset } = slots.find((slot) => slot.field === field)!;
  return {
    field,
    parts: placePieces(field.word, offset),
    step: Number(step),
    highest: Number(field.max),
    wraps,
  };
}

/** Works out a message's `batch`, `every` and `once`. */
export function batchOf(
  message: Draft,
  spec: MessageSpec,
  messagePlace: Place,
  once?: Once,
): Batch | undefined {
  const { name, radio, slots, node, counter, maxBits } = message;
  if (once && spec.every === undefined)
    throw once.place
      .at("once")
      .error(
        `${once.field.label} has once, and ${name} is not a batch with every`,
        `Give the message ${spec.batch ? "" : "batch and "}every, which is the seconds between readings, or remove once.`,
      );
  if (!spec.batch) {
    if (spec.every === undefined) return undefined;
    throw messagePlace
      .at("every")
      .error(`${name} is not a batch, so it cannot have the key every`, "Add batch: true, or remove every.");
  }
  const place = messagePlace.at("batch");
  const bytes = sizeOf(message, spec.batch, place);
  if (!message.fixed)
    throw place.error(
      `${name} varies in size, so it cannot be a batch`,
      "Give each length and count as a number, and use no if or items.",
    );
  const check = slots.find(({ field }) => isCheck(field));
  if (check)
    throw place.error(
      `${check.field.label} would cover only the first reading of a batch`,
      "Remove the check or batch.",
    );
  if (message.decodeOnly)
    throw place.error(`${name} cannot be a batch: ${message.decodeOnly}`, "Remove batch.");
  const lanes = slots
    .filter(({ field }) => field.reported && field !== node && field !== counter && field !== once?.field)
    .flatMap(lanesOf);
  if (!lanes.length) throw place.error(`${name} has no field that changes within a batch`, "Remove batch.");
  const start = maxBits + (spec.every === undefined ? 1 : 2);
  if (start + lanes.length > 8 * bytes) {
    const room = spec.batch === true ? radio!.name : `a batch of ${plural(bytes, "byte")}`;
    const problem = `${name} is ${plural(maxBits, "bit")}, which leaves ${room} no room for a second reading`;
    throw place.error(problem, "Narrow its fields, or remove batch.");
  }
  return {
    bytes,
    every: spec.every,
    once: once && gridOf(message, spec.every!, once),
    start,
    lanes,
    laneBits: lanes.reduce((sum, lane) => sum + lane.bits, 0),
    nodeLanes: slots.filter(({ field }) => field === node).flatMap(lanesOf),
  };
}
