import { failedError, plural } from "../../base/errors.ts";
import { JsonObjects } from "../../io/json-values.ts";
import { LINE_END } from "../../io/text-input.ts";
import type { Candidate, Found, Json, Unread } from "./json/found.ts";
import { Judge, UNREAD } from "./json/judge.ts";
import { foundIn } from "./json/search.ts";
import type { Capture, CaptureKind } from "./kind.ts";
import { payloadReader } from "./text/payloads.ts";
import { takeTimestamp } from "./timestamps.ts";

const SAMPLE_PAYLOADS = 200;
const OBJECT_START = /\{\s*"[^"\n]{1,80}"\s*:/;
const MAY_HOLD_BYTES =
  /(?:\b(?:0x)?[\da-f]{1,3}[ ,:-]+){2}(?:0x)?[\da-f]{1,3}\b|\b[\da-f]{6,}\b|\w{3}=+$|\\x|^[\w+/]{4,}$/i;
const NAMES_A_PAYLOAD = /"[^"]*(?:payload|data|uplink|rxpk|received|packet|hex)[^"]*"\s*:/i;

interface Sample {
  found: Found[];
  judge: Judge;
  /** The lines that hold no JSON. */
  prose: string[];
  startsWithJson: boolean;
}

function sampleOf({ text, fit, options }: Capture): Sample {
  const found: Found[] = [];
  const prose: string[] = [];
  const lines = text.split(LINE_END);
  new JsonObjects(
    {
      object: (object, _, prefix) => foundIn(object, prefix).forEach((one) => found.push(one)),
      broken: () => undefined,
      stray: (line) => prose.push(lines[line - 1] ?? ""),
    },
    true,
  ).push(text);
  const judge = new Judge(fit, options.input === "json", options.lorawanFrames);
  for (const one of found) judge.learn(one);
  const startsWithJson = /^[\s[]*\{\s*"/.test(text);
  return { found, judge, prose: prose.filter((line) => !OBJECT_START.test(line)), startsWithJson };
}

function believed({ found, judge }: Sample): Candidate[] {
  return found.filter((one): one is Candidate => typeof one === "object" && judge.believes(one));
}

/** A log of hex can hold a line of JSON too, so anything short of a known format must outweigh the other lines. */
function recognises(capture: Capture): boolean {
  if (!OBJECT_START.test(capture.text)) return false;
  const sample = sampleOf(capture);
  const { found, prose, startsWithJson } = sample;
  const candidates = believed(sample);
  const isKnown = ({ guess, payload }: Candidate): boolean =>
    !guess && !(payload.kind === "bytes" && typeof payload.bytes === "string");
  if (candidates.some(isKnown) || found.includes("undecrypted") || found.includes("bad")) return true;
  const rivals = prose.filter((line) => MAY_HOLD_BYTES.test(takeTimestamp(line.trim()).rest)).length;
  return candidates.length > rivals || found.length > prose.length || (startsWithJson && !prose.length);
}

function tellOfUnread({ file, events }: Capture, unread: Map<Unread, number>, hasPackets: boolean): void {
  const counted = [...unread].map(([kind, count]) => ({
    ...UNREAD[kind],
    what: plural(count, UNREAD[kind].what),
  }));
  if (counted.length && !hasPackets) {
    throw failedError(
      `found no packets in ${file}, only ${counted.map(({ what }) => what).join(" and ")}`,
      counted.map(({ advice }) => advice).join(" "),
    );
  }
  for (const { what, advice } of counted) events.note(`${file}: passed over ${what}. ${advice}`);
}

export const jsonCapture: CaptureKind = {
  name: "json",
  recognises,
  open(capture) {
    const { file, events } = capture;
    const sample = sampleOf(capture);
    const { judge } = sample;
    const texts = believed(sample).flatMap(({ payload }) => (payload.kind === "text" ? [payload.text] : []));
    const fromText = payloadReader(capture, texts.slice(0, SAMPLE_PAYLOADS));
    const unread = new Map<Unread, number>();
    let hasPackets = false;
    const object = (value: Json, line: number, prefix: string): void => {
      for (const found of foundIn(value, prefix)) {
        judge.learn(found);
        const uplink = judge.decide(found, fromText);
        if (typeof uplink === "string") unread.set(uplink, (unread.get(uplink) ?? 0) + 1);
        if (typeof uplink !== "object") continue;
        const { bytes, ...facts } = uplink;
        hasPackets = true;
        if (typeof bytes === "string") events.damaged(`${file}:${line} ${bytes}`);
        else events.packet({ bytes, ...facts, where: () => `${file}:${line}` });
      }
    };
    const broken = (problem: string, line: number, text: string): void => {
      // Among a log's other lines, a brace need not start a packet.
      const isMeant =
        text.length === 0 ||
        NAMES_A_PAYLOAD.test(text) ||
        (sample.startsWithJson && /^\{\s*(?:"|$)/.test(text));
      if (isMeant) events.damaged(`${file}:${line} ${problem}`);
    };
    const objects = new JsonObjects({ object, broken }, true);
    return capture.decoding({
      push: (text) => objects.push(text),
      end() {
        objects.end();
        tellOfUnread(capture, unread, hasPackets);
      },
    });
  },
};
