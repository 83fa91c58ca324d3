import { plural, withAdvice, type MotepackError } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { LIMITS } from "../base/limits.ts";
import { Once } from "../base/once.ts";
import type { Notice, NoticeFacts } from "../pipeline/notices.ts";
import type { Sender } from "../pipeline/senders/sender.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";

const MOST_TAGS_NAMED = 32;
const KEY_FAULTS: Partial<Record<NoticeFacts["key"]["fault"], [problem: string, advice: string]>> = {
  "no key": [
    "encrypts its packets, and its key is not known",
    "Give its key, or its appskey and nwkskey, in the file of --senders.",
  ],
  "wrong key": [
    "sends packets that fail its key",
    "Check the key. A sensor gets a new one when it is paired or joins anew.",
  ],
  "not encrypted": [
    "has a key, so its packets that are not encrypted give no reading",
    "If it no longer encrypts, remove its key.",
  ],
  replay: [
    "has a counter that falls, so its packet may be a replay",
    "A sensor that has restarted does that too, so the reading is kept.",
  ],
};

function from({ name }: Sender): string {
  return name && ` from node ${name}`;
}

/** The library's advice names no flag. */
export function adviceOn({ reason, advice }: MotepackError): string | undefined {
  if (reason === "port needed") return "Give its LoRaWAN port with --fport.";
  return reason === "message needed"
    ? `${advice} A reading that names none takes the one of --message.`
    : advice;
}

/** Gives a function that puts a notice into words. It gives none where they have been said already. */
export function noticeWording(): (notice: Notice) => string | undefined {
  const [said, tags, senders] = [new Once(), new Once(), new Once(LIMITS.nodes)];
  const once = (text: string, key = text): string | undefined => (said.isNew(key) ? text : undefined);
  return ({ code, where, facts }) => {
    // Advice is given once: a thousand bad lines should not be two thousand.
    const warn = (problem: string, advice?: string): string =>
      withAdvice(printable(where ? `${where} ${problem}` : problem), advice && once(advice));
    switch (code) {
      case "note":
        return facts.text;
      case "lock":
        return once(facts.text);
      case "console":
        return `${facts.port ?? "board"}: ${printable(facts.line, "\t")}`;
      case "fault":
        return warn(facts.problem, facts.advice);
      case "refused":
        return warn(facts.error.problem, adviceOn(facts.error));
      case "warning":
        return warn(`warning: ${facts.problem}`, facts.advice && printable(facts.advice));
      case "unknown tag":
        // A sensor sends its unknown item in every packet.
        if (tags.count === MOST_TAGS_NAMED || !tags.isNew(facts.tag!)) return undefined;
        return warn(
          `warning: ${facts.problem}`,
          "Add the item to the schema. Each tag is named once, and the summary counts the readings.",
        );
      case "extra bytes":
        return warn(
          `warning: ${plural(facts.bytes, "extra byte")} after ${facts.message}`,
          "The sender's schema may have more fields.",
        );
      case "another layout": {
        const { port, fingerprint, layout } = facts;
        const problem = `${port ? `${printable(port)}: ` : ""}the board runs another layout: its frames have fingerprint ${formatFingerprint(fingerprint)}`;
        const ours = layout.messages
          .slice(0, 4)
          .map((m) => `${m.name} is ${formatFingerprint(m.fingerprint)}`);
        const advice =
          "The board was built with a different schema. Flash it again, or give that schema with --schema FILE, or copy motepack.lock from the computer that flashed it.";
        return once(withAdvice(`${problem}, and ${ours.join(", ")}`, advice), problem);
      }
      case "two sites": {
        const { first, second } = facts;
        const problem = `node ${first.id} comes under both ${first.topic} and ${second.topic}, so from here on it is named with its site, as in ${second.name}`;
        return withAdvice(printable(problem), "If two gateways hear the same node, add --unique.");
      }
      case "counter stands": {
        const { sender, message, count } = facts;
        const problem = `${message.counter!.name} is always ${count}${from(sender)}, so it cannot show lost packets`;
        const advice =
          "A board that sleeps deeply starts its count anew. The manual's page on time says how to keep it.";
        return said.isNew(problem) ? warn(`note: ${problem}`, advice) : undefined;
      }
      case "clock stepped": {
        const { sender, seconds } = facts;
        const step = `${Math.abs(seconds).toFixed(1)} s ${seconds > 0 ? "later" : "earlier"}`;
        return warn(
          `note: the times${from(sender)} are ${step} from here on, since the uptime had strayed from the arrivals`,
          "Times just before this may be off by as much. A clock that stops in sleep does that, and so do packets that were held back.",
        );
      }
      case "late or restarted":
        return warn(
          `note: a packet${from(facts.sender)} is taken to be ${facts.seconds.toFixed(1)} s late, just after its uptime wrapped`,
          "If the board restarted instead, the times here are too early by that much.",
        );
      case "hasty batches": {
        const { name, batch } = facts.message;
        const problem = `warning: batches of ${name} arrive faster than every: ${batch!.every} could fill them, so their times are wrong`;
        const advice =
          "If the board stores them, give the message a field with role: time or role: uptime, and once: true.";
        return said.isNew(problem) ? warn(problem, advice) : undefined;
      }
      case "key": {
        const [problem, advice] = KEY_FAULTS[facts.fault] ?? [];
        return problem && senders.isNew(`${facts.fault} ${facts.sender}`)
          ? warn(`${facts.sender} ${problem}`, advice)
          : undefined;
      }
      case "cannot tell doubles":
        return once("warning: --unique keeps the packets that have neither a time nor a counter");
    }
  };
}
