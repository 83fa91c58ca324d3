import type { Batch, Message } from "../schema/layout.ts";
import { BitWriter, laneCodes } from "./bits.ts";
import { ChangeCode } from "./change-code.ts";
import { isNear, nextOnGrid, timeCodeIn } from "./grid.ts";

/** Gathers one packet of a batched message from its readings' payloads. */
export class BatchWriter {
  private readonly batch: Batch;
  private readonly coders: ChangeCode[];
  private readonly readings: number[][];
  private readonly node: string;
  private readonly changes: [number, number][] = [];
  private changesEnd: number;
  private changesFit = true;
  /** With `once`, the code that the last reading's time will be read as. */
  private time: number | undefined;

  constructor(
    private readonly message: Message,
    private readonly first: Uint8Array,
  ) {
    this.batch = message.batch!;
    this.coders = this.batch.lanes.map((lane) => new ChangeCode(lane.bits));
    this.readings = [laneCodes(first, this.batch.lanes, message.bigEndian)];
    this.node = this.nodeOf(first);
    this.changesEnd = this.batch.start;
    this.time = this.batch.once && timeCodeIn(first, this.batch.once, message.bigEndian);
  }

  /** False if the reading belongs in the next packet. This one must then be finished. */
  append(payload: Uint8Array): boolean {
    const { bytes, start, lanes, laneBits } = this.batch;
    if (this.nodeOf(payload) !== this.node || !this.staysOnGrid(payload)) return false;
    const codes = laneCodes(payload, lanes, this.message.bigEndian);
    const fields = this.coders.flatMap((coder, i) => coder.encode(this.readings.at(-1)![i]!, codes[i]!));
    const end = fields.reduce((sum, [, bits]) => sum + bits, this.changesEnd);
    if (this.changesFit && end <= 8 * bytes) {
      this.changes.push(...fields);
      this.changesEnd = end;
    } else if (start + this.readings.length * laneBits < 8 * bytes) {
      this.changesFit = false;
    } else {
      return false;
    }
    this.readings.push(codes);
    return true;
  }

  /** `isLate` says that the next reading has been taken already. */
  finish(isLate: boolean): Uint8Array {
    const { bytes, every, lanes } = this.batch;
    const writer = new BitWriter(this.message.bigEndian);
    writer.putBytes(this.first);
    writer.position = this.message.maxBits;
    writer.put(Number(!this.changesFit), 1);
    if (every !== undefined) writer.put(Number(isLate), 1);
    if (this.changesFit) {
      for (const [value, bits] of this.changes) writer.put(value, bits);
      writer.position = Math.min(8 * bytes, writer.position + this.coders[0]!.stopBits);
    } else {
      for (const codes of this.readings.slice(1))
        codes.forEach((code, i) => writer.put(code, lanes[i]!.bits));
      writer.put(1, 1);
      writer.position = 8 * bytes;
    }
    return writer.finish();
  }

  private staysOnGrid(payload: Uint8Array): boolean {
    const { once } = this.batch;
    if (!once) return true;
    this.time = nextOnGrid(once, this.time!);
    return (
      this.time !== undefined && isNear(once, timeCodeIn(payload, once, this.message.bigEndian), this.time)
    );
  }

  private nodeOf(payload: Uint8Array): string {
    return String(laneCodes(payload, this.batch.nodeLanes, this.message.bigEndian));
  }
}
