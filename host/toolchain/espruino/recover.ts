import { failedError, type MotepackError } from "../../base/errors.ts";
import { ENQUIRY, GREETING, QUIETLY, type BoardConsole } from "./console.ts";

// What a person does with a board in trouble: Ctrl-C if it takes no input, and reset() if it takes input but cannot answer.

/** A global whose going shows that the board has restarted. */
export const MARKER = "$motepack";

const CTRL_C = "\x03";
const ANSWER_MS = 2000;
const GREETING_MS = 500;
/** On a slow link, the debugger's prompt waits behind the program's output. */
const BREAK_MS = 2000;
const RESET_MS = 2000;
const RESET_TRIES = 3;
/** Each Ctrl-C stops one timer that never yields, and a program may have several. */
const MOST_REMEDIES = 5;

const DEBUGGER = /debug>/;
/** The debugger takes a question for its own print command, and shows the last value. */
const DEBUGGERS_ANSWER = /=">>"\r?\n/;
/** With no memory left, every line is "interrupted". Firmware too old to greet gives an error's place so. */
const CANNOT_RUN = /Execution Interrupted\r?\n| at line \d+ col \d+/;
const ONLY_ESPRUINO = /Execution Interrupted|New interpreter error|\^\r\ndebug>|=">>"\r\n/;
const BANNER = /\dv\d+\S* (\(c\)|Copyright)/;
const LOCKED = /Invalid password\r?\npassword>/;

/** The program may have a reset of its own. */
const UNHIDE_RESET = `${QUIETLY}delete global.reset\n`;

/** True if the board showed its banner. */
async function reset(console: BoardConsole, linesBefore = ""): Promise<boolean> {
  console.forget();
  await console.write(`${linesBefore}${QUIETLY}reset()\n`);
  return !!(await console.waitFor(BANNER, RESET_MS));
}

/** Clears a half-typed line, or stops code. Where the first Ctrl-C opens the debugger, a second leaves it. */
async function breakIn(console: BoardConsole): Promise<void> {
  const before = console.heard.length;
  const said = (pattern: RegExp): boolean => pattern.test(console.heard.slice(before));
  await console.write(CTRL_C);
  await console.until(() => said(DEBUGGER) || said(ONLY_ESPRUINO), BREAK_MS);
  if (!said(DEBUGGER)) return;
  await console.write(CTRL_C);
  await console.until(() => said(/Execution Interrupted/), BREAK_MS);
}

/** True if the console would run a reset(), though it did not answer. The debugger would not. */
async function isListening(console: BoardConsole, since: number): Promise<boolean> {
  if (DEBUGGERS_ANSWER.test(console.heard.slice(since))) return false;
  if (CANNOT_RUN.test(console.heard.slice(since))) return true;
  const before = console.heard.length;
  await console.write(ENQUIRY);
  return console.until(() => GREETING.test(console.heard.slice(before)), GREETING_MS);
}

function stuck({ link }: BoardConsole): MotepackError {
  return failedError(
    `the Espruino on ${link.name} does not answer, even after Ctrl-C and reset()`,
    "Power it on with its button held, which skips its saved code on most boards, and flash again.",
  );
}

/**
 * Asks until the board answers. A device that has not shown itself to be an Espruino gets two questions,
 * a Ctrl-E and a Ctrl-C, and then the answer is undefined.
 */
export async function askUntilAnswered(
  console: BoardConsole,
  values: string,
  isKnownEspruino: boolean,
): Promise<string[] | undefined> {
  let isEspruino = isKnownEspruino;
  for (let remedies = 0; ; remedies++) {
    const asked = console.heard.length;
    const answer = await console.ask(values, ANSWER_MS);
    if (answer) return answer;
    if (console.find(LOCKED)) {
      const advice = "Log in with a terminal, call E.setPassword() to remove the password, and flash again.";
      throw failedError(`the console on ${console.link.name} asks for a password`, advice);
    }
    isEspruino ||= !!console.find(ONLY_ESPRUINO);
    if (remedies && !isEspruino) return undefined;
    if (remedies === MOST_REMEDIES) throw stuck(console);
    const listens = await isListening(console, asked);
    isEspruino ||= listens;
    if (listens && (await reset(console, UNHIDE_RESET))) continue;
    await breakIn(console);
    // With not one variable free, any longer line blocks the input until the next Ctrl-C. So nothing comes between.
    if (listens) await reset(console);
  }
}

/** Stops the running code and frees its memory. What is saved stays. */
export async function resetBoard(console: BoardConsole): Promise<void> {
  await console.write(`${QUIETLY}${MARKER}=1\n`);
  for (let tries = 0; tries < RESET_TRIES; tries++) {
    await reset(console, UNHIDE_RESET);
    const [isReset] = (await askUntilAnswered(console, `!global.${MARKER}`, true)) ?? [];
    if (isReset === "true") return console.forget();
  }
  throw stuck(console);
}
