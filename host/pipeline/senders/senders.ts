import { LIMITS } from "../../base/limits.ts";
import type { Message } from "../../schema/layout.ts";
import type { Notice } from "../notices.ts";
import { Counter, type Counted, type Losses } from "./counter.ts";
import { Sender, sumOf } from "./sender.ts";

/** So many packets in a row with the count of the one before are no repeats. */
const STANDSTILL = 4;
const COUNTED_BETWEEN_CHECKS = 10_000;

/** The only record of the senders. Past the limit, the tenth that has been silent longest is forgotten. */
export class Senders {
  forgotten = 0;
  /** By id, one for each site. */
  private readonly byId = new Map<string, Sender[]>();
  private last?: Sender;
  private size = 0;
  private ofForgotten = sumOf([]);
  private counted = 0;
  private hearings = 0;

  constructor(private readonly events: { notice(notice: Notice): void; forget(sender: Sender): void }) {}

  get losses(): Losses {
    return sumOf([this.ofForgotten, ...this.all().flatMap((sender) => sender.losses ?? [])]);
  }

  all(): Sender[] {
    return [...this.byId.values()].flat();
  }

  find(id: string, topic: string | undefined): Sender {
    let sender = this.last;
    if (sender?.id !== id || sender.topic !== topic)
      sender = this.last = this.byId.get(id)?.find((known) => known.topic === topic) ?? this.add(id, topic);
    sender.latest = ++this.hearings;
    return sender;
  }

  /** Gives how many packets seem to be missing just before this one. */
  count(sender: Sender, message: Message, packet: Counted): number {
    let counter = sender.counters.get(message.fingerprint);
    if (!counter)
      sender.counters.set(message.fingerprint, (counter = new Counter(2 ** message.counter!.word.bits)));
    const ahead = counter.see(packet);
    if (counter.standstill === STANDSTILL)
      this.events.notice({ code: "counter stands", facts: { sender, message, count: packet.count } });
    if (++this.counted % COUNTED_BETWEEN_CHECKS === 0) this.limitGaps();
    return Math.max(0, ahead - 1);
  }

  private limitGaps(): void {
    const counters = this.all().flatMap((sender) => [...sender.counters.values()]);
    if (counters.reduce((sum, { size }) => sum + size, 0) > LIMITS.gaps)
      for (const counter of counters) counter.forgetOldest();
  }

  /** A node keeps its plain name until it has come from two sites. */
  private add(id: string, topic: string | undefined): Sender {
    if (this.size === LIMITS.nodes) this.forgetSilent();
    const sender = new Sender(id, topic);
    const namesakes = this.byId.get(id) ?? [];
    const other = topic === undefined ? undefined : namesakes.find((known) => known.topic !== undefined);
    if (other || !id) sender.name = sender.nameWithSite;
    if (other && other.name !== other.nameWithSite) {
      other.name = other.nameWithSite;
      this.events.notice({ code: "two sites", facts: { first: other, second: sender } });
    }
    namesakes.push(sender);
    this.byId.set(id, namesakes);
    this.size++;
    return sender;
  }

  private forgetSilent(): void {
    const silent = this.all().sort((a, b) => a.latest - b.latest);
    for (const sender of silent.slice(0, LIMITS.nodes / 10)) {
      const namesakes = this.byId.get(sender.id)!;
      namesakes.splice(namesakes.indexOf(sender), 1);
      if (!namesakes.length) this.byId.delete(sender.id);
      this.ofForgotten = sumOf([this.ofForgotten, sender.losses ?? []].flat());
      this.size--;
      this.forgotten++;
      this.events.forget(sender);
    }
  }
}
