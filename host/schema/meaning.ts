import { wireFields } from "./fingerprint.ts";
import { zeroItemBytes } from "./items.ts";
import { extentsOf, type Field, type Message } from "./layout.ts";

// What a board meant, beyond its fingerprint. The fingerprint cannot change, so the lock compares these as well.

/** For two layouts that are alike on the wire: what goes wrong if `now` stands in for `old`, if anything does. */
type Misreading = (old: Message, now: Message) => string | undefined;

/** About three years, as an example of a time field's value. */
const SAMPLE_MS = 1e11;

function ofEachField(misreading: (old: Field, now: Field, sent: Message) => string | undefined): Misreading {
  return (old, now) => {
    const fields = wireFields(now);
    return wireFields(old)
      .map((field, i) => misreading(field, fields[i]!, old))
      .find(Boolean);
  };
}

/** A node is left out: like a unit, it labels a value and changes none. */
function roleOf(field: Field): string {
  return "role" in field && field.role && field.role !== "node" ? `the ${field.role}` : "a plain value";
}

function sampleTime(epochMs: number): string {
  return new Date(epochMs + SAMPLE_MS).toISOString().replace(".000", "");
}

function changeOfSize(old: Message, now: Message): string | undefined {
  const [was, is] = [old.batch?.bytes ?? 0, now.batch?.bytes ?? 0];
  if (is < was) return `a batch of ${was} bytes is cut to ${is}, which loses its last readings`;
  return is > was ? `a board that takes batches reads only ${was} of the ${is} bytes` : undefined;
}

function hasOwnSize({ batch, radio }: Message): boolean {
  return !!batch && batch.bytes !== radio?.bytes;
}

function changeOfUnit(name: string, was: number, is: number): string | undefined {
  return was === is ? undefined : `${name} counts in units of ${was} s, and is read in units of ${is} s`;
}

/** By the schema's key. A new key that is not in the fingerprint, and changes how a packet is read, belongs here. */
const MEANINGS: Record<string, Misreading> = {
  role: ofEachField((old, now) =>
    roleOf(old) === roleOf(now) ? undefined : `${now.label} is ${roleOf(old)}, and is read as ${roleOf(now)}`,
  ),
  epoch: ({ clock: old }, { clock: now }) =>
    old && now && old.epochMs !== now.epochMs
      ? `the time ${sampleTime(old.epochMs)} is read as ${sampleTime(now.epochMs)}`
      : undefined,
  unit: (old, now) =>
    (old.clock &&
      now.clock &&
      changeOfUnit(now.clock.name, old.clock.microsPerUnit / 1e6, now.clock.microsPerUnit / 1e6)) ??
    (old.uptime &&
      now.uptime &&
      changeOfUnit(now.uptime.name, old.uptime.secondsPerUnit, now.uptime.secondsPerUnit)),
  batch: (old, now) => (hasOwnSize(old) || hasOwnSize(now) ? changeOfSize(old, now) : undefined),
  every: ({ batch: old }, { batch: now }) =>
    old?.every === now?.every
      ? undefined
      : `readings that are ${old?.every} s apart are read as ${now?.every} s apart`,
  radio(old, now) {
    const resized = changeOfSize(old, now);
    if (resized) return resized;
    const items = wireFields(now).find((field) => field.kind === "items" && zeroItemBytes(field));
    if (!items || !old.radio?.pads === !now.radio?.pads) return undefined;
    const zeros = `a last item of ${items.label} that is all zeros`;
    return now.radio?.pads ? `${zeros} is read as padding` : `padding can be read as ${zeros}`;
  },
  max: ofEachField((old, now, { radio }) => {
    for (const [i, { kind, max }] of extentsOf(now).entries()) {
      const was = extentsOf(old)[i]!.max;
      if (max < was) return `a packet whose ${now.label} has a size of ${max + 1} is refused or cut short`;
      // Text ends at the first zero, but bytes and lists go on to their max.
      const takesPadding = kind === "rest" && radio?.pads && (now.count || now.kind === "bytes");
      if (max > was && takesPadding)
        return `${now.label} has a size of ${was}, and is read with padding as ${max}`;
    }
    return undefined;
  }),
};

/** The first key by which two layouts of one fingerprint differ, and an example of the harm. */
export function changeOfMeaning(old: Message, now: Message): { key: string; harm: string } | undefined {
  for (const [key, misreading] of Object.entries(MEANINGS)) {
    const harm = misreading(old, now);
    if (harm) return { key, harm };
  }
  return undefined;
}
