import { failedError } from "../../../base/errors.ts";
import { toHex } from "../../../base/hex.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Reader } from "../../../io/input.ts";
import { units, type TakeUnit } from "../../../io/units.ts";
import { placeInBinary, type Capture } from "../kind.ts";
import { LINK } from "./link-types.ts";

/** One record of a pcap, pcapng or btsnoop file. */
export interface Sniffed {
  /** As tcpdump numbers link types. */
  linkType: number;
  bytes: Buffer;
  /** Milliseconds since 1970. */
  time?: number;
  /** From 1, as Wireshark counts. */
  number: number;
}

type Emit = (record: Omit<Sniffed, "number">) => void;
/** Reports a length that cannot be right, and gives the length that skips the rest. */
type GiveUp = (position: number) => number;

const BTSNOOP_EPOCH_MICROSECONDS = 0x00dcddb30f2f8000n;
const BTSNOOP = { H1: 1001, H4: 1002, MONITOR: 2001 };
const H4_TYPES_BY_FLAGS = [2, 2, 1, 4];
const PCAPNG = { SECTION: 0x0a0d0d0a, INTERFACE: 1, SIMPLE_PACKET: 3, PACKET: 6, TIME_RESOLUTION: 9 };

function pcap(emit: Emit, giveUp: GiveUp): TakeUnit {
  let format = { isBig: false, ticksPerMs: 1000, linkType: 0 };
  return (bytes, position) => {
    const word = (at: number): number => (format.isBig ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
    if (bytes.length < (position ? 16 : 24)) return 0;
    if (!position) {
      format.isBig = bytes[0] === 0xa1;
      format = { ...format, ticksPerMs: word(0) === 0xa1b23c4d ? 1e6 : 1000, linkType: word(20) & 0xffff };
      return 24;
    }
    const end = 16 + word(8);
    if (end > LIMITS.lineBytes) return giveUp(position);
    if (bytes.length < end) return 0;
    emit({
      linkType: format.linkType,
      bytes: bytes.subarray(16, end),
      time: 1000 * word(0) + Math.floor(word(4) / format.ticksPerMs),
    });
    return end;
  };
}

function pcapng(emit: Emit, giveUp: GiveUp): TakeUnit {
  let isBig = false;
  let interfaces: { linkType: number; ticksPerSecond: bigint }[] = [];
  return (bytes, position) => {
    const word = (at: number): number => (isBig ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
    const half = (at: number): number => (isBig ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at));
    if (bytes.length < 12) return 0;
    const type = word(0);
    if (type === PCAPNG.SECTION) [isBig, interfaces] = [bytes[8] === 0x1a, []];
    const end = word(4);
    if (end < 12 || end % 4 || end > LIMITS.lineBytes) return giveUp(position);
    if (bytes.length < end) return 0;
    if (word(end - 4) !== end) return giveUp(position);
    if (type === PCAPNG.INTERFACE && interfaces.length < 1024) {
      let resolution = 6;
      for (let at = 16; at + 8 < end && half(at); at += 4 + ((half(at + 2) + 3) & ~3)) {
        if (half(at) === PCAPNG.TIME_RESOLUTION) resolution = bytes[at + 4]!;
      }
      interfaces.push({
        linkType: half(8),
        ticksPerSecond: (resolution & 128 ? 2n : 10n) ** BigInt(resolution & 127),
      });
    } else if (type === PCAPNG.PACKET) {
      const source = end >= 32 && 32 + word(20) <= end && interfaces[word(8)];
      if (!source) return giveUp(position);
      const time = Number((((BigInt(word(12)) << 32n) | BigInt(word(16))) * 1000n) / source.ticksPerSecond);
      emit({ linkType: source.linkType, bytes: bytes.subarray(28, 28 + word(20)), time });
    } else if (type === PCAPNG.SIMPLE_PACKET && interfaces[0]) {
      emit({ linkType: interfaces[0].linkType, bytes: bytes.subarray(12, Math.min(end - 4, 12 + word(8))) });
    }
    return end;
  };
}

/** A btsnoop record's flags say which way it went. In H1 they tell data from commands and events too. */
function asInPcap(kind: number, flags: Buffer, data: Buffer): Pick<Sniffed, "linkType" | "bytes"> {
  if (kind === BTSNOOP.MONITOR) return { linkType: LINK.MONITOR, bytes: Buffer.concat([flags, data]) };
  if (kind !== BTSNOOP.H1 && kind !== BTSNOOP.H4) return { linkType: kind, bytes: data };
  const type = kind === BTSNOOP.H1 ? [H4_TYPES_BY_FLAGS[flags[3]! & 3]!] : [];
  return {
    linkType: LINK.H4_WITH_DIRECTION,
    bytes: Buffer.concat([Buffer.of(0, 0, 0, flags[3]! & 1, ...type), data]),
  };
}

function btsnoop(emit: Emit, giveUp: GiveUp): TakeUnit {
  let kind = 0;
  return (bytes, position) => {
    if (bytes.length < (position ? 24 : 16)) return 0;
    if (!position) {
      kind = bytes.readUInt32BE(12);
      return 16;
    }
    const end = 24 + bytes.readUInt32BE(4);
    if (end > LIMITS.lineBytes) return giveUp(position);
    if (bytes.length < end) return 0;
    const data = bytes.subarray(24, end);
    const time = Number((bytes.readBigUInt64BE(16) - BTSNOOP_EPOCH_MICROSECONDS) / 1000n);
    emit({ ...asInPcap(kind, bytes.subarray(8, 12), data), time });
    return end;
  };
}

const BY_MAGIC: [RegExp, typeof pcap][] = [
  [/^(d4c3b2a1|a1b2c3d4|4d3cb2a1|a1b23c4d)/, pcap],
  [/^0a0d0d0a.{8}(4d3c2b1a|1a2b3c4d)/, pcapng],
  [/^6274736e6f6f7000/, btsnoop],
];

export function containerOf({ head }: Capture): typeof pcap | undefined {
  const magic = toHex(head.bytes.subarray(0, 12));
  return BY_MAGIC.find(([pattern]) => pattern.test(magic))?.[1];
}

export function readSniffed(capture: Capture, take: (record: Sniffed) => void): Reader<Uint8Array> {
  const { file, events } = capture;
  const container = containerOf(capture);
  if (!container) throw failedError(`${file} is not a pcap, pcapng or btsnoop file`, "Leave --input out.");
  let number = 0;
  const giveUp: GiveUp = (position) => {
    events.damaged(
      `${placeInBinary(file, position)} a record is damaged, or over the limit of ${LIMITS.lineBytes} bytes, so the rest is unread`,
    );
    return Infinity;
  };
  return units(
    container((record) => take({ ...record, number: ++number }), giveUp),
    (leftOver, position) => {
      if (leftOver) events.damaged(`${placeInBinary(file, position)} the last record is cut off`);
    },
  );
}
