import { once } from "node:events";
import { MotepackError } from "../base/errors.ts";
import { explainSink } from "../explain/explain.ts";
import type { Output } from "../io/output.ts";
import { claimStateFolder } from "../io/queue/state-folder.ts";
import { Receiver } from "../pipeline/receiver.ts";
import type { Sink } from "../pipeline/sink.ts";
import type { Commands } from "../readings/command.ts";
import { csvSink } from "../sinks/csv.ts";
import { influxSink } from "../sinks/influx.ts";
import { jsonLinesSink } from "../sinks/json-lines.ts";
import { unlessStalled } from "../sinks/stalled.ts";
import { tableSink } from "../sinks/table.ts";
import { namesAFact } from "../sources/captures/text/pattern.ts";
import type { ReadingOptions } from "./options.ts";

/** How the source differs from a plain file. */
export interface Manner {
  isLive?: boolean;
  /** It sees only a share of each sender's packets. */
  isPartial?: boolean;
  /** All of it is there already, so nobody waits for a row that is held back. */
  isAtHand?: boolean;
  /** Where the page hands in commands, if it may. */
  commands?: Commands;
}

function formatSink(
  { format, explain, web, line }: ReadingOptions & { line?: string[] },
  output: Output,
  isAtHand = false,
): Sink {
  const { isTTY } = process.stdout;
  if (explain) return explainSink(output);
  if (format === "influx") return influxSink(output);
  if (format === "csv") return csvSink(output, isAtHand && !web, line?.some(namesAFact));
  return format === "table" || (!format && isTTY) ? tableSink(output, isTTY) : jsonLinesSink(output);
}

/** Refuses options that do nothing without another, before any work starts. */
export function checkOutlets(options: ReadingOptions): void {
  if (options.expireAfter && !options.homeAssistant)
    throw new MotepackError("usage", "--expire-after is for Home Assistant", "Add --home-assistant.");
  if (options.mqtt) return;
  const lonely = options.homeAssistant ? "--home-assistant" : options.raw && "--raw";
  if (lonely)
    throw new MotepackError("usage", `${lonely} needs a broker`, "Add one such as --mqtt mqtt://localhost.");
}

async function addSinks(
  receiver: Receiver,
  options: ReadingOptions,
  output: Output,
  { isLive, isAtHand, commands }: Manner,
): Promise<void> {
  const tell = (text: string): void => output.tell(text);
  const printer = formatSink(options, output, isAtHand);
  receiver.add(isLive ? unlessStalled(printer, output) : printer);
  if (options.web)
    receiver.add(
      await (
        await import("../sinks/web/web.ts")
      ).webSink(options.listen, () => receiver.summary(), tell, { isLive, isAtHand }, commands),
    );
  if (options.mqtt)
    receiver.add(
      await (
        await import("../sinks/mqtt/mqtt.ts")
      ).mqttSink(options, tell, () => !isLive && !receiver.signal.aborted, isLive),
    );
}

/** Runs `read` into the sinks that the options ask for, then sums up. Gives the exit code. */
export async function receive(
  options: ReadingOptions,
  output: Output,
  manner: Manner,
  read: (receiver: Receiver) => Promise<void>,
): Promise<number> {
  checkOutlets(options);
  const release = options.durable ? claimStateFolder(options.durable) : undefined;
  if (manner.isLive) output.goLive();
  const receiver = new Receiver(output, { ...options, ...manner });
  const interrupt = new AbortController();
  // Only the first is caught, so that a second Ctrl-C ends even a flush that is stuck.
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => {
      receiver.stop();
      output.limitWaiting();
      interrupt.abort(signal);
    });
  try {
    await addSinks(receiver, options, output, manner);
    await read(receiver);
    if (options.web && !manner.isLive && receiver.counts.readings && !interrupt.signal.aborted) {
      output.tell("Ctrl-C stops serving the plot");
      await once(interrupt.signal, "abort");
    }
  } finally {
    await receiver.close().finally(release);
    if (!output.closed && (Object.values(receiver.counts).some(Boolean) || interrupt.signal.aborted))
      output.tell(receiver.summary());
  }
  // A service that is asked to stop has not failed, whatever it has counted over the months.
  if (options.durable && interrupt.signal.reason === "SIGTERM") return 0;
  return Number((receiver.hasFailed || output.isAbandoned) && !output.closed);
}
