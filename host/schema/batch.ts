import { plural } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { hasWord, isCheck, type Batch, type Lane, type Message, type Slot } from "./layout.ts";
import type { MessageSpec } from "./shapes.ts";
import { placePieces } from "./words.ts";
import type { Place } from "./yaml.ts";

function lanesOf({ field, offset, bits }: Slot): Lane[] {
  if (hasWord(field))
    return placePieces(field.word, offset).map((piece) => ({ offset: piece.offset, bits: piece.bits }));
  const each = field.kind === "letters" ? field.word.bits : 8;
  return Array.from({ length: bits / each }, (_, i) => ({ offset: offset + each * i, bits: each }));
}

/** Works out a message's `batch` and `every`. */
export function batchOf(
  message: Omit<Message, "fingerprint">,
  spec: MessageSpec,
  messagePlace: Place,
): Batch | undefined {
  const { name, radio, slots, node, counter, maxBits } = message;
  if (!spec.batch) {
    if (spec.every === undefined) return undefined;
    throw messagePlace
      .at("every")
      .error(`${name} is not a batch, so it cannot have the key every`, "Add batch: true, or remove every.");
  }
  const place = messagePlace.at("batch");
  if (!radio)
    throw place.error(
      `a batch fills a radio's packet, and ${name} has no radio`,
      "Add one such as radio: nrf24, or a size in bytes such as radio: 64.",
    );
  if (radio.bytes > LIMITS.batchBytes) {
    throw place.error(
      `${name} is a batch over the limit of ${LIMITS.batchBytes} bytes`,
      "Give it a smaller radio.",
    );
  }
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
    .filter(({ field }) => field.reported && field !== node && field !== counter)
    .flatMap(lanesOf);
  if (!lanes.length) throw place.error(`${name} has no field that changes within a batch`, "Remove batch.");
  const start = maxBits + (spec.every === undefined ? 1 : 2);
  if (start + lanes.length > 8 * radio.bytes) {
    const problem = `${name} is ${plural(maxBits, "bit")}, which leaves ${radio.name} no room for a second reading`;
    throw place.error(problem, "Narrow its fields, or remove batch.");
  }
  return {
    bytes: radio.bytes,
    every: spec.every,
    start,
    lanes,
    laneBits: lanes.reduce((sum, lane) => sum + lane.bits, 0),
    nodeLanes: slots.filter(({ field }) => field === node).flatMap(lanesOf),
  };
}
