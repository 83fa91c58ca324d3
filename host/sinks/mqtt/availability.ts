import { LIMITS } from "../../base/limits.ts";
import type { Publication } from "./outbox.ts";
import type { Rhythm } from "../../pipeline/senders/rhythm.ts";

// These are not under the prefix of the readings, where other programs expect nothing but readings.
export const MONITORS = "homeassistant/motepack/monitors/";
export const DEVICES = "homeassistant/motepack/devices/";

const STEADY_STEPS = 4;
/** A door can open a few times at an even pace, but hardly for an hour. */
const PROOF_FOR_EVENTS = 3600;
const SHORTEST_LIMIT = 60;

/** Three readings in a row may be lost. */
export function limitFor(step: number): number {
  return Math.max(SHORTEST_LIMIT, Math.ceil(4.5 * step));
}

/** What a device's topic retains. A monitor that starts again reads its limits back from there. */
interface Status {
  status: "online" | "offline";
  monitor: string;
  expire_after?: number;
}

interface Watched {
  /** How long it may be silent. Undefined until it has been seen to send at a steady pace. */
  limit?: number;
  isOnline: boolean;
  /** When its last reading came, or when it was taken over from an earlier run. */
  since: number;
  /** False if it is known only from an earlier run. */
  isHeard: boolean;
}

export function statusIn(text: string): Partial<Status> {
  try {
    const { status, monitor, expire_after: limit } = JSON.parse(text) as Status;
    return { status, monitor, expire_after: typeof limit === "number" && limit > 0 ? limit : undefined };
  } catch {
    return {};
  }
}

/**
 * Says which devices have gone quiet. Times are in seconds. Home Assistant's own `expire_after` cannot do this: each
 * change of it makes an entity unavailable until the next reading, and a retained reading would bring a dead one back.
 */
export class Availability {
  private readonly devices = new Map<string, Watched>();

  /** `fixedLimit` replaces the limits that are learned, and may be Infinity. */
  constructor(
    private readonly monitor: string,
    private readonly fixedLimit: number | undefined,
    private readonly publish: (publication: Publication) => void,
  ) {}

  /** The keys for a discovery message. */
  keysFor(id: string): object {
    return {
      availability: [
        { topic: MONITORS + this.monitor },
        { topic: DEVICES + id, value_template: "{{ value_json['status'] }}" },
      ],
      availability_mode: "all",
    };
  }

  heard(id: string, now: number, { steady, pause }: Rhythm, looksPeriodic: boolean): void {
    const device = this.devices.get(id) ?? this.watch(id, now);
    const { limit, isOnline } = device;
    const isSteady = steady.steps >= STEADY_STEPS && (looksPeriodic || steady.span >= PROOF_FOR_EVENTS);
    // Or it was not dead after all. If that was an outage, its pace soon brings the limit down again.
    if (isSteady || (limit && steady.longest > limit))
      device.limit = limitFor(Math.max(steady.longest, pause));
    Object.assign(device, { since: now, isOnline: true, isHeard: true });
    if (!isOnline || device.limit !== limit) this.say(id, device);
  }

  expire(now: number): void {
    for (const [id, device] of this.devices) {
      if (!device.isOnline || now - device.since <= this.limitOf(device)) continue;
      device.isOnline = false;
      this.say(id, device);
    }
  }

  sayAll(): void {
    for (const [id, device] of this.devices) this.say(id, device);
  }

  /** Takes in what a device's topic says: from an earlier run if it was retained, or else from any monitor. */
  read(id: string, text: string, isRetained: boolean, now: number): void {
    const { status, monitor, expire_after: limit } = statusIn(text);
    const isOwn = monitor === this.monitor;
    const device = this.devices.get(id);
    if (!device) {
      if (!isOwn || !isRetained || this.devices.size >= LIMITS.nodes) return;
      const earlier = this.watch(id, now);
      earlier.isOnline = status === "online";
      earlier.limit = limit;
    } else if (!device.isHeard) {
      if (!isOwn) this.devices.delete(id);
    } else if (isRetained) {
      device.limit ??= limit;
      this.say(id, device);
    } else if (!isOwn) {
      device.limit ??= limit;
      // The other monitor has lost a sender that this one still hears.
      if (status === "offline" && now - device.since < (limit ?? 0) / 2) this.say(id, device);
      else device.isOnline = status === "online";
    }
  }

  private watch(id: string, now: number): Watched {
    const device = { isOnline: false, since: now, isHeard: false };
    this.devices.set(id, device);
    return device;
  }

  private limitOf({ limit }: Watched): number {
    return this.fixedLimit ?? limit ?? Infinity;
  }

  private say(id: string, device: Watched): void {
    const limit = this.limitOf(device);
    const status: Status = {
      status: device.isOnline ? "online" : "offline",
      monitor: this.monitor,
      expire_after: limit === Infinity ? undefined : limit,
    };
    this.publish({ topic: DEVICES + id, text: JSON.stringify(status), retain: true });
  }
}
