import { hasSevenBits } from "../../framing/parity.ts";
import type { Link } from "../../links/link.ts";
import type { QueueOutlet } from "../../pipeline/events.ts";
import type { Layout } from "../../schema/layout.ts";
import { streamReader } from "../stream-reader.ts";
import type { CaptureOptions } from "../captures/kind.ts";
import type { Recorder } from "../recording/write.ts";
import { NoiseWatch } from "./noise.ts";
import { Poller, type Poll } from "./poll.ts";

export interface Listening {
  layout: Layout;
  outlet: QueueOutlet;
  recorder?: Recorder;
  /** True if several ports are read at once, so that each reading must name its own. */
  isShared: boolean;
  /** The patterns of printed packets, and what stands between a packet and its payload. */
  reading?: CaptureOptions;
  poll?: Poll;
}

/** After this long a line that has no end yet, such as a question, is shown as it is. */
const QUIET_MS = 300;

/** Passes a link's frames on until it closes, or until the outlet has had enough. `port` is its name in readings. */
export function listen(
  link: Link,
  port: string,
  { layout, outlet, recorder, isShared, reading = {}, poll }: Listening,
): Promise<void> {
  const { stream } = link;
  const say = (text: string): void => outlet.note(`${port}: ${text}`);
  const mask = hasSevenBits(reading.mode) ? 0x7f : 0xff;
  const noise = new NoiseWatch(layout, link.baud, say, !!reading.line);
  const poller = poll && new Poller(link, poll, say, mask);
  // A slow simulator's lag would be taken for an error of its board's clock.
  const now = (layout.messages.some(({ uptime }) => uptime) && link.now) || Date.now;
  const facts = { time: "" };
  const name = isShared ? port : undefined;
  const reader = streamReader(layout, reading, outlet, () => facts, name);
  return new Promise((resolve, reject) => {
    const quiet = setTimeout(() => {
      if (poller) pass(poller.release());
      reader.idle();
      outlet.flush().catch(reject);
    }, QUIET_MS);
    const pass = (chunk: Uint8Array): void => {
      if (!chunk.length) return;
      recorder?.bytes(facts.time, port, Buffer.from(chunk));
      reader.push(chunk);
      if (reader.hasFrames) noise.stop();
      else noise.push(chunk.map((byte) => byte & mask));
    };
    const take = (chunk: Buffer): void => {
      facts.time = new Date(now()).toISOString();
      pass(poller?.hear(chunk) ?? chunk);
    };
    const onData = (chunk: Buffer): void => {
      take(chunk);
      quiet.refresh();
      outlet.flush().catch(reject);
    };
    const stop = (): void => {
      stream.off("data", onData).off("end", stop).off("close", stop).pause();
      outlet.signal.removeEventListener("abort", stop);
      // What has arrived and is not yet passed on is still here.
      for (let rest; stream.readableLength && (rest = stream.read() as Buffer | null);) take(rest);
      clearTimeout(quiet);
      poller?.stop();
      noise.stop();
      if (outlet.signal.aborted) reader.abandon();
      else {
        recorder?.closed(new Date().toISOString(), port);
        reader.end();
      }
      resolve();
    };
    outlet.signal.addEventListener("abort", stop);
    stream.on("data", onData).on("end", stop).on("close", stop).resume();
    if (outlet.signal.aborted || stream.destroyed) stop();
  });
}
