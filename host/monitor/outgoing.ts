import { MotepackError, usageError } from "../base/errors.ts";
import type { Encoder } from "../codec/encode.ts";
import { PayloadReader } from "../codec/read.ts";
import { makeFrame } from "../framing/frame.ts";
import { addressed, TO_NODE, type Address } from "../framing/gateway.ts";
import type { Command } from "../readings/command.ts";
import { isSealed, type Framing, type Layout, type Message } from "../schema/layout.ts";

/** A command, packed for a line. */
export interface Outgoing {
  message: Message;
  to?: Address;
  payload: Uint8Array;
  fingerprint: number;
  framing: Framing;
  /** Such as `level=20 (not 21)`, for each value that its field cannot hold as it was given. */
  rounded: string[];
}

function roundedIn(given: unknown, sent: unknown, path: string): string[] {
  if (given === undefined || given === null) return [];
  if (typeof sent === "number")
    return Math.abs(Number(given) - sent) > 0 ? [`${path}=${sent} (not ${String(given)})`] : [];
  if (typeof sent !== "object" || !sent) return [];
  return Object.entries(sent).flatMap(([key, value]) => {
    const inner = Array.isArray(sent) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
    return roundedIn((given as Record<string, unknown>)[key], value, inner);
  });
}

/** A schema may describe a command that it cannot decode, and that is still sent. */
function valuesIn(message: Message, payload: Uint8Array): object | undefined {
  try {
    return new PayloadReader(message, payload).read();
  } catch (error) {
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
}

export function frameOf({ payload, fingerprint, framing, message }: Outgoing): Uint8Array {
  return makeFrame(payload, fingerprint, framing, message.port);
}

export function packCommand(
  { serial }: Layout,
  { message, values, to }: Command,
  encoder: Encoder,
): Outgoing {
  if (to !== undefined && !isSealed(serial))
    throw usageError(
      `a line with serial: ${serial} has no frame that could hold an address`,
      "Leave out --to, or use serial: text or cobs.",
    );
  const payload = encoder.encode(message, values);
  const rounded = roundedIn(values, valuesIn(message, payload), "");
  const frame =
    to === undefined
      ? { payload, fingerprint: message.fingerprint }
      : { payload: addressed(payload, to), fingerprint: TO_NODE };
  return { message, to, ...frame, framing: serial, rounded };
}
