import { setTimeout as sleep } from "node:timers/promises";
import { consoleLine } from "../../framing/console-text.ts";
import { crc32 } from "../../schema/crc32.ts";
import { MotepackError } from "../../schema/errors.ts";
import type { Progress } from "../family.ts";
import { QUIETLY } from "./console.ts";
import type { BoardConsole } from "./console.ts";
import { EspruinoTools } from "./espruino-tools.ts";

export interface UploadOptions {
  version: string;
  /** Run it from RAM, and leave what is saved alone. */
  ram: boolean;
  isSmall: boolean;
  progress: Progress;
}

/** A global that holds the code on its way to RAM, and whose going shows that the new code has run. */
const HOLDER = "$motepack";
const SAVED = 'require("Storage").read(".bootcde")';
const RAM_CHUNK = 256;
const ANSWER_MS = 5000;
const RESET_POLLS = 20;
const START_PATIENCE_MS = [1000, 6000];
const POLL_MS = 400;
const SETTLE_MS = 200;

// The answer to a poll is an escape sequence, so that one that comes late shows in no terminal.
/* eslint-disable no-control-regex */
const STARTED = /\x1b\[1z/;
const POLL_ANSWERS = /\x1b\[[01]z\r?\n/g;
/* eslint-enable no-control-regex */
const EXCEPTION = /(?:^|[\r\n>]|\[J)(Uncaught [^\r\n]*)[\r\n]/;

function exceptionIn(console: BoardConsole): string | undefined {
  const found = EXCEPTION.exec(console.heard)?.[1];
  return found && consoleLine(Buffer.from(found, "latin1"));
}

async function stopRunningCode(console: BoardConsole): Promise<void> {
  await console.write(`${QUIETLY}global.${HOLDER}=1;reset()\n`);
  for (let tries = 0; tries < RESET_POLLS; tries++) {
    const [isReset] = ((await console.ask(`[!global.${HOLDER}]`, POLL_MS)) ?? []) as unknown[];
    if (isReset) return console.forget();
    await sleep(SETTLE_MS / 2);
  }
  throw new MotepackError(
    "failed",
    "the board did not come back from reset()",
    "Power it off and on, and try again.",
  );
}

/** Small boards lack E.CRC32, and a loop over the bytes is slow, so only they get the loop. */
async function verify(console: BoardConsole, stored: string, code: string, isSmall: boolean): Promise<void> {
  const bytes = Buffer.from(code, "latin1");
  const expected = isSmall ? bytes.reduce((sum, byte) => (sum * 31 + byte) % 33554393, 0) : crc32(bytes);
  const check = isSmall
    ? "for(var i=0,h=0;i<s.length;)h=(h*31+s.charCodeAt(i++))%33554393"
    : "var h=E.CRC32(s)>>>0";
  const question = `(function(s){${check};return[s.length,h]})(${stored}||"")`;
  const answer = await console.ask(question, ANSWER_MS + (isSmall ? 10 * code.length : 0));
  if (String(answer) === String([code.length, expected])) return;
  const exception = exceptionIn(console);
  const held = Array.isArray(answer)
    ? `${answer[0]} bytes that are not the ${code.length} sent`
    : "no answer";
  throw new MotepackError(
    "failed",
    `the upload failed its check: the board gave ${exception ?? held}`,
    exception
      ? 'If its storage is full, free some with require("Storage").erase(name). Then flash again.'
      : "Check the cable and --baud, and flash again.",
  );
}

async function start(console: BoardConsole, command: string, options: UploadOptions): Promise<void> {
  console.forget();
  await console.write(`${QUIETLY}${command}\n`);
  const poll = `${QUIETLY}print("\\x1b["+ +!global.${HOLDER}+"z")\n`;
  let started: unknown;
  // Few polls: a board that never yields keeps them all, and a full input buffer would shut Ctrl-C out.
  for (const patience of START_PATIENCE_MS) {
    if (started || (await console.waitFor(EXCEPTION, SETTLE_MS))) break;
    await console.write(poll);
    started = await console.waitFor(STARTED, patience);
  }
  const exception = exceptionIn(console);
  if (exception) {
    throw new MotepackError(
      "failed",
      `the code is on the board, but failed at its start: ${exception}`,
      "Correct it, and flash again.",
    );
  }
  if (started) return;
  if (!/~[\w+/]{6}|\0/.test(console.heard)) {
    const advice =
      "Look for a loop that never ends, or code that moves the console or changes its baud rate.";
    throw new MotepackError(
      "failed",
      "the code is on the board, but the board has not answered since it started",
      advice,
    );
  }
  options.progress.tell(
    "warning: the board sends frames but does not answer: its code never yields. setInterval would leave it time.",
  );
}

/** Writes the firmware, checks it on the board, and starts it. What it has printed stays to be read. */
export async function upload(console: BoardConsole, minified: string, options: UploadOptions): Promise<void> {
  const tools = new EspruinoTools(options.version);
  const code = tools.tokenise(minified) || ";";
  await stopRunningCode(console);

  let input: string;
  if (options.ram) {
    const chunks = code.match(new RegExp(`.{1,${RAM_CHUNK}}`, "gs"))!;
    const appends = chunks.map((chunk) => `${HOLDER}+=${tools.quote(chunk)};`);
    input = await tools.consoleInput([`global.${HOLDER}="";`, ...appends].join("\n"), false);
  } else {
    // An image from save() would be loaded too, and .bootrst runs in place of the code or beside it.
    const erase = ['".varimg"', '".bootrst"'].map((file) => `require("Storage").erase(${file});`).join("");
    input = `${QUIETLY}${erase}global.${HOLDER}=1\n${await tools.consoleInput(code, true)}`;
  }
  let sent = 0;
  await tools.send(input, async (block) => {
    await console.write(block);
    options.progress.status(`uploading: ${Math.floor((100 * (sent += block.length)) / input.length)}%`);
  });
  await verify(console, options.ram ? `global.${HOLDER}` : SAVED, code, options.isSmall);

  const run = `eval(${HOLDER});delete global.${HOLDER};E.emit("init");global.onInit&&onInit()`;
  await start(console, options.ram ? run : "load()", options);
  console.release(console.heard.replace(POLL_ANSWERS, ""));
}
