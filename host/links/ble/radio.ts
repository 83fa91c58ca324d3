import type { Noble } from "@stoprocent/noble";
import { openAdapter } from "./adapter.ts";
import { sightingOf, type Sighting } from "./sighting.ts";

const RESUME_MS = 500;

/** The computer's one adapter, shared by all the ports of a command. */
export class Radio {
  private readonly listeners = new Set<(sighting: Sighting) => void>();
  private isScanning = false;
  private isConnecting = false;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(readonly noble: Noble) {
    noble.on("scanStart", () => (this.isScanning = true));
    noble.on("scanStop", () => (this.isScanning = false));
    noble.on("stateChange", () => (this.isScanning = false));
    noble.on("discover", (peripheral) => {
      // What comes before a scan has started is from the system's cache, and may be hours old.
      if (!this.isScanning) return;
      const sighting = sightingOf(peripheral);
      for (const listener of this.listeners) listener(sighting);
    });
    // Another program, or sleep, can stop a scan.
    setInterval(() => this.resume(), RESUME_MS).unref();
  }

  get isOn(): boolean {
    return this.noble.state === "poweredOn";
  }

  /** Passes on every advertisement, repeats included, until the function that it gives is called. */
  scan(listener: (sighting: Sighting) => void): () => void {
    this.listeners.add(listener);
    this.resume();
    return () => {
      this.listeners.delete(listener);
      if (!this.listeners.size) this.pause();
    };
  }

  /** Many adapters make one connection at a time, and none while they scan. */
  alone<Result>(connect: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(async () => {
      this.isConnecting = true;
      this.pause();
      try {
        return await connect();
      } finally {
        this.isConnecting = false;
        this.isScanning = false;
        this.resume();
      }
    });
    this.turn = result.catch(() => undefined);
    return result;
  }

  private pause(): void {
    if (this.isOn) this.noble.stopScanning();
  }

  private resume(): void {
    if (this.listeners.size && this.isOn && !this.isScanning && !this.isConnecting)
      this.noble.startScanning([], true);
  }
}

let shared: Promise<Radio> | undefined;

export function openRadio(): Promise<Radio> {
  shared ??= openAdapter().then((noble) => new Radio(noble));
  return shared;
}
