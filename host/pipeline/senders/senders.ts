import { LIMITS } from "../../base/limits.ts";
import type { Reading } from "../../codec/reading.ts";
import type { Message } from "../../schema/layout.ts";
import type { Notice } from "../notices.ts";
import { Counter, type Losses } from "./counter.ts";
import { Sender } from "./sender.ts";

/** The only record of the senders. Past the limit, the tenth that has been silent longest is forgotten. */
export class Senders {
  readonly losses: Losses = { lost: 0, repeated: 0, restarts: 0 };
  forgotten = 0;
  /** By id, one for each site. */
  private readonly byId = new Map<string, Sender[]>();
  private size = 0;
  private hearings = 0;

  constructor(private readonly events: { notice(notice: Notice): void; forget(sender: Sender): void }) {}

  all(): Sender[] {
    return [...this.byId.values()].flat();
  }

  find(id: string, topic: string | undefined): Sender {
    const sender = this.byId.get(id)?.find((known) => known.topic === topic) ?? this.add(id, topic);
    sender.latest = ++this.hearings;
    return sender;
  }

  /** How many packets went missing just before this one, or -1 if this is a missing one. */
  count(sender: Sender, session: number, { values }: Reading, { counter, fingerprint }: Message): number {
    const { losses } = this;
    // What was sent while nobody listened is not counted as lost.
    if (sender.session !== session) sender.counters.clear();
    sender.session = session;
    const [before, count] = [losses.lost, values[counter!.name] as number];
    const known = sender.counters.get(fingerprint);
    if (known) known.see(count);
    else sender.counters.set(fingerprint, new Counter(count, 2 ** counter!.word.bits, losses));
    sender.lost = (sender.lost ?? 0) + losses.lost - before;
    return losses.lost - before;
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
      this.size--;
      this.forgotten++;
      this.events.forget(sender);
    }
  }
}
