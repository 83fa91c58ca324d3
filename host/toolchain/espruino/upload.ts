import { crc32 } from "../../base/crc32.ts";
import { failedError, type MotepackError } from "../../base/errors.ts";
import { schemeOf } from "../../links/schemes.ts";
import type { Progress } from "../family.ts";
import type { BoardConsole } from "./console.ts";
import { BOOT_CODE, RAM, WATCH_APP, type Destination } from "./destinations.ts";
import { EspruinoTools } from "./espruino-tools.ts";
import { resetBoard } from "./recover.ts";
import { FAULT, faultIn, OUT_OF_MEMORY, start } from "./start.ts";

export interface UploadOptions {
  version: string;
  /** Run it from RAM, and leave what is saved alone. */
  ram: boolean;
  /** Free the room of erased files, which a logger never does by itself. */
  compacts?: boolean;
  progress: Progress;
}

const PIECE_BYTES = 512;
/** A line is held in variables, and a micro:bit v1 has 350. */
const SMALL_PIECE_BYTES = 64;
/** A write may first have to compact the whole of Storage. */
const ANSWER_MS = 20_000;
const COMPACT_MS = 100_000;
const DISCARD_MS = 1000;
const SUM_MS_PER_BYTE = 20;
/** A prime, small enough that the sum stays within 31 bits. */
const SUM_MODULUS = 33554393;

const FREE_STORAGE =
  'If its storage is full, free some with require("Storage").erase(name). Then flash again.';
/** Nor is eraseAll a cure: 2v29 erases only the first of a micro:bit v1's four pages. */
const FREE_SMALL_STORAGE =
  "A small build of Espruino never reuses the storage of old code. Install Espruino on the board again, or give --ram.";

const checkLink = ({ link }: BoardConsole): string =>
  `Check ${schemeOf(link.name).suspects}. Then flash again.`;

/** The board answers each line before it gets the next, so no more than a line waits in a slow link. */
class Transfer {
  readonly tools: EspruinoTools;
  /** A build that saves on flash, which has no E.CRC32 and little of anything else. */
  isSmall = false;

  constructor(
    private readonly console: BoardConsole,
    version: string,
  ) {
    this.tools = new EspruinoTools(version);
  }

  /** Runs the statements, and gives the `values` after them. */
  async run(statements: string, values = "0", extraMs = 0): Promise<string[]> {
    const send = (line: string): Promise<void> => this.tools.send(line, (block) => this.console.write(block));
    this.console.forget();
    const answer = await this.console.ask(values, ANSWER_MS + extraMs, {
      after: statements,
      unless: FAULT,
      send,
    });
    if (!answer) throw this.failure();
    return answer;
  }

  private failure(): MotepackError {
    const fault = faultIn(this.console);
    return fault
      ? failedError(`the upload failed on the board: ${fault}`, this.adviceOn(fault))
      : failedError("the upload failed: the board stopped answering", checkLink(this.console));
  }

  private adviceOn(fault: string): string {
    if (fault === OUT_OF_MEMORY)
      return "Make the program smaller, or leave out --ram: saved code takes no RAM.";
    // The statements are sound, so these mean that one was garbled on its way.
    if (/SyntaxError|ReferenceError/.test(fault)) return checkLink(this.console);
    return this.isSmall ? FREE_SMALL_STORAGE : FREE_STORAGE;
  }

  async write(code: string, to: Destination, progress: Progress): Promise<void> {
    const pieceBytes = this.isSmall ? SMALL_PIECE_BYTES : PIECE_BYTES;
    for (let at = 0; at < code.length; at += pieceBytes) {
      progress.status(`uploading: ${Math.floor((100 * at) / code.length)}%`);
      await this.run(to.write(this.tools.quote(code.slice(at, at + pieceBytes)), at, code.length));
    }
  }

  /** A loop over the bytes is slow, so only a board that lacks E.CRC32 gets one, in steps that take little stack. */
  async verify(code: string, { stored }: Destination): Promise<void> {
    const hasCrc = !this.isSmall;
    const bytes = Buffer.from(code, "latin1");
    const expected = hasCrc ? crc32(bytes) : bytes.reduce((sum, byte) => (sum * 31 + byte) % SUM_MODULUS, 0);
    const check = hasCrc
      ? "$h=E.CRC32($s)>>>0;"
      : `for($h=$i=0;$i<$s.length;$i++){$h*=31;$h+=$s.charCodeAt($i);$h%=${SUM_MODULUS}}`;
    const sumMs = hasCrc ? 0 : SUM_MS_PER_BYTE * code.length;
    const [length, sum] = await this.run(`$s=${stored}||"";${check}`, "$s.length,$h", sumMs);
    await this.run("delete $s;delete $h;delete global.$i;");
    if (Number(length) === code.length && Number(sum) === expected) return;
    throw failedError(
      `the upload failed its check: the board holds ${Number(length)} bytes that are not the ${code.length} sent`,
      checkLink(this.console),
    );
  }
}

/** Writes the firmware, checks it on the board, starts it, and says where it went. Its output stays to be read. */
export async function upload(
  console: BoardConsole,
  minified: string,
  options: UploadOptions,
): Promise<string> {
  const transfer = new Transfer(console, options.version);
  await resetBoard(console);
  // The board is asked, not looked up, so that one without a file of its own is treated rightly too.
  const features = await transfer.run(await transfer.tools.setClock(), "!!E.CRC32,!!global.Bangle");
  const [hasCrc, isWatch] = features.map((word) => word === "true") as [boolean, boolean];
  transfer.isSmall = !hasCrc;
  const saved = isWatch ? WATCH_APP : BOOT_CODE;
  const destination = options.ram ? RAM : saved;
  const code = transfer.tools.tokenise(minified + destination.ending) || ";";

  for (const statement of destination.prepare) await transfer.run(statement);
  try {
    await transfer.write(code, destination, options.progress);
    await transfer.verify(code, destination);
  } catch (error) {
    // The link may be gone, and the first fault is the one to report.
    await console.ask("0", DISCARD_MS, { after: destination.discard }).catch(() => undefined);
    throw error;
  }
  for (const statement of destination.finish) await transfer.run(statement);
  if (options.compacts && !options.ram) await transfer.run('require("Storage").compact();', "0", COMPACT_MS);
  await start(console, destination.start, options.progress);
  return destination.outcome;
}
