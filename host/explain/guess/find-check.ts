import { toHex } from "../../base/hex.ts";
import { digestOf, NAMED_CRCS, type Crc, type Digest } from "../../schema/digests.ts";

/** Where a check stands, and what it covers. */
interface Place {
  from: number;
  /** The constant bytes after it. */
  trailing: number;
  bigEndian: boolean;
}

export interface FoundCheck extends Place {
  digest: Digest;
  /** Undefined for a CRC that has none, and for a sum with an `init`. */
  name?: string;
  /** The packets that fail it. */
  misses: number;
  /** At most this share of sets of random packets would give a find as good. */
  chance: number;
}

export interface CheckSearch {
  /** The best first. */
  found: FoundCheck[];
  /** The packets that were searched, without repeats. */
  packets: Uint8Array[];
  /** So many different packets are needed to be sure of any check in the search. */
  enough: number;
}

/** A find is claimed below this chance, and is not even mentioned above the other. */
export const SURE = 1e-6;
const WORTH_TELLING = 1e-3;
export const LAST_FROM = 16;
const LONGEST_CHECKED = 512;
const MOST_TRAILING = 4;
const FEWEST_COVERED = 2;
/** One packet in this many may be damaged. */
export const PACKETS_PER_MISS = 8;
/** Unnamed CRCs are worked out from a few samples of this size, since one of them may hold a damaged packet. */
const SAMPLE = 6;
const MOST_SAMPLES = 4;

const NAMED: [string, Digest][] = [
  ...(["sum", "negsum", "xor"] as const).flatMap((kind) =>
    [8, 16, 32]
      .filter((bits) => kind !== "xor" || bits === 8)
      .map((bits): [string, Digest] => [kind, { kind, bits }]),
  ),
  ["fletcher8", { kind: "fletcher8", bits: 16 }],
  ...NAMED_CRCS,
];
/** Named checks of four widths, sums with an `init`, and unnamed CRCs. Each search adds to the chance of a false find. */
const SEARCHES = 6;

function upTo(count: number): number[] {
  return Array.from({ length: Math.max(0, count) }, (_, i) => i);
}

/** Every polynomial of a CRC is odd. */
const PLAIN_CRCS = upTo(256).map((i): Crc => ({
  kind: "crc",
  bits: 8,
  poly: i | 1,
  reflect: i % 2 === 0,
  init: 0,
  xorout: 0,
}));

function placesFor(packets: readonly Uint8Array[], bits: number): Place[] {
  const shortest = Math.min(...packets.map(({ length }) => length));
  const isConstant = (back: number): boolean =>
    packets.every((packet) => packet.at(-back) === packets[0]!.at(-back));
  let constants = 0;
  while (constants < MOST_TRAILING && isConstant(constants + 1)) constants++;
  return upTo(constants + 1).flatMap((trailing) =>
    upTo(Math.min(LAST_FROM, shortest - trailing - bits / 8 - FEWEST_COVERED) + 1).flatMap((from) =>
      (bits > 8 ? [false, true] : [false]).map((bigEndian) => ({ from, trailing, bigEndian })),
    ),
  );
}

function checkIn(packet: Uint8Array, bits: number, { trailing, bigEndian }: Place): number {
  const end = packet.length - trailing;
  let check = 0;
  for (let i = 0; i < bits / 8; i++)
    check = 256 * check + packet[bigEndian ? end - bits / 8 + i : end - 1 - i]!;
  return check;
}

/** Zero if the packet passes. */
function residueOf(packet: Uint8Array, digest: Digest, place: Place): number {
  const at = packet.length - place.trailing - digest.bits / 8;
  return digestOf(digest, packet, place.from, at) ^ checkIn(packet, digest.bits, place);
}

export function passes(packet: Uint8Array, check: FoundCheck): boolean {
  return !residueOf(packet, check.digest, check);
}

/** `tried` is the size of the search that the candidate comes from. */
function judge(packets: readonly Uint8Array[], digest: Digest, place: Place, tried: number): FoundCheck[] {
  // Packets with the same check may be the same in all that it covers, so they count once.
  const passed = new Set<number>();
  let misses = 0;
  for (const packet of packets) {
    if (!residueOf(packet, digest, place)) passed.add(checkIn(packet, digest.bits, place));
    else if (++misses > packets.length / PACKETS_PER_MISS) return [];
  }
  const waysToMiss = packets.length ** misses;
  const chance = SEARCHES * tried * waysToMiss * 2 ** (-digest.bits * passed.size);
  const isVaried = passed.size > 1 || packets.length === 1;
  return isVaried && chance < WORTH_TELLING ? [{ ...place, digest, misses, chance }] : [];
}

function namedChecks(packets: readonly Uint8Array[]): FoundCheck[] {
  return NAMED.flatMap(([name, digest]) => {
    const places = placesFor(packets, digest.bits);
    const tried = places.length * NAMED.filter(([, other]) => other.bits === digest.bits).length;
    return places
      .flatMap((place) => judge(packets, digest, place, tried))
      .map((found) => ({ ...found, name }));
  });
}

function initFor(packet: Uint8Array, kind: "sum" | "negsum" | "xor", place: Place): number {
  const check = checkIn(packet, 8, place);
  const plain = residueOf(packet, { kind, bits: 8 }, place) ^ check;
  return { sum: check - plain, negsum: plain - check, xor: check ^ plain }[kind] & 255;
}

/** Sums of 8 bits with any `init`. It is taken from the first packets, since one of them may be damaged. */
function startedSums(packets: readonly Uint8Array[]): FoundCheck[] {
  const places = placesFor(packets, 8);
  const kinds = ["sum", "negsum", "xor"] as const;
  return places.flatMap((place) =>
    kinds.flatMap((kind) =>
      [...new Set(packets.slice(0, 2).map((packet) => initFor(packet, kind, place)))].flatMap((init) =>
        init ? judge(packets, { kind, bits: 8, init }, place, 256 * kinds.length * places.length) : [],
      ),
    ),
  );
}

/**
 * The CRCs with this polynomial that a sample passes. A CRC is linear: its `init` only adds what it
 * would leave after as many zeros as the packet has bytes, and its `xorout` adds itself.
 */
function completions(sample: readonly Uint8Array[], plain: Crc, place: Place): Crc[] {
  const residues = new Map<number, number>();
  for (const packet of sample) {
    const covered = packet.length - place.trailing - 1 - place.from;
    const residue = residueOf(packet, plain, place);
    if ((residues.get(covered) ?? residue) !== residue) return [];
    residues.set(covered, residue);
  }
  const lengths = [...residues].map(([covered, residue]) => {
    // A register that starts at `init` is one that starts at 0 and has `init` added to its first byte.
    const zeros = new Uint8Array(covered);
    const left = [residue];
    for (let bit = 0; bit < 8; bit++) {
      zeros[0] = plain.reflect ? 0x80 >> bit : 1 << bit;
      const effect = digestOf(plain, zeros, 0, covered);
      for (let init = 0; init < 1 << bit; init++) left.push(left[init]! ^ effect);
    }
    return left;
  });
  const crcs: Crc[] = [];
  lengths[0]!.forEach((xorout, init) => {
    if (lengths.every((left) => left[init] === xorout)) crcs.push({ ...plain, init, xorout });
  });
  return crcs;
}

/** Packets of one length cannot tell `init` from `xorout`, so the most usual pair is taken. */
function oddness({ digest }: Pick<FoundCheck, "digest">): number {
  if (digest.kind !== "crc") return 0;
  const cost = (byte: number): number => (byte === 0 ? 0 : byte === 0xff ? 1 : 4);
  return cost(digest.init) + 1.5 * cost(digest.xorout);
}

function unnamedSearchSize(packets: readonly Uint8Array[]): number {
  const constants = packets.every(({ length }) => length === packets[0]!.length) ? 2 ** 8 : 2 ** 16;
  return Math.max(1, placesFor(packets, 8).length) * PLAIN_CRCS.length * constants;
}

function unnamedChecks(packets: readonly Uint8Array[]): FoundCheck[] {
  const tried = unnamedSearchSize(packets);
  return placesFor(packets, 8).flatMap((place) => {
    const varied = [...new Map(packets.map((packet) => [checkIn(packet, 8, place), packet])).values()];
    if (SEARCHES * tried * 256 ** -varied.length >= WORTH_TELLING) return [];
    const count = Math.max(1, Math.min(MOST_SAMPLES, Math.floor(varied.length / SAMPLE)));
    const samples = upTo(count).map((i) => varied.slice(i * SAMPLE, (i + 1) * SAMPLE));
    return PLAIN_CRCS.flatMap((plain) =>
      samples
        .flatMap((sample) => completions(sample, plain, place))
        .flatMap((crc) => judge(packets, crc, place, tried))
        .sort((a, b) => a.misses - b.misses || oddness(a) - oddness(b))
        .slice(0, 1),
    );
  });
}

/** Looks for a check at the packets' end, or before the constants that they end in. */
export function findChecks(all: readonly Uint8Array[]): CheckSearch {
  const searched = all.filter(({ length }) => length > FEWEST_COVERED && length <= LONGEST_CHECKED);
  const packets = [...new Map(searched.map((packet) => [toHex(packet), packet])).values()];
  if (!packets.length) return { found: [], packets, enough: 0 };
  const enough = Math.ceil(Math.log2((SEARCHES * unnamedSearchSize(packets)) / SURE) / 8);
  const named = namedChecks(packets).sort((a, b) => a.misses - b.misses || a.chance - b.chance);
  if (named[0]?.misses === 0) return { found: named, packets, enough };
  const unnamed = [
    ...startedSums(packets),
    ...unnamedChecks(packets).sort((a, b) => oddness(a) - oddness(b)),
  ];
  return { found: [...named, ...unnamed].sort((a, b) => a.misses - b.misses), packets, enough };
}
