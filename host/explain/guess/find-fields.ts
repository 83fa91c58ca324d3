import { bitLength } from "../../codec/partial-byte.ts";
import type { Packet } from "../../codec/reading.ts";
import { unwrapper, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import { findChecks, passes, SURE, type CheckSearch, type FoundCheck } from "./find-check.ts";
import { findValue, KEPT_COST, type Guess } from "./find-value.ts";
import { Scaler, type Shown } from "./scales.ts";

export interface Wanted {
  name: string;
  /** One for each packet. */
  shown: Shown[];
}

/** One way to read the packets. All the fields of a schema must share it. */
export interface View {
  /** The steps to take after those that the user gave. */
  steps: Wrapping;
  bigEndian: boolean;
  packets: Packet[];
  cost: number;
}

export interface Candidate extends Guess {
  view: View;
}

export interface Finding {
  name: string;
  scaler: Scaler;
  /** In any view, likeliest first. */
  candidates: Candidate[];
  /** Undefined if none fits beside the other values. */
  chosen?: Candidate;
}

export interface FieldSearch {
  view: View;
  findings: Finding[];
  /** The indexes of the packets that were searched. The others fail the check, or repeat an earlier one. */
  used: number[];
  damaged: number[];
  checks: CheckSearch;
  check?: FoundCheck;
}

interface Choice {
  fields: (Candidate | undefined)[];
  cost: number;
}

const EXTRA_STEPS: [Wrapping, number][] = [
  [{}, 0],
  [{ xor: "ff" }, 4],
  [{ reflect: true }, 4],
  [{ reflect: true, xor: "ff" }, 6],
];
const COST = { missing: 12, unsignedTemperature: 0.2, bigEndian: 0.01, noCheck: 8, oddCheck: 3 };
const KEPT_CHOICES = 40;

export function wholeBytes({ bytes, missingBits }: Packet): Uint8Array {
  return missingBits ? bytes.subarray(0, -1) : bytes;
}

/** How many bits of each packet a message can read. Those of a last part byte count if it starts from their end. */
export function readableBits({ packets, bigEndian }: View): number[] {
  return packets.map((packet) =>
    (packet.missingBits ?? 0) & (bigEndian ? 0x80 : 1) ? 8 * wholeBytes(packet).length : bitLength(packet),
  );
}

function overlaps(a: Guess, b: Guess): boolean {
  const holds = ({ offset, bits, signBit }: Guess, bit?: number): boolean =>
    bit !== undefined && (bit === signBit || (bit >= offset && bit < offset + bits));
  return holds(a, b.offset) || holds(b, a.offset) || holds(a, b.signBit) || holds(b, a.signBit);
}

export function totalCost({ cost, view }: Candidate): number {
  return cost + view.cost;
}

function viewsOf(packets: Packet[], given: Wrapping): View[] {
  // A step that comes before one of the user's cannot be tried on its result.
  const isFree = (steps: Wrapping): boolean =>
    !Object.keys(steps).length || !(given.xor || given.radiohead || (steps.reflect && given.reflect));
  return EXTRA_STEPS.filter(([steps]) => isFree(steps)).flatMap(([steps, cost]) => {
    const unwrapped = packets.map(unwrapper(steps));
    return [
      { steps, packets: unwrapped, bigEndian: false, cost },
      { steps, packets: unwrapped, bigEndian: true, cost: cost + COST.bigEndian },
    ];
  });
}

function candidatesIn(view: View, name: string, scaler: Scaler, limit: number): Candidate[] {
  const size = Math.min(...readableBits(view));
  const bytes = view.packets.map((packet) => packet.bytes);
  return findValue({ packets: bytes, size, bigEndian: view.bigEndian, limit: limit - view.cost }, scaler).map(
    (guess) => {
      // Summer's packets do not show that winter's have a sign.
      const lacksSign =
        /temp/i.test(name) &&
        guess.coding === "unsigned" &&
        !guess.scale.offset &&
        guess.signBit === undefined;
      return { ...guess, view, cost: guess.cost + (lacksSign ? COST.unsignedTemperature : 0) };
    },
  );
}

/** The likeliest fields in one view, of which no two share a bit. */
function choose(view: View, findings: Finding[], end: number): Choice {
  let choices: Choice[] = [{ fields: [], cost: view.cost }];
  for (const { candidates, scaler } of findings) {
    const own = candidates.filter(
      (each) => each.view === view && each.offset + each.bits <= end && (each.signBit ?? 0) < end,
    );
    // Better to leave a value out than to move the others to where chance fits them all.
    const missing = COST.missing + Math.max(scaler.evidence, candidates[0] ? totalCost(candidates[0]) : 0);
    choices = choices
      .flatMap(({ fields, cost }) => {
        const free = own.filter((each) => !fields.some((taken) => taken && overlaps(taken, each)));
        return [...free.slice(0, KEPT_CHOICES), undefined].map((field) => ({
          fields: [...fields, field],
          cost: cost + (field?.cost ?? missing),
        }));
      })
      .sort((a, b) => a.cost - b.cost)
      .slice(0, KEPT_CHOICES);
  }
  return choices[0]!;
}

/** The byte at which the check starts in the shortest packet. */
export function checkStart(packets: Packet[], { trailing, digest }: FoundCheck): number {
  return Math.min(...packets.map((packet) => wholeBytes(packet).length)) - trailing - digest.bits / 8;
}

function checksOf(packets: Packet[]): CheckSearch {
  return findChecks(packets.map(wholeBytes));
}

/** The best fields of each view that has a chance, with its check, which speaks for a view too. */
function weigh(
  views: View[],
  findings: Finding[],
): (Choice & Pick<FieldSearch, "view" | "checks" | "check">)[] {
  const choices = views.map((view) => ({ view, ...choose(view, findings, Infinity) }));
  const least = Math.min(...choices.map(({ cost }) => cost));
  const searches = new Map<Packet[], CheckSearch>();
  return choices
    .filter(({ cost }) => cost < least + COST.noCheck)
    .map(({ view, ...free }) => {
      const checks = searches.get(view.packets) ?? checksOf(view.packets);
      searches.set(view.packets, checks);
      const check = checks.found.find(({ misses }) => !misses);
      const before = check && choose(view, findings, 8 * checkStart(view.packets, check));
      if (!before || before.cost > free.cost + COST.noCheck)
        return { view, checks, ...free, cost: free.cost + COST.noCheck };
      return { view, checks, check, ...before, cost: before.cost + (check.name ? 0 : COST.oddCheck) };
    });
}

/** Finds a field for each wanted value. `given` are the steps that the packets have been through. */
export function findFields(all: Packet[], wanted: Wanted[], given: Wrapping): FieldSearch {
  const [check] = checksOf(all).found;
  const indexes = [...all.keys()];
  const damaged =
    check && check.chance < SURE ? indexes.filter((i) => !passes(wholeBytes(all[i]!), check)) : [];
  // A radio repeats each packet, and a repeat proves nothing.
  const keys = indexes.map((i) => String([all[i]!.bytes, wanted.map(({ shown }) => shown[i]!.value)]));
  const used = indexes.filter((i) => !damaged.includes(i) && keys.indexOf(keys[i]!) === i);
  const views = viewsOf(
    used.map((i) => all[i]!),
    given,
  );
  const findings = wanted.map(({ name, shown }): Finding => {
    const scaler = new Scaler(used.map((i) => shown[i]!));
    let limit = Infinity;
    const candidates = views.flatMap((view) => {
      const found = candidatesIn(view, name, scaler, limit);
      if (found[0]) limit = Math.min(limit, totalCost(found[0]) + KEPT_COST);
      return found;
    });
    return { name, scaler, candidates: candidates.sort((a, b) => totalCost(a) - totalCost(b)) };
  });
  const { fields, ...best } = weigh(views, findings).reduce((a, b) => (b.cost < a.cost ? b : a));
  return {
    ...best,
    used,
    damaged,
    findings: findings.map((finding, i) => ({ ...finding, chosen: fields[i] })),
  };
}
