import { allMessages, bytesFor } from "../../../../schema/layout.ts";
import type { Capture } from "../../kind.ts";
import { isEcho, wholePackets } from "../candidate.ts";
import { findsIn } from "../finds.ts";
import type { Line } from "../line.ts";
import { ENOUGH } from "./evidence.ts";
import { Group, type Member, type Sample } from "./group.ts";
import { isStage } from "./roles.ts";
import { placeOfName, Shapes } from "./shape.ts";
import { waysOf } from "./ways.ts";

/** Comparing each group with each must stay quick. */
const MOST_NAMED_GROUPS = 300;

export function shapesFor({ layout }: Capture): Shapes {
  return new Shapes(allMessages(layout).some((message) => bytesFor(message.minBits) <= 1));
}

export function membersOf(line: Line, shapes: Shapes): Member[] {
  return [...findsIn(line.stamped.rest)].map((find) => ({ line, find, shape: shapes.of(find, line) }));
}

function joined(groups: readonly Group[], sample: Sample): Group {
  const members = groups.flatMap((group) => group.members).sort((a, b) => a.line.number - b.line.number);
  return groups.length > 1 ? new Group(members, sample) : groups[0]!;
}

/** Among other text, a name that comes only once is more likely a line of a banner than a sender. */
function sendersOf(family: readonly Group[], sample: Sample): Group[] {
  const share = sample.shareOf(family.reduce((sum, group) => sum + group.members.length, 0)) ?? 0;
  const repeated = family.filter((group) => group.members.length > 1);
  const isAll = family[0]!.role === "received" || share >= (repeated.length ? 1 : 2 / 3);
  return isAll ? [...family] : repeated;
}

/** Makes one group of those that differ only in a name. */
function withNamesJoined(groups: readonly Group[], sample: Sample): Group[] {
  const families: { place?: number; groups: Group[] }[] = [];
  const named = groups
    .filter((group) => wholePackets(group, sample.capture).length)
    .slice(0, MOST_NAMED_GROUPS);
  for (const group of named) {
    const placeIn = (family: (typeof families)[number]): number | undefined => {
      const place = placeOfName(group.members[0]!.shape, family.groups[0]!.members[0]!.shape);
      const isNew = place === (family.place ?? place) && !family.groups.some((other) => isEcho(group, other));
      return isNew ? place : undefined;
    };
    const family = families.find((one) => placeIn(one) !== undefined);
    if (family) family.place = placeIn(family);
    if (family) family.groups.push(group);
    else families.push({ groups: [group] });
  }
  const senders = families.map((family) => sendersOf(family.groups, sample)).filter((found) => found.length);
  const taken = new Set(senders.flat());
  return [...senders.map((found) => joined(found, sample)), ...groups.filter((group) => !taken.has(group))];
}

/** A file that has a packet on each line, and a stray label on some, is one group. */
function asOneGroup(groups: readonly Group[], sample: Sample): Group | undefined {
  const whole = groups.filter(
    (group) => group.weight > -Infinity && wholePackets(group, sample.capture).length,
  );
  const [first, ...strays] = whole;
  if (first?.role !== "received" || !strays.length || whole.length > MOST_NAMED_GROUPS) return undefined;
  const { tokens } = first.members[0]!.shape;
  const isAlike = ({ role, members: [member] }: Group): boolean =>
    role === "received"
      ? member!.shape.tokens.some((token) => /^(?:data|payload)$/i.test(token)) &&
        !isStage(member!.shape.tokens)
      : role === "plain" && tokens.length === 1 && member!.shape.tokens.length === 1;
  const isStray = (group: Group): boolean =>
    group.members.length === 1 && isAlike(group) && !isEcho(group, first);
  const all = !isStage(tokens) && strays.every(isStray) && joined(whole, sample);
  if (!all || new Set(all.members.map(({ line }) => line)).size < all.members.length) return undefined;
  return sample.shareOf(wholePackets(all, sample.capture).length) === 1 ? all : undefined;
}

/** Every way in which some lines of no known form could hold packets. */
export function groupsIn(
  lines: readonly Line[],
  capture: Capture,
  known: Pick<Sample, "shareOf" | "hasEnd" | "claimed">,
): Group[] {
  const shapes = shapesFor(capture);
  const byShape = new Map<string, Member[]>();
  for (const member of lines.flatMap((line) => membersOf(line, shapes))) {
    const members = byShape.get(member.shape.key) ?? [];
    if (members.at(-1)?.line !== member.line) members.push(member);
    byShape.set(member.shape.key, members);
  }
  const sample = { capture, shapes, lines, keys: new Set(byShape.keys()), ...known };
  const groups = [...byShape.values()].map((members) => new Group(members, sample));
  const named = withNamesJoined(groups, sample).filter((group) => group.found.length);
  const one = asOneGroup(named, sample);
  return (one ? [one] : named).flatMap((group) => {
    const ways = group.weight >= ENOUGH ? waysOf(lines, group.members) : [];
    return ways.length ? ways.map(({ members, patterns }) => new Group(members, sample, patterns)) : [group];
  });
}
