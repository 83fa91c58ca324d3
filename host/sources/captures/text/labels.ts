import type { Run } from "./runs.ts";

// What the words around some bytes say about them.

type Labelled = Pick<Run, "before" | "after">;

const PACKET =
  /(?:rx|re?cv|rcvd|received?|payload|data|packet|pkt|hex|raw|frame|msg|message|bytes|uplink|value|got)[\W\d_]*$/i;
const OTHER =
  /\b(?:mac|addr(?:ess)?|ip|freq\w*|ver(?:sion)?|v|\w*key|\w*eui|serial|build|id|uid|crc|baud|time\w*|date|millis|uptime)\W*$/i;
/** As a radio library's dump of its registers has them. */
const REGISTER = /^[A-Z]+_[A-Z\d_-]+\s+=\s*$/;
const LONGEST_LABEL = 60;

/** Its letters alone, so that a packet's number or size does not make it another label. */
export function labelOf({ before, after }: Labelled): string {
  return `${before} ${after}`.replace(/\P{L}+/gu, "").toLowerCase();
}

export function namesPacket({ before }: Labelled): boolean {
  return PACKET.test(before.slice(-LONGEST_LABEL));
}

export function namesOtherThing({ before }: Labelled): boolean {
  return OTHER.test(before.slice(-LONGEST_LABEL)) || REGISTER.test(before);
}

export function hasColon({ before }: Labelled): boolean {
  return /[:=]$/.test(before.trimEnd());
}

export function isList({ before, after }: Labelled): boolean {
  return /[[{(]$/.test(before.trimEnd()) && /^[\s,]*[\]})]/.test(after);
}
