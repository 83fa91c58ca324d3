import { CHECK_BYTES } from "./body.ts";
import { decodeCobs } from "./cobs.ts";
import { LONGEST_FRAME, NEWLINE, XOFF, XON, type Splitter, type SplitterEvents } from "./splitter.ts";

/** Each doubtful byte doubles the ways to read a frame, and so the odds of a wrong one passing. */
const MOST_DOUBTFUL_BYTES = 6;

function isFlowControl(byte: number): boolean {
  return byte === XON || byte === XOFF;
}

function isControl(byte: number): boolean {
  return byte < 0x20 && ![0x08, 0x09, NEWLINE, 0x0d, 0x1b, XON, XOFF].includes(byte);
}

/** Espruino's ACK or NAK to a command, in text that starts as the cursor moves back over that command. */
function isAnswer(bytes: Uint8Array, at: number): boolean {
  return (bytes[at] === 0x06 || bytes[at] === 0x15) && (bytes[0] === 0x1b || bytes[0] === 0x08);
}

function isText(bytes: Uint8Array): boolean {
  return (
    !bytes.some((byte, at) => isControl(byte) && !isAnswer(bytes, at)) &&
    !new TextDecoder().decode(bytes).includes("\uFFFD")
  );
}

/** `00`, COBS, `00`. Whatever lies between two zeros is tried as a frame, and is text if it is none. */
export class CobsSplitter implements Splitter {
  position = 0;
  private readonly run = new Uint8Array(LONGEST_FRAME);
  private readonly body = new Uint8Array(LONGEST_FRAME);
  private length = 0;
  /** The run's text up to here has been shown. It is kept, since it may yet turn out to be a frame. */
  private shown = 0;
  private afterFrame = true;

  constructor(private readonly events: SplitterEvents) {}

  push(chunk: Uint8Array): void {
    for (let i = 0; i < chunk.length; i++, this.position++) {
      const byte = chunk[i]!;
      if (byte === 0) {
        this.finishRun();
        continue;
      }
      this.run[this.length++] = byte;
      if (this.length === this.run.length) this.dropRun();
      else if (byte === NEWLINE && this.afterFrame) this.showText(this.length);
    }
  }

  idle(): void {
    if (this.length > this.shown && isText(this.run.subarray(this.shown, this.length)))
      this.showText(this.length);
  }

  end(): void {
    if (!this.afterFrame && !isText(this.run.subarray(0, this.length))) this.reportBroken();
    this.dropRun();
    this.afterFrame = true;
  }

  private finishRun(): void {
    const wasOpened = !this.afterFrame;
    this.afterFrame = this.length > 0 && this.takeFrame(wasOpened);
    if (!this.afterFrame) this.showText(this.length);
    this.length = this.shown = 0;
  }

  /** True if the run was a frame, whole or not. */
  private takeFrame(wasOpened: boolean): boolean {
    let length = decodeCobs(this.run, this.length, this.body);
    if (length < CHECK_BYTES || !this.events.checks(this.body, length)) {
      const repaired = this.withoutFlowControl();
      if (repaired < 0 && (!wasOpened || isText(this.run.subarray(0, this.length)))) return false;
      length = repaired < 0 ? decodeCobs(this.run, this.length, this.body) : repaired;
    }
    if (length >= CHECK_BYTES) this.events.body(this.body, length);
    else this.reportBroken();
    return true;
  }

  /** XON and XOFF can be the line's or the payload's: tries each choice, and gives the body's length. */
  private withoutFlowControl(): number {
    const run = this.run.subarray(0, this.length);
    const doubtful = run.reduce((count, byte) => count + Number(isFlowControl(byte)), 0);
    const choices = doubtful > MOST_DOUBTFUL_BYTES ? 1 : 2 ** doubtful - 1;
    for (let kept = 0; kept < choices; kept++) {
      let seen = 0;
      const bytes = run.filter((byte) => !isFlowControl(byte) || (kept >> seen++) & 1);
      const length = decodeCobs(bytes, bytes.length, this.body);
      if (length >= CHECK_BYTES && this.events.checks(this.body, length)) return length;
    }
    return -1;
  }

  private reportBroken(): void {
    this.events.broken(this.run.subarray(0, this.length));
    this.shown = this.length;
  }

  private dropRun(): void {
    this.showText(this.length);
    this.length = this.shown = 0;
  }

  private showText(end: number): void {
    while (this.shown < end) {
      const rest = this.run.subarray(this.shown, end);
      const line = rest.subarray(0, rest.indexOf(NEWLINE) + 1 || rest.length);
      this.events.text(line.filter((byte) => !isFlowControl(byte)));
      this.shown += line.length;
    }
  }
}
