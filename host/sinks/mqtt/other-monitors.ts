import { LIMITS } from "../../base/limits.ts";
import { DEVICES, MONITORS, statusIn } from "./availability.ts";

/** Learns from the status topics which devices another running monitor publishes. */
export class OtherMonitors {
  /** The other monitor that last spoke for each device's id. */
  private readonly claims = new Map<string, string>();
  private readonly online = new Set<string>();

  constructor(private readonly ownMonitor: string) {}

  hear(topic: string, text: string): void {
    if (topic.startsWith(DEVICES)) {
      const { monitor } = statusIn(text);
      if (monitor && monitor !== this.ownMonitor && this.claims.size < LIMITS.nodes)
        this.claims.set(topic.slice(DEVICES.length), monitor);
    } else if (topic.startsWith(MONITORS)) {
      const monitor = topic.slice(MONITORS.length);
      if (text !== "online") this.online.delete(monitor);
      else if (this.online.size < LIMITS.nodes) this.online.add(monitor);
    }
  }

  has(id: string): boolean {
    const monitor = this.claims.get(id);
    return monitor !== undefined && this.online.has(monitor);
  }
}
