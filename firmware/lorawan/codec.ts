import { sliceBytes } from "#platform";
import { batchLength, expandBatch, lateness } from "../shared/batch-reader.ts";
import type { Shape } from "../shared/batch-reader.ts";
import type { Bytes } from "../shared/bytes.ts";
import { refuse } from "./checks.ts";

type Values = Record<string, unknown>;

/** A message, as the generated code describes it. Its functions throw an Error for what they refuse. */
export interface Entry {
  name: string;
  port?: number;
  /** Index, mask and value of each byte that holds constants. */
  marks: number[][];
  names: string[];
  /** Set if a packet must have just this size. */
  size?: number;
  /** So many zeros at a chain's end may be this message. */
  zeros?: number;
  clock?(values: Values): string | undefined;
  /** The fingerprint of an older layout, which is only decoded. */
  layout?: string;
  batch?: Shape;
  every?: number;
  /** `index` is the reading's place in its batch. */
  unpack(bytes: Bytes, index?: number): { values: Values; size: number };
  pack(values: Values): Bytes;
}

export interface Input {
  bytes: Bytes;
  fPort?: number;
  /** A Date, or its text. */
  recvTime?: Date | string;
  data?: Values;
}

let warnings: string[] = [];

export function unknownTag(label: string, tag: number, byte: number): void {
  warnings.push(label + " has no item for the tag " + tag + " at byte " + byte);
}

function guarded(work: () => object): object {
  try {
    return work();
  } catch (error) {
    return { errors: [(error as Error).message] };
  }
}

function candidates(entries: Entry[], bytes: Bytes, port: number | undefined): Entry[] {
  const takesPort = (entry: Entry): boolean =>
    port === undefined || entry.port === undefined || entry.port === port;
  return entries.filter(
    (entry) =>
      takesPort(entry) &&
      (entry.size === undefined || entry.size === bytes.length) &&
      entry.marks.every(
        ([index, mask, value]) => index! >= bytes.length || (bytes[index!]! & mask!) === value,
      ),
  );
}

/** Adds a key of the codec's own, unless a field has its name. */
function labelled(values: Values, key: string, value: unknown): Values {
  values[key in values ? "_" + key : key] = value;
  return values;
}

interface Unpacked {
  readings: Values[];
  size: number;
}

function unpackBatch(entry: Entry, bytes: Bytes, receivedAt: number): Unpacked {
  const { every } = entry;
  const shape = entry.batch!;
  const payloads = expandBatch(bytes, shape) || refuse("the batch is cut off or damaged");
  const size = batchLength();
  const late = every ? lateness(bytes, shape) : 0;
  const readings = payloads.map((payload, i) => {
    const { values } = entry.unpack(payload, i);
    if (!every) return values;
    const age = Number(((payloads.length - 1 - i + late) * every).toPrecision(15));
    labelled(values, "age", age);
    if (receivedAt > 0 && !entry.clock)
      labelled(values, "time", new Date(receivedAt - Math.round(1000 * age)).toISOString());
    return values;
  });
  return { readings, size };
}

function unpackOne(entry: Entry, bytes: Bytes): Unpacked {
  const { values, size } = entry.unpack(bytes);
  return { readings: [values], size };
}

/** The Things Stack drops a whole uplink that holds NaN or an infinity. */
function clearNonFinite(values: Values, path: string): void {
  Object.keys(values).forEach((key) => {
    const value = values[key];
    if (typeof value === "object" && value) clearNonFinite(value as Values, path + key + ".");
    if (typeof value !== "number" || isFinite(value)) return;
    warnings.push(path + key + " is " + value + ", and is given as null");
    values[key] = null;
  });
}

/** Zeros at a chain's end are padding, unless they are just one whole message. */
function goesOn(found: Entry[], rest: number[]): boolean {
  if (rest.some(Boolean)) return found.length > 0;
  const [entry] = found;
  return (
    found.length === 1 &&
    !!rest.length &&
    entry!.zeros === rest.length &&
    !("errors" in guarded(() => entry!.unpack(rest)))
  );
}

export function decode(entries: Entry[], older: Entry[], isChained: boolean, input: Input): object {
  return guarded(() => {
    const receivedAt = input.recvTime ? new Date(input.recvTime).getTime() : NaN;
    let rest = sliceBytes(input.bytes, 0, input.bytes.length) as number[];
    const matches = (): Entry[] => {
      const current = candidates(entries, rest, input.fPort);
      return current.length ? current : candidates(older, rest, input.fPort);
    };
    const hasSeveral = entries.concat(older).some(({ name }) => name !== entries[0]!.name);
    let readings: Values[] = [];
    warnings = [];
    let entry: Entry;
    let unpacked: Unpacked;
    do {
      const found = matches();
      if (found.length !== 1)
        refuse(
          found.length ? "the packet is too short, or its port is unknown" : "no message matches the packet",
        );
      entry = found[0]!;
      const name = entry.name;
      unpacked = entry.batch ? unpackBatch(entry, rest, receivedAt) : unpackOne(entry, rest);
      const { clock, layout } = entry;
      if (layout) unpacked.readings.forEach((values) => labelled(values, "layout", layout));
      if (clock)
        unpacked.readings.forEach((values) => {
          const time = clock(values);
          if (time) labelled(values, "time", time);
        });
      if (hasSeveral) unpacked.readings.forEach((values) => labelled(values, "message", name));
      readings = readings.concat(unpacked.readings);
      rest = rest.slice(unpacked.size);
    } while (isChained && unpacked.size && goesOn(matches(), rest));
    const data = isChained || entry.batch ? { readings } : readings[0]!;
    if (rest.some(Boolean)) warnings.push(rest.length + " extra bytes after " + entry.name);
    clearNonFinite(data, "");
    return { data, warnings, errors: [] };
  });
}

/** The message is the one that `data.message` names, else the one that has all of the fields. */
export function encode(entries: Entry[], input: Input): object {
  return guarded(() => {
    const { data } = input;
    if (typeof data !== "object" || !data || Array.isArray(data))
      refuse("the downlink's data must be an object");
    const fits = (entry: Entry): boolean => {
      const key = entry.names.indexOf("message") < 0 ? "message" : "_message";
      const isNamed = data[key] === undefined || data[key] === entry.name;
      return isNamed && Object.keys(data).every((name) => name === key || entry.names.indexOf(name) >= 0);
    };
    let found = entries.filter(fits);
    if (found.length > 1) found = found.filter((entry) => entry.port === input.fPort);
    if (found.length !== 1)
      refuse(
        "the data must be the fields of one message: " +
          entries.map((entry) => entry.name + " (" + entry.names.join(", ") + ")").join(", ") +
          ". Name it in data.message.",
      );
    const entry = found[0]!;
    return { bytes: entry.pack(data), fPort: entry.port || input.fPort || 1, warnings: [], errors: [] };
  });
}
