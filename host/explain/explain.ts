import { MotepackError, plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { toHex } from "../base/hex.ts";
import { expandBatch } from "../codec/batch-reader.ts";
import { unpaddedLength } from "../codec/bits.ts";
import { Decoder } from "../codec/decode.ts";
import { couldBe, matchMessage } from "../codec/match.ts";
import { olderMatch } from "../codec/older-layouts.ts";
import { bytesToDecode } from "../codec/partial-byte.ts";
import { PayloadReader, type Mark } from "../codec/read.ts";
import type { Packet, Value } from "../codec/reading.ts";
import type { Output } from "../io/output.ts";
import type { Sink } from "../pipeline/sink.ts";
import { alignColumns, valueText } from "../readings/value-text.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { bytesFor, NO_MESSAGES, type Message } from "../schema/layout.ts";
import { bitPicture, bitRange, letterAt } from "./bit-picture.ts";

interface Trace {
  messages: Message[];
  marks: Mark[];
  /** Bits read. */
  end: number;
  stop?: string;
  /** On the items that were not read. */
  remarks: string[];
}

/** After a batch's first reading: its flags, and one mark for each further reading. */
function markBatch(message: Message, { bits }: PayloadReader, marks: Mark[]): void {
  const { readings, isPlain, isLate, consumed } = expandBatch(message, bits.bytes);
  const mark = (label: string, end: number, value?: Value): void => {
    marks.push({ label, offset: bits.position, bits: end - bits.position, value });
    bits.position = end;
  };
  const flags = `${isPlain ? "plain bits" : "changes"}${isLate ? ", sent late" : ""}`;
  mark("(batch)", message.batch!.start, flags);
  for (const [i, { payload, end }] of readings.slice(1).entries())
    mark(`reading ${i + 2}`, end, new PayloadReader(message, payload).read());
  bits.position = 8 * consumed;
}

/** True if the zeros from byte `start` on are a chain's last message, and no padding. */
function readsZeros(decoder: Decoder, packet: Packet, start: number): boolean {
  try {
    decoder.decodePacket(packet);
    return decoder.consumed > start;
  } catch (error) {
    if (error instanceof MotepackError) return false;
    throw error;
  }
}

function trace(decoder: Decoder, packet: Packet): Trace {
  const { layout } = decoder;
  const { bytes, port, fingerprint } = packet;
  const found: Trace = { messages: [], marks: [], end: 0, remarks: [] };
  let known = fingerprint ? decoder.byFingerprint.get(fingerprint) : undefined;
  for (let start = 0; ; known = undefined) {
    const rest = bytes.subarray(start);
    const marks: Mark[] = [];
    let reader: PayloadReader | undefined;
    try {
      found.messages.push(known ?? olderMatch(layout, rest, port) ?? matchMessage(layout, rest, port));
      reader = new PayloadReader(found.messages.at(-1)!, rest, marks, start);
      reader.read();
      if (found.messages.at(-1)!.batch) markBatch(found.messages.at(-1)!, reader, marks);
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      found.stop = error.problem;
    }
    for (const warning of reader?.warnings ?? []) found.remarks.push(warning.problem);
    if (reader?.unread) found.remarks.push(`not read: ${reader.unread.replace(/..(?!$)/g, "$& ")}`);
    const prefix = layout.chained ? `${found.messages.at(-1)?.name}.` : "";
    for (const mark of marks)
      found.marks.push({ ...mark, label: prefix + mark.label, offset: mark.offset + 8 * start });
    found.end = 8 * start + (reader?.bits.position ?? 0);
    const next = bytesFor(found.end);
    const goesOn =
      layout.chained &&
      !found.stop &&
      next > start &&
      (next < unpaddedLength(bytes) || readsZeros(decoder, packet, next));
    const after = bytes.subarray(next);
    if (!goesOn) return found;
    if (!olderMatch(layout, after, port) && !layout.messages.some((message) => couldBe(message, after, port)))
      return found;
    start = next;
  }
}

function ending({ end, stop }: Trace, bytes: Uint8Array): string[] {
  if (stop) return [`stopped at bit ${end}: ${stop}`];
  const rest = bytes.subarray(bytesFor(end));
  if (!rest.length) return [];
  if (unpaddedLength(rest)) return [`then extra bytes: ${toHex(rest, " ")}`];
  return [`then ${plural(rest.length, "byte")} of zero padding`];
}

function titleOf({ name, isOlder, fingerprint }: Message): string {
  return isOlder ? `${name} (older layout ${formatFingerprint(fingerprint)})` : name;
}

/** Of a packet that is some bits short, only the whole bytes are shown. */
function receivedBytes({ layout }: Decoder, packet: Packet): Uint8Array {
  try {
    return bytesToDecode(layout, packet);
  } catch (error) {
    if (error instanceof MotepackError) return packet.bytes.subarray(0, -1);
    throw error;
  }
}

/** A packet's bytes and bits, with each field marked under them. */
function explainPacket(decoder: Decoder, packet: Packet): string {
  const bytes = receivedBytes(decoder, packet);
  const found = trace(decoder, { ...packet, bytes, missingBits: 0 });
  let letters = 0;
  // A computed value has no bits to mark.
  const marks = found.marks.map((mark) => ({
    ...mark,
    letter: mark.note && !mark.bits ? "" : letterAt(letters++),
  }));
  const rows = marks.map(({ letter, label, offset, bits, code, value, unit, note }) => [
    letter,
    label,
    bitRange(offset, bits),
    code === undefined ? "" : String(code),
    code === undefined ? "" : `0x${code.toString(16)}`,
    [`${valueText(value)}${unit && value !== null ? ` ${unit}` : ""}`, note].filter(Boolean).join(", "),
  ]);
  const names = found.messages.map(titleOf).join(", ") || "no message";
  const body = [
    ...bitPicture(bytes.length, marks, !!found.messages[0]?.bigEndian, bytes),
    ...(rows.length ? alignColumns([["", "field", "bits", "code", "", "value"], ...rows], [3, 4]) : []),
    ...found.remarks,
    ...ending(found, bytes),
  ];
  const title = [packet.where?.(), packet.time, `${names}, ${plural(bytes.length, "byte")}`]
    .filter(Boolean)
    .join(" ");
  return `${[title, "", ...body.map((line) => line && `  ${line}`)].map((line) => printable(line)).join("\n")}\n\n`;
}

export function explainSink(output: Output): Sink {
  let decoder = new Decoder(NO_MESSAGES);
  return {
    packet(packet, layout) {
      if (layout !== decoder.layout) decoder = new Decoder(layout);
      output.write(explainPacket(decoder, packet));
    },
  };
}
