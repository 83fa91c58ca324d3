import { decodeBase64, isBase64Byte } from "./base64.ts";
import { CHECK_BYTES } from "./body.ts";
import { LONGEST_FRAME, NEWLINE, XOFF, XON, type Splitter, type SplitterEvents } from "./splitter.ts";

const TILDE = 0x7e;
const SHORTEST_FRAME = 8;

/** Damage changes a few bytes of a frame. Prose after a tilde has spaces and punctuation all through. */
function resemblesFrame(bytes: Uint8Array): boolean {
  const otherBytes = bytes.reduce((count, byte) => count + Number(!isBase64Byte(byte)), 0);
  const isPath = bytes[0] === 0x2f && bytes.includes(0x2e);
  return bytes.length >= SHORTEST_FRAME - 1 && otherBytes <= 1 && !isPath;
}

/** `~`, base64, newline. A frame is what follows the last tilde of a line. */
export class TextSplitter implements Splitter {
  position = 1;
  private readonly line = new Uint8Array(2 * LONGEST_FRAME);
  private readonly body = new Uint8Array(2 * LONGEST_FRAME);
  private length = 0;
  private tilde = -1;

  constructor(private readonly events: SplitterEvents) {}

  push(chunk: Uint8Array): void {
    const { line } = this;
    for (let i = 0; i < chunk.length; i++) {
      let byte = chunk[i]!;
      // Nearly all bytes need only be copied.
      let { length } = this;
      const end = Math.min(chunk.length - 1, i + line.length - 1 - length);
      for (; i < end && byte > XOFF && byte !== TILDE; byte = chunk[++i]!) line[length++] = byte;
      this.length = length;
      if (byte === NEWLINE) this.finishLine(false);
      else if (byte !== XON && byte !== XOFF) {
        if (byte === TILDE) this.tilde = this.length;
        line[this.length++] = byte;
        if (this.length === line.length) this.release(this.tilde < LONGEST_FRAME ? this.length : this.tilde);
      }
    }
  }

  idle(): void {
    if (this.tilde < 0) this.release(this.length);
  }

  end(): void {
    this.finishLine(true);
  }

  /** Lets the start of the line go, as text. */
  private release(count: number): void {
    if (count) this.events.text(this.line.subarray(0, count));
    this.line.copyWithin(0, count, this.length);
    this.length -= count;
    this.tilde = Math.max(-1, this.tilde - count);
  }

  private finishLine(isCut: boolean): void {
    const { line, tilde, events } = this;
    let end = this.length;
    while (end > 0 && (line[end - 1] === 0x0d || line[end - 1] === 0x20 || line[end - 1] === 0x09)) end--;
    const length = tilde < 0 ? -1 : decodeBase64(line, tilde + 1, end, this.body);
    // A frame that the stream's end cut short can still be valid base64.
    if (length >= CHECK_BYTES && (!isCut || events.checks(this.body, length))) {
      const before = tilde > 0 ? this.reportRemains(line.subarray(0, tilde)) : undefined;
      events.body(this.body, length, before);
    } else {
      const text = this.reportRemains(line.subarray(0, end));
      if (text) events.text(text);
    }
    this.length = 0;
    this.tilde = -1;
    this.position++;
  }

  /** Reports the broken frames that end some text, and gives back the text before them. */
  private reportRemains(bytes: Uint8Array): Uint8Array | undefined {
    let text = bytes;
    for (let at = text.lastIndexOf(TILDE); at >= 0 && resemblesFrame(text.subarray(at + 1));) {
      this.events.broken(text.subarray(at));
      text = text.subarray(0, at);
      at = text.lastIndexOf(TILDE);
    }
    return text.length ? text : undefined;
  }
}
