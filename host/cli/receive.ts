import type { Layout } from "../schema/layout.ts";
import { csvSink } from "../sinks/csv.ts";
import { explainPacket } from "../sinks/explain.ts";
import { jsonLinesSink } from "../sinks/json-lines.ts";
import type { Output } from "../sinks/output.ts";
import { Receiver } from "../sinks/receiver.ts";
import type { Sink } from "../sinks/sink.ts";
import { tableSink } from "../sinks/table.ts";
import type { ReadingOptions } from "./options.ts";

function formatSink(layout: Layout, { format }: ReadingOptions, output: Output): Sink {
  const { isTTY } = process.stdout;
  if (format === "csv") return csvSink(output, layout);
  return format === "table" || (!format && isTTY) ? tableSink(output, layout, isTTY) : jsonLinesSink(output);
}

/** Runs `read` into the sinks that the options ask for, then sums up. Gives the exit code. */
export async function receive(
  layout: Layout,
  options: ReadingOptions,
  output: Output,
  read: (receiver: Receiver) => Promise<void>,
): Promise<number> {
  const sinks = options.explain ? [] : [formatSink(layout, options, output)];
  const receiver = new Receiver(layout, sinks, output, {
    count: options.count,
    port: options.fport,
    radiohead: options.radiohead,
    explain: options.explain ? (packet) => output.write(explainPacket(layout, packet)) : undefined,
  });
  // Only the first is caught, so that a second Ctrl-C ends even a flush that is stuck.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => receiver.stop());
  try {
    await read(receiver);
  } finally {
    await receiver.close();
    if (!output.closed && (Object.values(receiver.counts).some(Boolean) || receiver.signal.aborted)) {
      output.tell(receiver.summary());
    }
  }
  return Number(receiver.hasFailed && !output.closed);
}
