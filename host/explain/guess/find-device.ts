import { MotepackError } from "../../base/errors.ts";
import { toHex } from "../../base/hex.ts";
import { Decoder } from "../../codec/decode.ts";
import { couldBe } from "../../codec/match.ts";
import { allFields, type Layout, type Message } from "../../schema/layout.ts";
import { hasCheck } from "../../schema/raw-line.ts";
import { PACKETS_PER_MISS } from "./find-check.ts";

export interface FittingDevice {
  name: string;
  isChecked: boolean;
}

/** Almost any packet fits a message with fewer bits of constants and checks than this. */
const FEWEST_MARK_BITS = 8;
const FEWEST_BITS_IN_ALL = 12;
/** What it is worth that a packet has a fixed message's very size. */
const SIZE_BITS = 4;

function markBits({ fields, signature }: Message): number {
  const constants = signature.map(({ mask }) => mask.toString(2).replaceAll("0", "").length);
  const checks = allFields(fields).map((field) => (field.kind === "check" ? field.word.bits : 0));
  return [...constants, ...checks].reduce((sum, bits) => sum + bits, 0);
}

function isWhole(decoder: Decoder, message: Message, packet: Uint8Array): boolean {
  if (!couldBe(message, packet, undefined)) return false;
  try {
    const readings = decoder.decode(packet, message.port, message);
    return decoder.consumed === packet.length && readings.every(({ extra, warnings }) => !extra && !warnings);
  } catch (error) {
    if (error instanceof MotepackError) return false;
    throw error;
  }
}

/** The devices that read the packets to the last byte, and have enough constants or checks for that to mean something. */
export function findDevices(
  all: readonly Uint8Array[],
  devices: readonly { name: string; layout: Layout }[],
): FittingDevice[] {
  const packets = [...new Map(all.map((packet) => [toHex(packet), packet])).values()];
  const fitting = devices.flatMap(({ name, layout }) => {
    const decoder = new Decoder(layout);
    const marked = layout.messages.filter((message) => markBits(message) >= FEWEST_MARK_BITS);
    const read = packets.flatMap(
      (packet) => marked.find((message) => isWhole(decoder, message, packet)) ?? [],
    );
    const bits = read.reduce((sum, message) => sum + markBits(message) + (message.fixed ? SIZE_BITS : 0), 0);
    const fits =
      packets.length - read.length <= packets.length / PACKETS_PER_MISS && bits >= FEWEST_BITS_IN_ALL;
    return fits ? { name, isChecked: read.every(hasCheck), bits } : [];
  });
  return fitting.sort((a, b) => b.bits - a.bits);
}
