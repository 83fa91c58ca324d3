import type { Arithmetic } from "../../plan/arithmetic.ts";
import { bytesFor, type Message } from "../../schema/layout.ts";
import { PURE, type Script } from "./script.ts";

/** One buffer holds a message's payload and its check bytes, so a send allocates next to nothing. */
export class MessageBuffer {
  /** Bytes left empty ahead of a fixed payload, so that it ends on a word and its check bytes are one more. */
  readonly lead: number;
  readonly words: string;
  readonly bytes: string;
  /** The variable that holds the message's next count. */
  readonly counter?: string;
  private readonly name: string;
  private readonly size: number;

  /** A batch's reading starts at its first word, and has no check bytes. */
  constructor(
    private readonly script: Script,
    private readonly message: Message,
    isForBatch = false,
  ) {
    const hasCheck = message.fixed && !isForBatch;
    this.name = `${isForBatch ? "reading" : "message"}_${message.name}`;
    this.size = bytesFor(message.maxBits);
    this.lead = hasCheck ? -this.size & 3 : 0;
    this.words = script.declare(
      `words_${this.name}`,
      `${PURE} new Int32Array(${Math.ceil(this.size / 4) + Number(hasCheck)})`,
    );
    this.bytes = `bytes_${this.name}`;
    this.counter = message.counter && script.declare(`count_${message.name}`, "0");
  }

  /** The statement that uses up a count. */
  get countOn(): string {
    return this.counter
      ? `${this.counter} = (${this.counter} + 1) % ${2 ** this.message.counter!.word.bits};`
      : "";
  }

  /** Of a fixed payload: where its check bytes go, and what then holds both. */
  get checkWord(): string {
    return `${this.words}[${(this.lead + this.size) / 4}]`;
  }

  get body(): string {
    return this.lead
      ? this.view("body", this.lead)
      : this.script.declare(`body_${this.name}`, `${this.words}.buffer`);
  }

  /** An expression for the payload, which ends at `end`. Espruino takes a view of no bytes to mean all of them. */
  payload(end: Arithmetic): string {
    if (this.message.fixed) return this.view("payload", this.lead, this.size);
    const view = `new Uint8Array(${this.words}.buffer, 0, ${end})`;
    return this.message.minBits ? view : `(${end} ? ${view} : [])`;
  }

  /** A view that nothing uses would still cost its bytes. */
  declareBytesFor(code: string): string {
    if (code.includes(this.bytes)) this.view("bytes");
    return code;
  }

  private view(name: string, ...range: number[]): string {
    return this.script.declare(
      `${name}_${this.name}`,
      `${PURE} new Uint8Array(${[`${this.words}.buffer`, ...range].join(", ")})`,
    );
  }
}
