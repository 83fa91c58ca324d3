import { jsonText, printable } from "../../base/escape.ts";
import type { Value, Values } from "../../codec/reading.ts";
import { valueAt } from "../../readings/columns.ts";
import { isGroup, keyNamed, keysOf, type Key } from "../../readings/keys.ts";
import { formatPath, isNumeric, type Field, type Message, type Slot } from "../../schema/layout.ts";
import type { CardKind, Shown } from "./updates.ts";

type Path = Slot["path"];

/** Longer arrays of numbers are waveforms. */
const MOST_AXES = 4;
/** Longer arrays of flags or names are text. */
const MOST_BANDS = 16;
const LONGEST_TEXT = 200;
/** `accel.x`, `accel_x`, `accelX` and `ax`. */
const AXIS = /^(.*?)([xyz]|roll|pitch|yaw|(?<=[._])w)$/i;
/** `accel_x_6`, where an item has its number after its name. */
const INNER_AXIS = /^(.*[._])([xyz])(_\w+)$/i;

/** A value of a message, and the card on which it belongs. */
export interface Spot {
  kind: CardKind;
  card: string;
  part: string;
  key: Key;
  path: Path;
  /** For a waveform in an array of groups, its name in each. */
  member?: string;
}

export function isFlag(field: Field): boolean {
  return field.kind === "bool" || (field.kind === "computed" && field.isFlag);
}

function kindOf({ field, isMixed }: Key): CardKind {
  if (isMixed || ("role" in field && field.role)) return "text";
  if (isFlag(field) || field.kind === "enum") return "band";
  return isNumeric(field) ? "line" : "text";
}

function arraySpots(key: Key, path: Path): Spot[] {
  const [kind, card, { max }] = [kindOf(key), formatPath(path), key.field.count!];
  const whole: Spot = { kind: "text", card, part: "", key, path };
  const each = (spots: (i: number) => Spot[]): Spot[] =>
    Array.from({ length: max }, (_, i) => spots(i)).flat();
  if (isGroup(key.field)) {
    if (max <= MOST_AXES) return each((i) => groupSpots(key.inner, [...path, i]));
    const members = [...keysOf(key.inner)];
    const waves = members
      .filter(([, inner]) => kindOf(inner) === "line" && !inner.field.count && !inner.isSuffixed)
      .map(([member, inner]): Spot => ({
        ...whole,
        kind: "wave",
        card: `${card}.${member}`,
        key: inner,
        member,
      }));
    return waves.length === members.length ? waves : [...waves, whole];
  }
  if (kind !== "text" && max <= (kind === "line" ? MOST_AXES : MOST_BANDS))
    return each((i) => [{ kind, card, part: `[${i}]`, key, path: [...path, i] }]);
  return [kind === "line" ? { ...whole, kind: "wave" } : whole];
}

function groupSpots(fields: readonly Field[], outer: Path, values?: Values): Spot[] {
  return (values ? Object.keys(values) : [...keysOf(fields).keys()]).flatMap((name) => {
    const key = keyNamed(fields, name);
    if (!key || (key.isSuffixed && !values)) return [];
    const path = [...outer, name];
    if (key.field.count && !key.isMixed) return arraySpots(key, path);
    if (isGroup(key.field) && !key.isMixed)
      return groupSpots(key.inner, path, values?.[name] as Values | undefined);
    return { kind: kindOf(key), card: formatPath(path), part: "", key, path };
  });
}

/** Puts numbers of one unit whose names differ only in their axis on one card. */
function joinAxes(spots: Spot[]): Spot[] {
  const families = new Map<string, { title: string; members: [spot: Spot, axis: string][] }>();
  for (const spot of spots) {
    const [, stem = "", axis, tail = ""] = INNER_AXIS.exec(spot.card) ?? AXIS.exec(spot.card) ?? [];
    if (!axis || spot.part || (spot.kind !== "line" && spot.kind !== "wave")) continue;
    const name = JSON.stringify([stem, tail, spot.kind, spot.key.unit, axis.length > 1]);
    // A single letter says too little.
    const title = stem.length > 1 ? stem.replace(/[._]$/, "") + tail : "";
    if (!families.has(name)) families.set(name, { title, members: [] });
    families.get(name)!.members.push([spot, axis]);
  }
  const taken = new Set(spots.map(({ card }) => card));
  for (const { title, members } of families.values()) {
    if (members.length < 2) continue;
    const card = title && !taken.has(title) ? title : members.map(([spot]) => spot.card).join(", ");
    taken.add(card);
    for (const [spot, part] of members) Object.assign(spot, { card, part });
  }
  return spots;
}

/** With `values`, for the names that they have. Without, for those that the schema foresees. */
export function spotsOf(message: Message, values?: Values): Spot[] {
  return joinAxes(groupSpots(message.fields, [], values).filter(({ key }) => key.field !== message.node));
}

export function textOf(value: Value): string {
  return printable((typeof value === "object" ? jsonText(value) : String(value)).slice(0, LONGEST_TEXT));
}

export function samplesOf({ member }: Spot, list: Value): (number | null)[] {
  return (Array.isArray(list) ? list : []).map((element) => {
    const sample = Number((member === undefined ? element : (element as Values)[member]) ?? NaN);
    return Number.isFinite(sample) ? sample : null;
  });
}

export function shownAt(spot: Spot, values: Values): Shown {
  const value = valueAt(values, spot.path) ?? null;
  if (spot.kind === "wave") return samplesOf(spot, value);
  return value === null || (typeof value === "number" && Number.isFinite(value)) ? value : textOf(value);
}
