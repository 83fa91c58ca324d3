import { fstatSync, fsyncSync } from "node:fs";
import { EARLIEST_DATE, SPARE_BYTES } from "../../../firmware/shared/log-format.ts";
import { failedError, MotepackError, plural, usageError } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { readSchema } from "../../io/schema-file.ts";
import { openLink } from "../../links/schemes.ts";
import type { Layout } from "../../schema/layout.ts";
import { BoardLog, type LogContents } from "../../monitor/log/board-log.ts";
import { LoggedPackets } from "../../monitor/log/records.ts";
import { BoardConsole } from "../../toolchain/espruino/console.ts";
import { baudOf, boardHere, linesOf, onePortOf, simulate } from "../board-line.ts";
import { DEFAULT_SCHEMA, SIMULATOR, type MonitorOptions } from "../options.ts";
import { receive } from "../receive.ts";

interface Options extends MonitorOptions {
  erase?: boolean;
  force?: boolean;
}

/** A clock that is off by less may only seem so, over a slow link. */
const NOTABLE_SECONDS = 2;
const WAS_FULL = "warning: the log was full, so the board has refused readings";

/** Adds to an error what has become of the log. */
function saying(outcome: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof MotepackError)) throw error;
    throw new MotepackError(error.kind, error.problem, `${outcome} ${error.advice ?? ""}`.trim());
  };
}

function remarksOn(contents: LogContents, { unfinished, hasUndated }: LoggedPackets): string[] {
  const { records, wasFull, lastFile, freeBytes, boardTime, realTime } = contents;
  const lead = boardTime - realTime;
  const isOff = boardTime >= EARLIEST_DATE && Math.abs(lead) > NOTABLE_SECONDS;
  return [
    !records.length && "the board's log is empty",
    wasFull && WAS_FULL,
    !lastFile &&
      freeBytes < 2 * SPARE_BYTES &&
      "warning: the board's storage is too full for a log of any length",
    unfinished && `note: a power cut left ${plural(unfinished, "record")} unfinished`,
    hasUndated &&
      "warning: some readings have no time, since the board's clock was not set. meta.clock is what it read, in seconds.",
    isOff &&
      `note: the board's clock was ${Math.round(Math.abs(lead))} s ${lead > 0 ? "fast" : "slow"}, and the latest times may be off by as much`,
  ].filter((remark) => typeof remark === "string");
}

/** Prints a log, sets the clock and erases as the options say. Gives the exit code. */
export async function pull(log: BoardLog, layout: Layout, options: Options, output: Output): Promise<number> {
  const contents = await log
    .read(!!options.erase, (share) => output.status(`pulling: ${Math.floor(100 * share)}%`))
    .catch(saying("Nothing was erased."));
  const packets = new LoggedPackets(contents, layout);
  if (packets.hasUndated && options.format === "influx")
    throw failedError(
      "some readings have no time, and InfluxDB would give them a false one",
      "Nothing was erased. Pull this log with --format csv or jsonl.",
    );
  let isWhole = false;
  const code = await receive(options, output, { isFile: true, layout }, async (receiver) => {
    receiver.pipeline.sinks.unshift(packets.undating);
    const feed = packets.feed(receiver.open({ layout }));
    while (!receiver.signal.aborted && !feed.next().done) await receiver.flush();
    isWhole = !receiver.signal.aborted;
  });
  if (!isWhole || output.closed || output.isAbandoned)
    throw failedError("the log was not written out to its end", "Nothing was erased.");
  for (const remark of remarksOn(contents, packets)) output.tell(remark);
  await log.setClock().catch(saying("All of the log was written out, and nothing was erased."));
  output.tell("set the board's clock");
  if (!options.erase || !contents.lastFile) return code;
  if (code && !options.force)
    throw failedError(
      "nothing was erased, since some of the log could not be decoded",
      "To erase it all the same, add --force.",
    );
  // The board's copy is about to go, so ours must be on the disk.
  if (fstatSync(1).isFile()) fsyncSync(1);
  const isFull = await log
    .erase(contents.lastFile)
    .catch(
      saying("All of the log was written out. It may not be erased, so the next pull may repeat readings."),
    );
  if (isFull && !contents.wasFull) output.tell(WAS_FULL);
  output.tell("erased what was written out");
  await log
    .compact()
    .catch(saying("The log is erased, but its room may not be free until the next flash or --erase."));
  return code;
}

export async function run(options: Options, output: Output): Promise<number> {
  if (options.force && !options.erase) throw usageError("--force is for erasing", "Add --erase.");
  const { layout } = readSchema(options.schema ?? DEFAULT_SCHEMA);
  const board = boardHere(options);
  if (board?.family === "arduino")
    throw usageError(
      `pull reads the log of an Espruino, and ${board.title} is not one`,
      "For a log on an SD card, give its file to motepack decode.",
    );
  const port = await onePortOf(options);
  output.status(`connecting to ${port}`);
  const link =
    port === SIMULATOR
      ? (await simulate(".", options, output)).link
      : await openLink(port, await baudOf(options, output), undefined, linesOf(options));
  try {
    return await pull(new BoardLog(new BoardConsole(link)), layout, options, output);
  } finally {
    await link.close();
  }
}
