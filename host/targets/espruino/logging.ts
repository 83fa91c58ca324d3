import {
  FILE_HEADER_BYTES,
  LARGEST_LOGGED,
  MARK_BYTES,
  RECORD_OVERHEAD,
  SPARE_BYTES,
} from "../../../firmware/shared/log-format.ts";
import { MotepackError } from "../../base/errors.ts";
import { agingInterval, largestPacket, type Message } from "../../schema/layout.ts";
import { Batcher } from "./batching.ts";
import type { FirmwareFunction } from "./functions.ts";
import { pack } from "./packing.ts";
import type { Script } from "./script.ts";
import { watchedStart } from "./simulated.ts";

/** How far a batched reading's time may be from when it was logged, in seconds. */
const MOST_SLACK = 1;

/** Each file slows Storage down, and a pull leaves the rest of one unused. */
function fileBytes(storageBytes: number): number {
  return Math.min(32768, Math.max(1024, Math.floor(storageBytes / 64)));
}

/** The readings of a batch with no interval and no clock would share one time, so each is logged by itself. */
function isLoggedInBatches(message: Message): boolean {
  return !!message.batch && !!(message.batch.every || message.clock || message.uptime);
}

export function addLogger(script: Script, entry: FirmwareFunction, storageBytes = 0): void {
  const { name, message } = entry;
  const refuse = (problem: string, advice: string): never => {
    throw new MotepackError("schema", `${message.where} ${name} ${problem}`, advice);
  };
  if (script.isSmall)
    refuse("needs more of Storage than a small build of Espruino has", "Name a larger board with --board.");
  if (largestPacket(message) > LARGEST_LOGGED)
    refuse(
      `cannot log packets of more than ${LARGEST_LOGGED} bytes`,
      "Make the message or its batch smaller.",
    );
  // Under a name that no message can have, it shares no batch and no counter with what the program sends.
  const own = { ...message, name: `0${message.name}` };
  const usage = { takesStream: false };
  const start = script.isSimulated ? `${watchedStart(entry, usage)}\n` : "";
  const place = `${message.fingerprint | 0}, ${fileBytes(storageBytes)}`;
  const body = (): string => {
    if (!message.batch) {
      const packer = script.helper(`pack_${own.name}`, "values", () =>
        pack(script, { verb: "pack", message: own }, usage),
      );
      return `return logPacket(${packer}(values), ${place});`;
    }
    const batcher = new Batcher(script, own);
    const add = script.helper(`add_${own.name}`, "values, deliver", () => batcher.add(usage, "deliver"));
    const flush = script.helper(`flush_${own.name}`, "deliver", () => batcher.flush("deliver"));
    if (!isLoggedInBatches(message))
      return `var packet;\nif (${add}(values)) ${flush}(function (one) { packet = one; });\nreturn logPacket(packet, ${place});`;
    const every = agingInterval(message) ?? 0;
    const logger = `batchLogger(${add}, ${flush}, ${place}, ${every}, ${Math.min(MOST_SLACK, every / 2)})`;
    return `return ${script.declare(`logger_${own.name}`, logger)}(values);`;
  };
  script.define(name, ["values"], start + body());
}

/** How many readings fit beside a program, if each packet is at its largest and no change packs smaller than its field. */
export function logCapacity(message: Message, storageBytes: number, programBytes: number): number {
  const { batch } = message;
  const isBatched = isLoggedInBatches(message);
  const payload =
    batch && !isBatched
      ? Math.min(batch.bytes, (batch.start + batch.lanes[0]!.bits + 10) >> 3)
      : largestPacket(message);
  const record = payload + RECORD_OVERHEAD;
  const least = fileBytes(storageBytes);
  const records = Math.ceil(least / record);
  const room = storageBytes - programBytes - SPARE_BYTES - least;
  const files = Math.max(0, Math.floor(room / (records * record + MARK_BYTES + FILE_HEADER_BYTES)));
  return (
    files * records * (batch && isBatched ? Math.ceil((8 * batch.bytes - batch.start) / batch.laneBits) : 1)
  );
}

export function describeLog(message: Message, storageBytes: number, programBytes: number): string {
  const count = Number(logCapacity(message, storageBytes, programBytes).toPrecision(2)).toLocaleString("en");
  const text = `the log has room for about ${count} readings of ${message.name}`;
  if (isLoggedInBatches(message)) return `${text}, and more if they change slowly`;
  return message.batch ? `${text}: with no every, its batch is logged reading by reading` : text;
}
