import { failedError } from "../../base/errors.ts";
import { consoleLine } from "../../framing/console-text.ts";
import type { Progress } from "../family.ts";
import { QUIETLY, type BoardConsole } from "./console.ts";
import { MARKER } from "./recover.ts";

const POLL_WAITS_MS = [1000, 6000];
const SETTLE_MS = 200;
const CAUSE_MS = 1000;
/** Most programs do their work in a timer. This is time enough for one of two seconds to run once. */
const FIRST_FRAME_MS = 2500;

// The answer to a poll is an escape sequence, so that one that comes late shows in no terminal.
const POLL = `${QUIETLY}print("\\x1b["+ +!global.${MARKER}+"z")\n`;
/* eslint-disable no-control-regex */
const STARTED = /\x1b\[1z/;
const POLL_ANSWERS = /\x1b\[[01]z\r?\n/g;
/* eslint-enable no-control-regex */
const FRAME = /~[\w+/]{6}|\0/;

const EXCEPTION = /(?:^|[\r\n>]|\[J)(Uncaught [^\r\n]*)[\r\n]/;
/** LOW_MEMORY alone is only a warning. */
const NO_MEMORY = /OUT OF MEMORY +at |New interpreter error: \S*\bMEMORY\b[,\r\n]/;
/** With no Ctrl-C and no exception, this too is a lack of memory: small builds may say no more. */
const INTERRUPTED = /Execution Interrupted( during event processing\.)?\r?\n/;
const NO_STACK = /Too much recursion|Insufficient stack/;
export const FAULT = new RegExp([EXCEPTION, NO_MEMORY, INTERRUPTED].map(({ source }) => source).join("|"));
export const OUT_OF_MEMORY = "it ran out of memory";

/** What the board has said went wrong. */
export function faultIn(console: BoardConsole): string | undefined {
  if (console.find(NO_MEMORY)) return OUT_OF_MEMORY;
  const exception = console.find(EXCEPTION)?.[1];
  if (exception) return consoleLine(Buffer.from(exception, "latin1"));
  return console.find(INTERRUPTED) && OUT_OF_MEMORY;
}

function adviceOn(fault: string): string {
  if (fault === OUT_OF_MEMORY)
    return "Keep less in RAM (a typed array is far smaller than a plain one), and flash again.";
  return NO_STACK.test(fault)
    ? "Nest fewer calls and brackets: work out each value in a statement of its own. Then flash again."
    : "Correct it, and flash again.";
}

/** Runs `command`, which must end with the marker gone. What the code has printed stays to be read. */
export async function start(console: BoardConsole, command: string, progress: Progress): Promise<void> {
  console.forget();
  await console.write(`${QUIETLY}${command}\n`);
  const isDecided = (): boolean => !!(console.find(STARTED) ?? console.find(FAULT));
  await console.until(isDecided, SETTLE_MS);
  // Few polls: a board that never yields keeps them all, and a full input buffer would shut Ctrl-C out.
  for (const wait of POLL_WAITS_MS) {
    if (isDecided()) break;
    await console.write(POLL);
    await console.until(isDecided, wait);
  }
  // A program that has started is free to sleep or to end the link.
  if (console.find(STARTED))
    await console
      .until(() => console.find(FRAME) ?? console.find(FAULT), FIRST_FRAME_MS)
      .catch(() => undefined);
  // In a timer, the cause comes a line after the interruption.
  if (console.find(INTERRUPTED))
    await console.until(() => console.find(EXCEPTION) ?? console.find(NO_MEMORY), CAUSE_MS);
  const fault = faultIn(console);
  if (fault) {
    throw failedError(`the code is on the board, but failed at its start: ${fault}`, adviceOn(fault));
  }
  if (!console.find(STARTED)) {
    if (!console.find(FRAME)) {
      throw failedError(
        "the code is on the board, but the board has not answered since it started",
        "Look for a loop that never ends, or code that moves the console or changes its baud rate.",
      );
    }
    progress.tell(
      "warning: the board sends frames but does not answer: its code never yields. Send from setInterval instead of an endless loop, so that the console has time to answer.",
    );
  } else if (!console.find(FRAME)) {
    progress.tell(
      `note: no reading came over this link in the first ${FIRST_FRAME_MS / 1000} s. An error after that shows only in a monitor.`,
    );
  }
  console.release(console.heard.replace(POLL_ANSWERS, ""));
}
