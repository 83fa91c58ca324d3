import { failedError, MotepackError, plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { ANY_BYTES } from "../../decoders/chooser.ts";
import type { Packet } from "../../codec/reading.ts";
import { unwrapper, wrappingIn, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import type { Input } from "../../io/input.ts";
import type { OpenSession } from "../../pipeline/events.ts";
import { loadLayout } from "../../schema/load.ts";
import type { CaptureOptions } from "./kind.ts";
import { readCapture } from "./read-capture.ts";

export interface Collected {
  packets: Packet[];
  /** The steps that the packets have been through. */
  wrapping: Wrapping;
  hasFailed: boolean;
}

/** The first packets of some captures, read with no schema. */
export async function collectPackets(
  inputs: (() => Promise<Input>)[],
  options: CaptureOptions,
  tell: (text: string) => void,
): Promise<Collected> {
  const found: Collected = { packets: [], wrapping: {}, hasFailed: false };
  let withoutSync = 0;
  const enough = new AbortController();
  const open: OpenSession = ({ wrapping }) => ({
    packet(packet) {
      if (enough.signal.aborted || !packet.bytes.length) return;
      if (found.packets.length === LIMITS.inspectedPackets) {
        tell(`only the first ${LIMITS.inspectedPackets} packets are inspected`);
        return enough.abort();
      }
      try {
        found.wrapping = wrappingIn(options, wrapping);
        const { bytes, ...facts } = unwrapper(found.wrapping)(packet);
        if (bytes.length)
          found.packets.push({ ...facts, bytes: Uint8Array.from(bytes.subarray(0, LIMITS.payloadBytes)) });
      } catch (error) {
        if (!(error instanceof MotepackError) || error.reason !== "no sync word") throw error;
        withoutSync++;
      }
    },
    damaged(problem) {
      tell(problem);
      found.hasFailed = true;
    },
    foreign() {
      throw failedError(
        "these are serial frames of a motepack schema",
        "Read them with motepack decode --explain.",
      );
    },
    text: () => undefined,
    note: tell,
  });
  const receiver = { open, flush: async () => undefined, signal: enough.signal };
  const layout = loadLayout(ANY_BYTES, "");
  for (const input of inputs) await readCapture(await input(), { usual: () => layout }, options, receiver);
  if (withoutSync && !found.packets.length)
    throw failedError(
      "no packet has the sync word",
      "Leave --sync out to see their bits. They may be inverted.",
    );
  if (withoutSync) tell(`${plural(withoutSync, "packet")} without the sync word`);
  if (!found.packets.length)
    throw failedError("found no packets", "Give hex with --hex, or name the kind of file with --input.");
  return found;
}
