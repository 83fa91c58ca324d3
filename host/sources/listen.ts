import { FrameReader } from "../framing/frame-reader.ts";
import type { Layout } from "../schema/layout.ts";
import type { Outlet } from "./events.ts";
import type { Link } from "./link.ts";

/** After this long a line that has no end yet, such as a question, is shown as it is. */
const QUIET_MS = 300;

/** Passes a link's frames on until it closes, or until the outlet has had enough. */
export function listen(link: Link, layout: Layout, outlet: Outlet): Promise<void> {
  const { stream } = link;
  let time = "";
  const reader = new FrameReader(layout, {
    payload(bytes, fingerprint, before) {
      if (before) outlet.text(before);
      outlet.packet({ bytes, fingerprint, time });
    },
    text: (line) => outlet.text(line),
    damaged: (problem) => outlet.damaged(problem),
    foreign: (fingerprint, frames) => outlet.foreign(fingerprint, frames),
  });
  return new Promise((resolve, reject) => {
    const quiet = setTimeout(() => reader.idle(), QUIET_MS);
    const take = (chunk: Buffer): void => {
      time = new Date().toISOString();
      reader.push(chunk);
      quiet.refresh();
      stream.pause();
      outlet.flush().then(() => stream.resume(), reject);
    };
    const stop = (): void => {
      clearTimeout(quiet);
      stream.off("data", take).off("end", stop).off("close", stop);
      outlet.signal.removeEventListener("abort", stop);
      if (outlet.signal.aborted) reader.idle();
      else reader.end();
      resolve();
    };
    outlet.signal.addEventListener("abort", stop);
    stream.on("data", take).on("end", stop).on("close", stop).resume();
  });
}
