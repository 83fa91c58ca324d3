import { LIMITS } from "../../base/limits.ts";

/** What a gateway adds to each packet that it publishes. */
export interface Numbering {
  /** Names one run of the gateway. */
  gateway: string;
  number: number;
  /** When that run began, in milliseconds since 1970. The gateways of release 1.1 do not say. */
  started?: number;
}

export interface Gap {
  /** How many packets are surely missing before this one. */
  missed: number;
  /** True if another run has published on the topic. Nothing tells how that one ended. */
  followsAnother: boolean;
}

/** Follows the numbers that gateways give their packets. A gateway sends in order, and after a break goes back a little. */
export class Gateways {
  private readonly latest = new Map<string, number>();
  private readonly topics = new Set<string>();

  /** `since` is a time from which every packet was due to come. */
  constructor(public since = Infinity) {}

  see(topic: string, { gateway, number, started = -Infinity }: Numbering): Gap | "repeat" {
    const latest = this.latest.get(gateway);
    if (latest !== undefined && number <= latest) return "repeat";
    if (this.latest.size >= LIMITS.nodes) this.latest.delete(gateway);
    if (this.latest.size >= LIMITS.nodes) this.latest.delete(this.latest.keys().next().value!);
    this.latest.set(gateway, number);
    if (latest !== undefined) return { missed: number - latest - 1, followsAnother: false };
    const followsAnother = this.topics.has(topic);
    if (this.topics.size < LIMITS.nodes) this.topics.add(topic);
    return { missed: started > this.since ? number : 0, followsAnother };
  }
}
