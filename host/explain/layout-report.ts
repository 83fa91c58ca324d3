import { plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { tagText } from "../codec/read.ts";
import { DELIMITED } from "../framing/delimited.ts";
import { frameBytes } from "../framing/frame.ts";
import { alignColumns } from "../readings/value-text.ts";
import { airtimeOf, MAC_COMMAND_BYTES } from "../schema/airtime.ts";
import { valueLimits } from "../schema/codes.ts";
import { NAMED_CRCS, type Digest } from "../schema/digests.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { zeroItemBytes } from "../schema/items.ts";
import {
  allFields,
  bytesFor,
  hasItems,
  isDelimited,
  isNullable,
  largestPacket,
  type DelimitedFraming,
  type Extent,
  type Field,
  type ItemsField,
  type Layout,
  type Message,
} from "../schema/layout.ts";
import { endOf } from "../schema/measure.ts";
import { nearestDouble, stepOf } from "../schema/ratio.ts";
import { hasCheck } from "../schema/raw-line.ts";
import { isMisspelled, microsIn } from "../schema/time-units.ts";
import { bitPicture, bitRange, letterAt } from "./bit-picture.ts";
import { gapWarnings } from "./gaps.ts";

function extentText({ kind, max }: Extent): string {
  if (kind === "fixed") return String(max);
  return max < Infinity ? `up to ${max}` : "any number of";
}

function digestText(digest: Digest): string {
  if (digest.kind !== "crc")
    return `${digest.kind}${digest.init ? ` (init 0x${digest.init.toString(16)})` : ""}`;
  const { poly, init, reflect, xorout } = digest;
  const [name] = [...NAMED_CRCS].find(([, crc]) => crc === digest) ?? [];
  const hex = (term: number): string => `0x${term.toString(16)}`;
  return (
    name ?? `CRC (poly ${hex(poly)}, init ${hex(init)}${reflect ? ", reflected" : ""}, xorout ${hex(xorout)})`
  );
}

function itemsText({ items, plainTag, tag, suffix, size }: ItemsField): string {
  return [
    `${plural(items.length, "item")} in any order`,
    !plainTag && `tag ${tag.text}`,
    suffix && `suffix ${suffix.text}`,
    size && `size ${size.text}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function spellingText(field: Field): string {
  if (field.kind !== "digits") return "";
  const { length, places } = field.spelling;
  return `, in ${plural(length, places ? "BCD digit" : "ASCII character")}`;
}

function valuesText(field: Field): string {
  switch (field.kind) {
    case "number":
    case "digits": {
      const step = stepOf(field.scale);
      return `${valueLimits(field).join(" to ")}${field.unit ? ` ${field.unit}` : ""}${step === 1 ? "" : `, step ${step}`}${spellingText(field)}`;
    }
    case "enum":
      return [...field.names.values()].join(", ");
    case "bool":
      return "true or false";
    case "float":
      return `a float${field.unit ? `, ${field.unit}` : ""}`;
    case "string":
      return `${extentText(field.length)} bytes of ${field.encoding}`;
    case "bytes":
      return `${extentText(field.length)} bytes`;
    case "bcd":
      return `${field.digits} digits`;
    case "const":
      return `always ${field.code}`;
    case "letters":
      return `${extentText(field.length)} characters of ${plural(field.word.bits, "bit")}, from ${JSON.stringify(field.alphabet)}`;
    case "signature":
      return `a signature of the bytes from ${field.from} on, by HMAC-SHA-256`;
    case "check":
      return `the ${digestText(field.digest)} of the bytes from ${field.from} up to it`;
    case "computed": {
      const step = field.step && `step ${nearestDouble(field.step.top, field.step.bottom)}`;
      return [`computed as ${field.formula.text}`, field.isFlag && "true or false", field.unit, step]
        .filter(Boolean)
        .join(", ");
    }
    case "items":
      return itemsText(field);
    case "group":
      if (field.tag !== undefined) return "a tag alone";
      return field.flat ? "a flat group" : "a group";
  }
}

function describe(field: Field, { batch }: Message): string {
  const count = field.count ? `${extentText(field.count)} × ` : "";
  const once = batch?.once?.field === field ? ", once in a packet" : "";
  const role = "role" in field && field.role ? ` (the ${field.role}${once})` : "";
  const orNull = isNullable(field) && field.kind !== "computed" ? ", or null" : "";
  const condition = field.condition ? `; only if ${field.condition.text}` : "";
  return printable(`${count}${valuesText(field)}${orNull}${role}${condition}`);
}

function sizeText(message: Message): string {
  const { minBits, maxBits } = message;
  if (maxBits === Infinity) return `at least ${plural(bytesFor(minBits), "byte")}, with no upper limit`;
  const size = `${plural(maxBits, "bit")}, ${plural(bytesFor(maxBits), "byte")}`;
  if (hasItems(message))
    return `at least ${plural(bytesFor(minBits), "byte")}, and ${bytesFor(maxBits)} with each name once`;
  return minBits === maxBits ? size : `at most ${size} (at least ${bytesFor(minBits)})`;
}

function batchText({ batch, radio }: Message): string {
  const { bytes, start, laneBits } = batch!;
  const fewest = Math.floor((8 * bytes - start - 1) / laneBits) + 1;
  const size = bytes === radio?.bytes ? `on ${radio.name}` : `of ${plural(bytes, "byte")}`;
  return ` for one reading; a batch ${size} holds at least ${plural(fewest, "reading")}, and more when they change slowly`;
}

function airtimeLines(message: Message): string[] {
  const airtime = airtimeOf(message);
  if (!airtime || message.maxBits === Infinity) return [];
  const { milliseconds, packetsPerDay } = airtime;
  const duty = `${100 * (message.radio!.lora!.dutyCycle ?? 0)}% duty cycle`;
  return [
    `${milliseconds.toFixed(1)} ms on air; ${packetsPerDay ? `${packetsPerDay} packets a day within the ${duty}` : "no duty cycle is set for this region"}`,
  ];
}

function macWarning(message: Message): string | undefined {
  const { name, radio, batch, maxBits } = message;
  const spare = radio?.lora && maxBits < Infinity ? radio.bytes - largestPacket(message) : Infinity;
  if (spare >= MAC_COMMAND_BYTES) return undefined;
  const room = radio!.bytes - MAC_COMMAND_BYTES;
  const remedy =
    batch && room > bytesFor(maxBits) ? `Give it batch: ${room}` : "Shorten it or use a faster data rate";
  return `${name} leaves ${plural(spare, "byte")} of ${radio!.name}, and MAC commands take up to ${MAC_COMMAND_BYTES}\n  ${remedy}, or expect some packets to be put off.`;
}

function paddingWarning({ name, radio, fields }: Message): string | undefined {
  const field = radio?.pads && allFields(fields).find((one) => one.kind === "items" && zeroItemBytes(one));
  if (!field) return undefined;
  return `${radio.name} pads with zeros, so a last item of ${name}.${field.label} whose tag and bytes are all zero reads as padding\n  Give that item another tag, or always send another item after it.`;
}

function unitWarnings({ name, fields, clock }: Message): string[] {
  return allFields(fields).flatMap((field) => {
    const role = "role" in field && field.role;
    const { unit = "s", label } = field;
    if (role !== "time" && role !== "uptime") return [];
    const problem = `${name}.${label} is read as seconds, though its unit is ${unit}`;
    if (isMisspelled(unit)) return `${problem}\n  A time counts in s, ms, us, min, h or d. Use one of these.`;
    if (role === "uptime" || microsIn(unit) === clock!.microsPerUnit) return [];
    return `${problem}\n  A time with a step, an offset or a formula is in seconds. Remove that, or make it give seconds and write unit: s.`;
  });
}

function rawWarning(message: Message): string | undefined {
  if (hasCheck(message)) return undefined;
  return `${message.name} has no check, so on a raw line noise or a flipped bit can give a wrong reading\n  If its frames end in a checksum, add it: motepack inspect finds most.`;
}

function delimitedWarning(message: Message, serial: DelimitedFraming): string | undefined {
  const { isChecked, mostPayloadBytes = Infinity } = DELIMITED[serial];
  if (bytesFor(message.minBits) > mostPayloadBytes)
    return `${message.name} is over the ${mostPayloadBytes} bytes that ${serial} carries\n  Split the message.`;
  if (isChecked || hasCheck(message)) return undefined;
  return `${message.name} has no check, and ${serial} adds none, so a flipped bit can give a wrong reading\n  If its payload ends in a checksum, add it: motepack inspect finds most.`;
}

export function layoutWarnings({ messages, serial }: Layout): string[] {
  return messages.flatMap((message) =>
    [
      serial === "raw" && rawWarning(message),
      isDelimited(serial) && delimitedWarning(message, serial),
      macWarning(message),
      paddingWarning(message),
      ...unitWarnings(message),
      ...gapWarnings(message),
    ]
      .filter(Boolean)
      .map((warning) => `${message.where} warning: ${warning}`),
  );
}

function drawMessage(message: Message, layout: Layout): string[] {
  const { name, radio, slots, maxBits, batch } = message;
  const fields = allFields(message.fields);
  const drawn = [...new Set(slots.map((slot) => slot.field))];
  const letters = new Map<Field, string>(drawn.map((field, i) => [field, letterAt(i)]));
  const starts = new Map<Field, number>(slots.toReversed().map((slot) => [slot.field, slot.offset]));
  const stretches = slots.map((slot) => ({ ...slot, letter: letters.get(slot.field)! }));
  // An item's tag stands beside its first field, in place of a row of its own.
  const items = fields.flatMap((field) => (field.kind === "items" ? field.items : []));
  const tags = new Map(items.map((item) => [item.fields[0] ?? item, `tag ${tagText(item.tag)}`]));
  const rows = fields.flatMap((field) => {
    const isItem = field.kind === "group" && field.tag !== undefined;
    if (isItem && !tags.has(field)) return [];
    const bits = field.kind === "items" || field.kind === "computed" ? Infinity : endOf([field], 0, "max");
    const start = starts.get(field);
    const size = bits === Infinity ? "" : String(bits);
    const place = start === undefined ? (tags.get(field) ?? "") : bitRange(start, bits);
    return [[letters.get(field) ?? "", isItem ? "" : field.label, size, place, describe(field, message)]];
  });
  const last = slots.at(-1);
  const fit =
    radio && maxBits < Infinity
      ? `; fits ${radio.name} with ${radio.bytes - largestPacket(message)} of ${radio.bytes} bytes to spare`
      : "";
  const facts = [
    message.bigEndian ? "big-endian" : "little-endian",
    message.port && `port ${message.port}`,
    `fingerprint ${formatFingerprint(message.fingerprint)}`,
    maxBits < Infinity &&
      !hasItems(message) &&
      `${frameBytes(largestPacket(message), layout.serial)} bytes as a serial frame`,
  ];
  return [
    `${name}: ${sizeText(message)}${batch ? batchText(message) : fit}`,
    ...[
      facts.filter(Boolean).join(", "),
      ...airtimeLines(message),
      ...(message.isToldBySize
        ? ["told from other messages by its size, so a packet must have no padding"]
        : []),
      ...(message.decodeOnly ? [`for decoding only: ${message.decodeOnly}`] : []),
      "",
      ...bitPicture(last ? bytesFor(last.offset + last.bits) : 0, stretches, message.bigEndian),
      ...alignColumns([["", "field", "bits", "at", "values"], ...rows], [2]),
    ].map((line) => line && `  ${line}`),
  ];
}

/** A picture of each message's bits, with its size and fit. */
export function drawLayout(layout: Layout): string {
  return layout.messages.map((message) => `${drawMessage(message, layout).join("\n")}\n`).join("\n");
}

/** Each list is left out where it would be empty. */
function fieldFacts(message: Message): object {
  const fields = allFields(message.fields);
  const list = (facts: (field: Field) => object | false | undefined): object[] | undefined => {
    const found = fields.flatMap((field) => {
      const fact = facts(field);
      return fact ? { field: field.label, ...fact } : [];
    });
    return found.length ? found : undefined;
  };
  return {
    conditions: list(({ condition }) => condition && { if: condition.text }),
    computed: list((field) => field.kind === "computed" && { value: field.formula.text }),
    checks: list((field) => field.kind === "check" && { check: digestText(field.digest), from: field.from }),
    alphabets: list((field) => field.kind === "letters" && { alphabet: field.alphabet }),
    items: list((field) => field.kind === "items" && { tags: field.items.map(({ tag }) => tag) }),
  };
}

/** The same for programs. A size with no upper limit is null. */
export function layoutFacts({ messages, serial }: Layout): object {
  return {
    serial,
    messages: messages.map((message) => ({
      name: message.name,
      bits: message.batch ? 8 * message.batch.bytes : message.maxBits,
      bytes: largestPacket(message),
      fingerprint: formatFingerprint(message.fingerprint),
      minBytes: bytesFor(message.minBits),
      frameBytes: frameBytes(largestPacket(message), serial),
      port: message.port,
      batch: message.batch && {
        readingBits: message.maxBits,
        every: message.batch.every,
        once: message.batch.once?.field.name,
      },
      airtime: message.maxBits < Infinity ? airtimeOf(message) : undefined,
      radio: message.radio && { name: message.radio.name, bytes: message.radio.bytes },
      decodeOnly: message.decodeOnly,
      toldBySize: message.isToldBySize,
      ...fieldFacts(message),
    })),
  };
}
