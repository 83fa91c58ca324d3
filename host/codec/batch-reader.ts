import { MotepackError } from "../base/errors.ts";
import { bytesFor, type Message } from "../schema/layout.ts";
import { BitReader, laneCodes, overwrite } from "./bits.ts";
import { ChangeCode } from "./change-code.ts";
import { nextOnGrid, putTimeCode, timeCodeIn } from "./grid.ts";

export interface Expanded {
  /** Each reading as a payload of its own, and the bit where it ends in the packet. */
  readings: { payload: Uint8Array; end: number }[];
  isPlain: boolean;
  /** True if the packet left one interval after its last reading. */
  isLate: boolean;
  consumed: number;
}

function lastOne({ bytes, bigEndian }: BitReader): number {
  let at = 8 * bytes.length - 1;
  while (!new BitReader(bytes, bigEndian, at).take(1)) at--;
  return at;
}

/** A batched packet → its readings' payloads. The first reading must be whole. */
export function expandBatch(message: Message, packet: Uint8Array): Expanded {
  const { name, bigEndian, maxBits } = message;
  const { bytes: size, every, once, lanes, laneBits } = message.batch!;
  const reader = new BitReader(packet.subarray(0, size), bigEndian, maxBits);
  const isPlain = !!reader.take(1);
  const isLate = every !== undefined && !!reader.take(1);
  const readings = [{ payload: Uint8Array.from(packet.subarray(0, bytesFor(maxBits))), end: maxBits }];
  const refuse = (kind: "short" | "out of range"): never => {
    const problem = `the batch of ${name} is ${kind === "short" ? "cut off" : "damaged"} after reading ${readings.length}`;
    throw new MotepackError(
      kind,
      problem,
      "Check that the whole packet was captured, and that the schema and its radio are the sender's.",
    );
  };
  const plainEnd = isPlain ? lastOne(reader) : Infinity;
  if (isPlain && (plainEnd < reader.position || (plainEnd - reader.position) % laneBits))
    refuse("out of range");

  const coders = lanes.map((lane) => new ChangeCode(lane.bits));
  const codes = laneCodes(packet, lanes, bigEndian);
  while (reader.position < plainEnd) {
    const payload = readings.at(-1)!.payload.slice();
    for (const [i, lane] of lanes.entries()) {
      const code = isPlain ? reader.take(lane.bits) : coders[i]!.decode(codes[i]!, reader);
      if (code === "stop" && i === 0) {
        return {
          readings,
          isPlain,
          isLate,
          consumed: Math.min(reader.bytes.length, bytesFor(reader.position)),
        };
      }
      if (reader.left < 0) refuse("short");
      codes[i] = typeof code === "number" ? code : refuse("out of range");
      overwrite(payload, lane, codes[i], bigEndian);
    }
    if (once) {
      const due = nextOnGrid(once, timeCodeIn(payload, once, bigEndian)) ?? refuse("out of range");
      putTimeCode(payload, once, due, bigEndian);
    }
    readings.push({ payload, end: reader.position });
  }
  return { readings, isPlain, isLate, consumed: reader.bytes.length };
}
