import { FRAMINGS } from "../../framing/frame.ts";
import { FrameReader } from "../../framing/frame-reader.ts";
import { hintOnParity } from "../parity-hint.ts";
import { XOFF, XON } from "../../framing/splitter.ts";
import { isSealed, type Layout, type SealedFraming } from "../../schema/layout.ts";

const PATIENCE_MS = 2000;
const TEXT_PATIENCE_MS = 15_000;
const FEWEST_BYTES = 24;
/** At the wrong speed, far more than this share of the bytes is no text. */
const NOISE_SHARE = 0.15;

/** Watches a line that has not given a frame yet, and says once what is likely to be wrong. */
export class NoiseWatch {
  private readonly otherFramings: FrameReader[];
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly seen = { bytes: 0, noise: 0 };
  private readonly values = new Set<number>();
  private isOver = false;

  constructor(
    private readonly layout: Layout,
    private readonly baud: number | undefined,
    private readonly say: (text: string) => void,
    private readonly hasPatterns = false,
  ) {
    const others = (Object.keys(FRAMINGS) as SealedFraming[]).filter(
      (framing) => framing !== layout.serial && layout.messages.length,
    );
    this.otherFramings = others.map((other) => {
      const found = (): void =>
        this.conclude(
          `the framing looks wrong: the board sends ${other} frames, and the schema has serial: ${layout.serial}\n  Set serial: ${other} in the schema, or flash the board again.`,
        );
      const events = { payload: found, foreign: found, text: () => undefined, damaged: () => undefined };
      return new FrameReader(layout, events, other);
    });
  }

  push(chunk: Uint8Array): void {
    if (this.isOver) return;
    if (!this.timers.length) {
      this.timers.push(
        setInterval(() => this.judge(), PATIENCE_MS),
        setTimeout(() => this.seen.noise || this.conclude(this.hintOnText()), TEXT_PATIENCE_MS),
      );
    }
    this.seen.bytes += chunk.length;
    this.seen.noise += chunk.filter(
      (byte) => byte > 126 || (byte < 32 && ![9, 10, 13, 27, XON, XOFF].includes(byte)),
    ).length;
    for (const byte of chunk) this.values.add(byte);
    for (const reader of this.otherFramings) reader.push(chunk);
  }

  stop(): void {
    this.isOver = true;
    this.timers.forEach(clearTimeout);
  }

  private hintOnText(): string {
    if (this.hasPatterns)
      return "the board prints text, but no line has matched --line\n  A pattern must match a whole line. Save some lines in a file, and motepack decode suggests one.";
    if (!this.layout.messages.length)
      return 'the board prints text, but no line of values has come twice\n  Have it print lines such as temp:21.5,hum:40, or name the values in its lines, as in --line "T is {temp:number}".';
    if (!isSealed(this.layout.serial))
      return "the line carries text, but no frame of this schema\n  Check that the device is set to send its binary messages.";
    return 'the board prints text, but has sent no frame\n  Check that its code calls a send function, which sends nothing if a value is null or NaN and its field is not optional. To read numbers that it prints, add --values. To read bytes that it prints, describe its lines, as in --line "RX {hex}".';
  }

  private judge(): void {
    if (this.seen.bytes < FEWEST_BYTES || this.seen.noise < NOISE_SHARE * this.seen.bytes) return;
    const advice = this.baud
      ? `Try --baud ${this.baud === 9600 ? 115200 : 9600} in place of ${this.baud}`
      : "Check the speed of any serial bridge";
    const hint = hintOnParity(this.values);
    if (hint) return this.conclude(hint);
    if (!isSealed(this.layout.serial))
      return this.conclude(
        `bytes arrive, but no whole frame of this schema\n  Check that the schema is for this very model, since a maker's other models send other frames. If it is, the speed may be wrong. ${advice}.`,
      );
    this.conclude(
      `only noise arrives: the baud rate or the framing looks wrong\n  ${advice}, and check that serial: in the schema names the framing that the board sends. A sketch that gives a struct to Serial.write must give it to motepack_relay.`,
    );
  }

  private conclude(text: string): void {
    if (!this.isOver) this.say(text);
    this.stop();
  }
}
