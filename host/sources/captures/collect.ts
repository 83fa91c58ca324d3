import { failedError, MotepackError, plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { unwrapper, wrappingIn, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import type { Packet } from "../../codec/reading.ts";
import { ANY_BYTES } from "../../decoders/chooser.ts";
import type { Survey } from "../../decoders/survey.ts";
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

interface Surveying {
  /** It sees every packet, and gives those that can be inspected. */
  survey: Survey;
  /** Asked once, when there are packets enough: true if the rest must be read all the same. */
  goesOn(): boolean;
  isSurveyed(): boolean;
}

/** The first packets of some captures, read with no schema. */
export async function collectPackets(
  inputs: (() => Promise<Input>)[],
  options: CaptureOptions,
  tell: (text: string) => void,
  { survey, goesOn, isSurveyed }: Surveying,
): Promise<Collected> {
  const found: Collected = { packets: [], wrapping: {}, hasFailed: false };
  const enough = new AbortController();
  let [hasMore, isHeard] = [false, false];
  let withoutSync = 0;
  const unwrapped = (packet: Packet, recorded?: Wrapping): Packet | undefined => {
    try {
      found.wrapping = wrappingIn(options, recorded);
      return unwrapper(found.wrapping)(packet);
    } catch (error) {
      if (!(error instanceof MotepackError) || error.reason !== "no sync word") throw error;
      withoutSync++;
      return undefined;
    }
  };
  const open: OpenSession = ({ wrapping }) => ({
    heard(what) {
      isHeard = true;
      survey.hear(what);
    },
    packet(given) {
      if (enough.signal.aborted || !given.bytes.length) return;
      const bare = unwrapped(given, wrapping);
      const packet = bare?.bytes.length ? survey.take(bare, isHeard && !!given.advertised) : undefined;
      if (!packet || hasMore) return;
      hasMore = found.packets.length === LIMITS.inspectedPackets;
      if (!hasMore)
        found.packets.push({
          ...packet,
          bytes: Uint8Array.from(packet.bytes.subarray(0, LIMITS.payloadBytes)),
        });
      else if (!goesOn()) enough.abort();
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
  for (const input of inputs) {
    isHeard = false;
    await readCapture(await input(), { usual: () => layout }, options, receiver);
  }
  if (withoutSync && !found.packets.length)
    throw failedError(
      "no packet has the sync word",
      "Leave --sync out to see their bits. They may be inverted.",
    );
  if (withoutSync) tell(`${plural(withoutSync, "packet")} without the sync word`);
  if (hasMore && !isSurveyed()) tell(`only the first ${LIMITS.inspectedPackets} packets are inspected`);
  return found;
}
