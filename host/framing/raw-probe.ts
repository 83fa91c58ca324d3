import { failedError, MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { compileMessage, type CompiledMessage } from "../codec/compile.ts";
import { PayloadReader } from "../codec/read.ts";
import { bytesFor, type Layout, type Message } from "../schema/layout.ts";
import { hasCheck, rawMessages } from "../schema/raw-line.ts";

/** What stands at one offset of a raw line. `unsure` and `unfinished` need more bytes: for the constants, or after them. */
export type Finding =
  { kind: "noise" } | { kind: "unsure" } | { kind: "unfinished" | "bad"; message: Message } | WholeFrame;

export interface WholeFrame {
  kind: "whole";
  message: Message;
  length: number;
  isChecked: boolean;
}

interface Candidate {
  compiled: CompiledMessage;
  mostBytes: number;
  isChecked: boolean;
}

const NOISE: Finding = { kind: "noise" };
const UNSURE: Finding = { kind: "unsure" };

function mostBytesOf(message: Message): number {
  return Math.min(bytesFor(message.maxBits), LIMITS.rawFrameBytes);
}

/** Undefined if the constants hold as far as the bytes go, but go further. */
function hasConstants({ signature }: Message, bytes: Uint8Array, at: number): boolean | undefined {
  let isReached = true;
  for (let i = 0; i < signature.length; i++) {
    const { index, mask, value } = signature[i]!;
    if (at + index >= bytes.length) isReached = false;
    else if ((bytes[at + index]! & mask) !== value) return false;
  }
  return isReached || undefined;
}

function unpacks(compiled: CompiledMessage, bytes: Uint8Array): boolean {
  compiled.isShort = false;
  try {
    return !!compiled.unpack(bytes);
  } catch (error) {
    // Only where compiling is forbidden does a bad packet throw.
    if (!(error instanceof MotepackError)) throw error;
    compiled.isShort = error.kind === "short";
    return false;
  }
}

/** Tries a schema's messages at an offset. No two have the same constants, so at most one is there. */
export class RawProbe {
  readonly longestFrame: number;
  private readonly byFirstByte: Candidate[][];

  constructor(layout: Layout) {
    const messages = rawMessages(layout);
    const candidates = messages.map((message) => ({
      compiled: compileMessage(message),
      mostBytes: mostBytesOf(message),
      isChecked: hasCheck(message),
    }));
    this.longestFrame = Math.max(...messages.map(mostBytesOf));
    this.byFirstByte = Array.from({ length: 256 }, (_, byte) =>
      candidates.filter(({ compiled }) => hasConstants(compiled.message, Uint8Array.of(byte), 0) !== false),
    );
  }

  at(bytes: Uint8Array, at: number): Finding {
    if (at >= bytes.length) return UNSURE;
    let finding = NOISE;
    for (const { compiled, mostBytes, isChecked } of this.byFirstByte[bytes[at]!]!) {
      const { message } = compiled;
      const isThere = hasConstants(message, bytes, at);
      if (isThere === undefined) finding = UNSURE;
      if (!isThere) continue;
      if (unpacks(compiled, bytes.subarray(at, at + mostBytes)))
        return { kind: "whole", message, length: compiled.consumed, isChecked };
      return { kind: compiled.isShort && bytes.length - at < mostBytes ? "unfinished" : "bad", message };
    }
    return finding;
  }
}

interface Diagnosis {
  problem: string;
  length: number;
  /** Set for a frame that is sound but for the byte order that the schema gives its check. */
  cure?: string;
}

/** Reads a frame that is not whole, slowly, for the words on what is wrong and for the bytes that it claims. */
export function diagnose(message: Message, bytes: Uint8Array): Diagnosis {
  const frame = bytes.subarray(0, mostBytesOf(message));
  const reader = new PayloadReader(message, frame);
  try {
    reader.read();
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
    const length = Math.max(bytesFor(reader.bits.position), bytesFor(message.minBits));
    const problem = error.problem.replace(/^the packet/, "a frame");
    if (reader.hasSwappedCheck) return { problem, length, cure: error.advice };
    if (error.kind !== "short") return { problem, length };
    const overLimit = `a frame of ${message.name} claims more than the limit of ${LIMITS.rawFrameBytes} bytes`;
    return frame.length < LIMITS.rawFrameBytes
      ? { problem, length: frame.length }
      : { problem: overLimit, length };
  }
  throw failedError(`the two decoders disagree on ${message.name}`, "Please report this as a bug.");
}
