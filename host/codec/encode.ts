import { MotepackError, show, suggest, type ErrorKind } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Layout, Message } from "../schema/layout.ts";
import { BatchWriter } from "./batch-writer.ts";
import { memberOf } from "./given.ts";
import { PayloadReader } from "./read.ts";
import { writePayload } from "./write.ts";

/** The message of that name. The name may be left out where the schema has only one. */
export function messageNamed(layout: Layout, name: string | undefined, kind: ErrorKind = "value"): Message {
  const { messages } = layout;
  const found =
    name === undefined && messages.length === 1 ? messages[0] : messages.find((m) => m.name === name);
  if (found) return found;
  const names = messages.map((message) => message.name);
  throw name === undefined
    ? new MotepackError(kind, "no message is named", `Name one: ${names.join(", ")}.`, "message needed")
    : new MotepackError(kind, `the schema has no message ${show(name)}`, suggest(name, names));
}

/** Each node keeps its own count of each message. A node is named as the decoder will see it, so 3 and 3.2 are one. */
function senderOf(message: Message, values: object): string {
  const { name, node, counter } = message;
  if (!node) return name;
  const payload = writePayload(message, { ...values, [counter!.name]: 0 });
  return `${name} ${new PayloadReader(message, payload).read()[node.name]}`;
}

/** A reading's payload, and the count that it uses up once it starts a packet. */
interface Packed {
  payload: Uint8Array;
  used?: { sender: string; count: number };
}

/** Packs readings as their senders would: it fills in the counters that they leave out, and gathers batches. */
export class Encoder {
  /** The next count of each sender, longest silent first. */
  private counts = new Map<string, number>();
  private readonly batches = new Map<Message, { writer: BatchWriter; count?: number }>();

  /** One reading as one payload. */
  encode(message: Message, values: unknown): Uint8Array {
    const packed = this.pack(message, values);
    this.useCount(message, packed);
    return packed.payload;
  }

  /** The packet that this reading completes, if there is one. */
  add(message: Message, values: unknown): Uint8Array | undefined {
    if (!message.batch) return this.encode(message, values);
    const packed = this.pack(message, values);
    const open = this.batches.get(message);
    const count = (message.counter && memberOf(values, message.counter)) ?? open?.count;
    const isSameCount = count === undefined || Number(count) === open?.count;
    if (open && isSameCount && open.writer.append(packed.payload)) return undefined;
    this.useCount(message, packed);
    this.batches.set(message, {
      writer: new BatchWriter(message, packed.payload),
      count: packed.used?.count,
    });
    return open?.writer.finish(true);
  }

  /** The batches that are not full yet. */
  flush(): [Message, Uint8Array][] {
    const open = [...this.batches];
    this.batches.clear();
    return open.map(([message, { writer }]) => [message, writer.finish(false)]);
  }

  /** All of the readings or none: a refusal uses up no count, and leaves no half of a batch. */
  encodeAll(message: Message, readings: readonly unknown[]): Uint8Array[] {
    const before = new Map(this.counts);
    try {
      const full = readings.flatMap((values) => this.add(message, values) ?? []);
      return [...full, ...this.flush().map(([, packet]) => packet)];
    } catch (error) {
      this.counts = before;
      this.batches.clear();
      throw error;
    }
  }

  private pack(message: Message, values: unknown): Packed {
    const { counter } = message;
    if (!counter || typeof values !== "object" || !values) return { payload: writePayload(message, values) };
    const sender = senderOf(message, values);
    const count = memberOf(values, counter) ?? this.counts.get(sender) ?? 0;
    const payload = writePayload(message, { ...values, [counter.name]: count });
    return { payload, used: { sender, count: Number(count) } };
  }

  private useCount({ counter }: Message, { used }: Packed): void {
    if (!counter || !used) return;
    const { counts } = this;
    counts.delete(used.sender);
    if (counts.size >= LIMITS.nodes) counts.delete(counts.keys().next().value!);
    counts.set(used.sender, (Math.round(used.count) + 1) % 2 ** counter.word.bits);
  }
}
