import { once } from "node:events";
import { usageError } from "../base/errors.ts";
import { explainSink } from "../explain/explain.ts";
import type { Output } from "../io/output.ts";
import { claimStateFolder } from "../io/queue/state-folder.ts";
import { Receiver } from "../monitor/receiver.ts";
import { wrappingIn } from "../pipeline/unwrap/steps.ts";
import type { Layout } from "../schema/layout.ts";
import type { Sink } from "../pipeline/sink.ts";
import type { Commands } from "../readings/command.ts";
import { csvSink } from "../sinks/csv.ts";
import { influxSink } from "../sinks/influx.ts";
import { jsonLinesSink } from "../sinks/json-lines.ts";
import { unlessStalled } from "../sinks/stalled.ts";
import { tableSink } from "../sinks/table.ts";
import { namesAFact } from "../sources/captures/text/pattern.ts";
import type { ReadingOptions } from "./options.ts";
import { summaryOf } from "./summary.ts";
import { noticeWording } from "./wording.ts";

/** How the source differs from a plain file. */
export interface SourceKind {
  isLive?: boolean;
  /** It sees only a share of each sender's packets. */
  isPartial?: boolean;
  /** All of it is there already, so nobody waits for a row that is held back. */
  isFile?: boolean;
  /** That of the readings to come, if it is known. */
  layout?: Layout;
  /** Where the page hands in commands, if it may. */
  commands?: Commands;
}

function formatSink(
  { format, explain, web, line }: ReadingOptions & { line?: string[] },
  output: Output,
  isFile = false,
): Sink {
  const { isTTY } = process.stdout;
  if (explain) return explainSink(output);
  if (format === "influx") return influxSink(output);
  if (format === "csv") return csvSink(output, isFile && !web, line?.some(namesAFact));
  return format === "table" || (!format && isTTY) ? tableSink(output, isTTY) : jsonLinesSink(output);
}

/** Refuses options that do nothing without another, before any work starts. */
export function checkOutlets(options: ReadingOptions): void {
  if (options.expireAfter && !options.homeAssistant)
    throw usageError("--expire-after is for Home Assistant", "Add --home-assistant.");
  if (options.mqtt) return;
  const flag = options.homeAssistant ? "--home-assistant" : options.raw && "--raw";
  if (flag) throw usageError(`${flag} needs a broker`, "Add one such as --mqtt mqtt://localhost.");
}

async function addSinks(
  { pipeline, output, signal }: Receiver,
  options: ReadingOptions,
  source: SourceKind,
): Promise<void> {
  const { isLive, isFile } = source;
  const tell = (text: string): void => output.tell(text);
  const printer = formatSink(options, output, isFile);
  pipeline.sinks.push(isLive ? unlessStalled(printer, output) : printer);
  if (options.web) {
    const { webSink } = await import("../sinks/web/web.ts");
    pipeline.sinks.push(
      await webSink({ ...source, address: options.listen }, pipeline, () => summaryOf(pipeline), tell),
    );
  }
  if (options.mqtt) {
    const { mqttSink } = await import("../sinks/mqtt/mqtt.ts");
    pipeline.sinks.push(await mqttSink(options, tell, () => !isLive && !signal.aborted, isLive));
  }
}

/** Runs `read` into the sinks that the options ask for, then sums up. Gives the exit code. */
export async function receive(
  options: ReadingOptions,
  output: Output,
  source: SourceKind,
  read: (receiver: Receiver) => Promise<void>,
): Promise<number> {
  checkOutlets(options);
  const release = options.durable ? claimStateFolder(options.durable) : undefined;
  const { isLive, isPartial } = source;
  if (isLive) output.goLive();
  const { count, fport, raw, unique, chooser } = options;
  const settings = { wrapping: wrappingIn(options), count, fport, raw, unique, chooser, isLive, isPartial };
  const receiver = new Receiver(settings, output, noticeWording());
  const { counts } = receiver.pipeline;
  const interrupt = new AbortController();
  // Only the first is caught, so that a second Ctrl-C ends even a flush that is stuck.
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => {
      receiver.stop();
      output.limitWaiting();
      interrupt.abort(signal);
    });
  try {
    await addSinks(receiver, options, source);
    await read(receiver);
    if (options.web && !isLive && counts.readings && !interrupt.signal.aborted) {
      output.tell("Ctrl-C stops serving the plot");
      await once(interrupt.signal, "abort");
    }
  } finally {
    await receiver.close().finally(release);
    if (!output.closed && (Object.values(counts).some(Boolean) || interrupt.signal.aborted))
      output.tell(summaryOf(receiver.pipeline));
  }
  // A service that is asked to stop has not failed, whatever it has counted over the months.
  if (options.durable && interrupt.signal.reason === "SIGTERM") return 0;
  return Number(receiver.hasFailed && !output.closed);
}
