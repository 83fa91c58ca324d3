import { MotepackError, show, suggest } from "../schema/errors.ts";
import type { ErrorKind } from "../schema/errors.ts";
import type { Layout, Message } from "../schema/layout.ts";
import { writePayload } from "./write.ts";

/** The message of that name. The name may be left out where the schema has only one. */
export function messageNamed(layout: Layout, name: string | undefined, kind: ErrorKind = "value"): Message {
  const { messages } = layout;
  const found =
    name === undefined && messages.length === 1 ? messages[0] : messages.find((m) => m.name === name);
  if (found) return found;
  const names = messages.map((message) => message.name);
  throw name === undefined
    ? new MotepackError(kind, "no message is named", `Name one with --message: ${names.join(", ")}.`)
    : new MotepackError(kind, `the schema has no message ${show(name)}`, suggest(name, names));
}

/** Packs readings as a sender would, filling in each counter that they leave out. */
export class Encoder {
  private readonly counts = new Map<Message, number>();

  encode(message: Message, values: unknown): Uint8Array {
    const { counter } = message;
    if (!counter || typeof values !== "object" || !values) return writePayload(message, values);
    const count = new Map(Object.entries(values)).get(counter.name) ?? this.counts.get(message) ?? 0;
    const payload = writePayload(message, { ...values, [counter.name]: count });
    this.counts.set(message, (Math.round(Number(count)) + 1) % 2 ** counter.word.bits);
    return payload;
  }
}
