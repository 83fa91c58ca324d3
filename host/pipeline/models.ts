import type { Packet, Reading } from "../codec/reading.ts";
import { allMessages, NO_MESSAGES, type Layout, type Message } from "../schema/layout.ts";

/** One decoder among several: a schema, a device of the catalogue, or a vendor's codec. */
export interface Model {
  readonly name: string;
  /** A codec's grows with what it gives, and is then a new object. */
  readonly layout: Layout;
  /** A codec decodes by itself. Its readings are of the first message of `layout`, as that is afterwards. */
  decode?(packet: Packet): Reading[];
}

/** Why a packet is not decoded. */
export type PassedOver = "unclaimed" | "no key" | "wrong key" | "not encrypted" | "repeated" | "no payload";

export interface Choice {
  /** Decrypted, and with its sender's name. */
  packet: Packet;
  model?: Model;
  /** With a model too, the packet is decoded as it came, for what can be said of it. */
  passedOver?: PassedOver;
  /** True if its sender's encrypted packets had counted further before. */
  isReplay?: boolean;
}

/** Finds each packet's key and its model. */
export interface Chooser {
  /** True if there are several models, so that each reading must name its own. */
  readonly hasSeveral: boolean;
  /** The models whose readings are sure to be wanted. */
  readonly expected: readonly Model[];
  /** Throws a MotepackError for a packet that several fit. */
  choose(packet: Packet): Choice;
}

/** What the sinks see of several models: one layout, in which each message's name starts with its model's. */
export class MergedLayout {
  layout = NO_MESSAGES;
  private readonly layouts = new Map<string, Layout>();
  private readonly renamed = new WeakMap<Layout, Map<Message, Message>>();

  add({ name: model, layout }: Model): void {
    if (this.layouts.get(model) === layout) return;
    this.layouts.set(model, layout);
    const rename = (message: Message): Message => ({ ...message, model, name: `${model}.${message.name}` });
    this.renamed.set(layout, new Map(allMessages(layout).map((message) => [message, rename(message)])));
    const all = [...this.layouts.values()].flatMap((own) => [...this.renamed.get(own)!.values()]);
    this.layout = {
      ...NO_MESSAGES,
      messages: all.filter(({ isOlder }) => !isOlder),
      older: all.filter(({ isOlder }) => isOlder),
    };
  }

  messageFor(model: Model, message: Message): Message {
    this.add(model);
    return this.renamed.get(model.layout)!.get(message)!;
  }
}
