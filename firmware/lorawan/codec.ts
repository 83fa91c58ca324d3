import { sliceBytes } from "#platform";
import { expandBatch, lateness } from "../shared/batch-reader.ts";
import type { Shape } from "../shared/batch-lanes.ts";
import { bitsLeft } from "../shared/bit-reader.ts";
import type { Bytes } from "../shared/bytes.ts";

type Values = Record<string, unknown>;

/** A message, as the generated code describes it. Its functions throw an Error for what they refuse. */
export interface Entry {
  name: string;
  port?: number;
  /** Index, mask and value of each byte that holds constants. */
  marks: number[][];
  names: string[];
  /** Its bytes, if they do not vary. */
  size?: number;
  batch?: Shape;
  every?: number;
  unpack(bytes: Bytes): Values;
  pack(values: Values): Bytes;
}

export interface Input {
  bytes: Bytes;
  fPort?: number;
  data?: Values;
}

export function refuse(problem: string): never {
  throw new Error(problem);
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

function batchReadings(entry: Entry, bytes: Bytes): Values[] {
  const payloads = expandBatch(bytes, entry.batch!) || refuse("the batch is cut off or damaged");
  const late = entry.every ? lateness(bytes, entry.batch!) : 0;
  return payloads.map((payload, i) => {
    const values = entry.unpack(payload);
    return entry.every
      ? labelled(values, "age", Number(((payloads.length - 1 - i + late) * entry.every).toPrecision(15)))
      : values;
  });
}

export function decode(entries: Entry[], isChained: boolean, input: Input): object {
  return guarded(() => {
    let rest = sliceBytes(input.bytes, 0, input.bytes.length) as number[];
    let readings: Values[] = [];
    let entry: Entry;
    let size: number;
    do {
      const found = candidates(entries, rest, input.fPort);
      if (found.length !== 1)
        refuse(
          found.length ? "the packet is too short, or its port is unknown" : "no message matches the packet",
        );
      entry = found[0]!;
      const name = entry.name;
      const fresh = entry.batch ? batchReadings(entry, rest) : [entry.unpack(rest)];
      readings = readings.concat(
        entries.length > 1 ? fresh.map((values) => labelled(values, "message", name)) : fresh,
      );
      size = entry.batch ? entry.batch.size : entry.size || rest.length - (bitsLeft() >> 3);
      rest = rest.slice(size);
    } while (isChained && size && rest.some(Boolean) && candidates(entries, rest, input.fPort).length);
    const data = isChained || entry.batch ? { readings } : readings[0];
    return {
      data,
      warnings: rest.some(Boolean) ? [rest.length + " extra bytes after " + entry.name] : [],
      errors: [],
    };
  });
}

/** The message is the one that `data.message` names, else the one that has all of the fields. */
export function encode(entries: Entry[], input: Input): object {
  return guarded(() => {
    const data = input.data || refuse("the downlink has no data");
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
