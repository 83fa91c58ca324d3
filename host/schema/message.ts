import { plural } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { batchOf } from "./batch.ts";
import { definitionText } from "./definition.ts";
import { buildFields, checkName } from "./fields.ts";
import { fingerprintOf } from "./fingerprint.ts";
import {
  allFields,
  bytesFor,
  childrenOf,
  extentsOf,
  isCheck,
  type ConstField,
  type Field,
  type Message,
  type NumberField,
  type Radio,
} from "./layout.ts";
import { endOf, placeSlots, signatureOf, smallestElement } from "./measure.ts";
import { decodeOnlyReason, linkFlags } from "./packable.ts";
import { radioFor, RADIOS } from "./radios.ts";
import { checkPadding, findTails } from "./rest.ts";
import { uptimeOf } from "./roles.ts";
import type { Roles } from "./scope.ts";
import { messageShape, validate } from "./shapes.ts";
import type { KeySource } from "./signatures.ts";
import { wordOf } from "./words.ts";
import type { Place } from "./yaml.ts";

type Places = ReadonlyMap<Field, Place>;

export interface MessageDefaults {
  bigEndian: boolean;
  radio?: Radio;
  key: KeySource;
  /** What stands for `id: auto`. */
  autoId?: number;
}

function idField(id: number): ConstField {
  const word = wordOf(8, false);
  return { kind: "const", name: "id", label: "id", reported: false, aligned: false, word, code: BigInt(id) };
}

/** The first field with a varying length or count and no `max`. */
export function unboundedField(fields: readonly Field[]): Field | undefined {
  return allFields(fields).find((field) => extentsOf(field).some((extent) => extent.max === Infinity));
}

/** Elements that take no bits are not limited by a packet's size, so their number must be. */
function checkEmptyElements(fields: readonly Field[], places: Places, around: number): void {
  for (const field of fields) {
    const isFree = !!field.count && smallestElement(field) === 0;
    const repeats = isFree ? around * field.count!.max : around;
    if (isFree && (repeats > LIMITS.emptyElements || field.count!.kind === "rest")) {
      throw places
        .get(field)!
        .error(
          `the elements of ${field.label} can be empty, so a packet cannot show how many there are`,
          `Give it a count with a max of at most ${LIMITS.emptyElements}, other than rest.`,
        );
    }
    checkEmptyElements(childrenOf(field), places, repeats);
  }
}

/** A check covers the bytes before it, so `from` must lie there in every packet. */
function checkCoverage(fields: readonly Field[], places: Places, start: number): void {
  let offset = start;
  for (const field of fields) {
    if (field.kind === "group" && !field.count) checkCoverage(field.fields, places, offset);
    if (isCheck(field) && field.from > bytesFor(offset)) {
      const problem = `${field.label} covers from byte ${field.from}, but may stand at byte ${bytesFor(offset)}`;
      throw places.get(field)!.at("from").valueError(problem, "Count from 0, at the start of the payload.");
    }
    offset = endOf([field], offset, "min");
  }
}

/** Anyone could change a value that comes after the signature. */
function checkSigned(fields: readonly Field[], places: Places): void {
  const at = fields.findIndex(({ kind }) => kind === "signature");
  const unsigned =
    at < 0
      ? undefined
      : fields.slice(at + 1).find(({ kind }) => !["const", "check", "computed"].includes(kind));
  if (unsigned)
    throw places
      .get(unsigned)!
      .error(
        `${unsigned.label} follows the signature, so it is not signed`,
        `Move it before ${fields[at]!.label}.`,
      );
}

function shrinkAdvice(fields: readonly Field[]): string {
  const sizes = fields.map((field) => ({ field, bits: endOf([field], 0, "max") }));
  const { field, bits } = sizes.reduce((widest, next) => (next.bits > widest.bits ? next : widest));
  const size = bits % 8 ? plural(bits, "bit") : plural(bits / 8, "byte");
  const remedy = extentsOf(field).length ? "Shorten it" : "Give it a narrower range or a larger step";
  return `The widest field is ${field.label} (${size}). ${remedy}, or split the message.`;
}

function checkFit(
  message: Omit<Message, "slots" | "fixed" | "signature" | "fingerprint">,
  place: Place,
  places: Places,
): void {
  const { name, fields, radio } = message;
  const unbounded = unboundedField(fields);
  if (radio && unbounded) {
    throw places
      .get(unbounded)!
      .error(
        `${unbounded.label} has no max, so ${name} may not fit ${radio.name}`,
        "Add max: N to the field.",
      );
  }
  const bytes = bytesFor(
    unbounded || (message.decodeOnly && message.maxBits === Infinity) ? message.minBits : message.maxBits,
  );
  if (radio && bytes > radio.bytes) {
    throw place.error(
      `${name} is ${bytes} bytes, and ${radio.name} carries ${radio.bytes}`,
      shrinkAdvice(fields),
    );
  }
  if (!(bytes <= LIMITS.payloadBytes)) {
    throw place.error(`${name} is over the limit of ${LIMITS.payloadBytes} bytes`, shrinkAdvice(fields));
  }
}

export function buildMessage(name: string, data: unknown, place: Place, defaults: MessageDefaults): Message {
  checkName(name, place);
  const example = "Give it fields, such as fields: { light: u16 }.";
  const spec = validate(messageShape, data, place, { name, example });
  const bigEndian = spec.endian ? spec.endian === "big" : defaults.bigEndian;
  const places = new Map<Field, Place>();
  const radio = radioFor(spec.radio, place.at("radio")) ?? defaults.radio;
  const roles: Roles = {};
  const top = { groups: [], depth: 0, isKey: true, isRepeated: false, reported: true };
  const scope = {
    ...top,
    bigEndian,
    isPadded: !!radio?.pads,
    earlier: new Map(),
    named: new Map(),
    roles,
    key: defaults.key,
    places,
  };
  const fields = buildFields(spec.fields ?? {}, place.at("fields"), scope);
  const id = spec.id === "auto" ? (defaults.autoId ?? 0) : spec.id;
  if (id !== undefined) fields.unshift(idField(id));
  if (fields.length === 0) throw place.error(`${name} has no fields`, example);
  findTails(fields, places, []);
  checkPadding(fields, radio, places);
  checkCoverage(fields, places, 0);
  checkSigned(fields, places);
  linkFlags(fields);
  checkEmptyElements(fields, places, 1);

  const message = {
    fields,
    bigEndian,
    port: spec.port,
    name,
    where: place.where,
    doc: spec.doc,
    hasAutoId: spec.id === "auto",
    definition(): string {
      const { port, batch, every, fields } = spec;
      const radioKey = radio && (RADIOS.has(radio.name) ? radio.name : radio.bytes);
      return definitionText(
        { id, port, radio: radioKey, endian: bigEndian ? "big" : undefined, batch, every, fields },
        place,
      );
    },
    radio,
    minBits: endOf(fields, 0, "min"),
    maxBits: endOf(fields, 0, "max"),
    node: roles.node,
    counter: roles.counter as NumberField | undefined,
    clock: roles.clock,
    uptime: roles.uptime && uptimeOf(roles.uptime as NumberField),
    decodeOnly: decodeOnlyReason(fields),
  };
  checkFit(message, place, places);
  const { slots, fixed } = placeSlots(fields);
  const placed = { ...message, slots, fixed, signature: signatureOf(slots, bigEndian) };
  const whole = {
    ...placed,
    batch: batchOf(placed, spec, place, roles.once && { field: roles.once, place: places.get(roles.once)! }),
  };
  return { ...whole, fingerprint: fingerprintOf(whole) };
}
