import { takeTimestamp } from "../../timestamps.ts";

// What the words around some bytes say that they are.

export type Role =
  /** No words. */
  | "bare"
  /** Words that say nothing either way, such as a node's name. */
  | "plain"
  | "received"
  | "sent"
  /** Sent to make a device answer. */
  | "command"
  /** An address, a key, a count or the like. */
  | "other"
  | "encrypted"
  | "bad";

const words = (list: string): RegExp => new RegExp(`^(?:${list.trim().replace(/\s+/g, "|")})$`);

const INCOMING =
  words(`rx rxd rxed re?cv rcvd recvd rec recd receiv(?:e|ed|ing) got incoming notif(?:y|ied|ication)
  indication response resp reply answer read`);
const PACKET =
  words(`payload data packet pkt hex raw frame msg message bytes? bytearray fromhex uplink value buf
  buffer array decrypted plaintext decoded body`);
const OUTGOING = words(
  `tx txd txed send sendb sending sent transmit(?:ting|ted)? queued outgoing publish(?:ing|ed)?`,
);
const COMMAND = words(`write writing written wrote request req command cmd query poll(?:ing)? ack downlink`);
const ENCRYPTED = words(`encrypted enc cipher ciphertext crypt phy phypayload`);
/** These make all of a label another thing's: "key data". */
const OTHER_THING =
  words(`\\w*key keys secret token password sha md hash digest checksum signature cert nonce iv mic
  \\w*eui uuid guid uid reg regs registers? rom eeprom otp efuse calib(?:ration)? cal coeff(?:icient)?s? trim
  backtrace stack heap memory mem sync(?:word)? preamble header hdr commit firmware fw version config(?:uration)?
  cfg preset table lut settings? expected mask total errors? lost dropped packets frames messages`);
/** These do so only as its last word: "from 12:34", but not "from 12 data". */
const OTHER_VALUE =
  words(`mac bssid addr address ip gateway netmask freq frequency ver v rev revision serial sn build
  id chip chipid devaddr netid crc sum baud time timestamp date millis micros uptime ticks? count counter cnt seq
  sequence len length size from to src dst source dest destination sender peer at pc sp free used status flags? pin
  channel port rssi snr no number device`);
const FILLER = words("is was in as hex dec x");
const HOLDS_BYTES = /(?:\b(?:0x)?[\da-f]{1,3}[ ,-]+){2}|[\da-f]{4}|["'=[]/i;
export const BAD =
  /\b(?:bad|invalid|corrupt\w*|discard\w*|mismatch|malformed|wrong|fail(?:ed|ure)?|(?:crc|checksum|parity|framing)[ _:=]*(?:err\w*|nok|not ok))\b(?![:=] ?0\b)/i;
/** As a radio library's dump of its registers has them. */
const REGISTER = /^[A-Z]+_[A-Z\d_-]+\s+=\s*$/;
const COUNT = /\b(?:bytes|packets|frames|messages) (?:received|read|sent)\W*$/i;
const OTHER_CODE = /\b(?:status|exit|reason|return|result|fault|err|op|pin|pairing|access|auth) ?code\W*$/i;
/** The value before a change has been printed already. */
const OLD_VALUE = /\b(?:changed|updated) from (?!.* to )/;
const LONGEST_LABEL = 400;

/** `onDataRecv` → on, data, recv. A number gives none, in whatever base. */
export function wordsOf(text: string): string[] {
  return (
    text
      .replace(/\b(?:0x[\da-f]*|(?=[a-f]*\d)[\da-f]+|[a-f]{2})\b/gi, " ")
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

/** The words after the last mark that parts one field from the next. */
function lastPhrase(before: string): string[] {
  const phrases = before.replace(/\([^()]*\)/g, " ").split(/[:;,=|[\]{}>]|\s-\s/);
  return phrases.map(wordsOf).findLast((phrase) => phrase.some((word) => !FILLER.test(word))) ?? [];
}

function namesOtherValue(before: string): boolean {
  const tail = /[\p{L}_\s]+[\s:='"[({]*$/u.exec(before.replace(/\s*\([^()]*\)/g, "").slice(-60))?.[0] ?? "";
  return OTHER_VALUE.test(
    wordsOf(tail).findLast((word) => !FILLER.test(word) && !/^(?:bytes|value)$/.test(word)) ?? "",
  );
}

function directionOf(all: readonly string[]): Role | undefined {
  const word = all.findLast((one) => INCOMING.test(one) || OUTGOING.test(one) || COMMAND.test(one));
  if (word === undefined) return undefined;
  if (COMMAND.test(word)) return "command";
  if (OUTGOING.test(word)) return all.some((one) => COMMAND.test(one)) ? "command" : "sent";
  return word === "read" && all.includes("write") ? "command" : "received";
}

/** Whether a text speaks of bytes that came in or of bytes that went out. */
export function wayIn(text: string): "in" | "out" | undefined {
  const direction = directionOf(wordsOf(text.slice(0, LONGEST_LABEL)));
  return direction && (direction === "received" ? "in" : "out");
}

export function roleOf(wholeBefore: string, after = ""): Role {
  const before = wholeBefore.slice(-LONGEST_LABEL);
  if (BAD.test(before) || BAD.test(after.slice(0, LONGEST_LABEL))) return "bad";
  const all = wordsOf(before);
  const label = lastPhrase(before).slice(-3);
  if (label.some((word) => ENCRYPTED.test(word))) return "encrypted";
  if (label.some((word) => OTHER_THING.test(word))) return "other";
  if (namesOtherValue(before) || [REGISTER, COUNT, OTHER_CODE, OLD_VALUE].some((other) => other.test(before)))
    return "other";
  const isIncoming =
    /\b(?:rx|recv|received)\b/i.test(before) && !/\b(?:tx|sending|sent|send)\b/i.test(before);
  const direction =
    directionOf(label) ??
    (isIncoming ? "received" : directionOf(all.length ? all : wordsOf(after.slice(0, 40)).slice(0, 1)));
  if (direction) return direction;
  if (all.slice(-2).some((word) => PACKET.test(word)) || /\b(?:packet|pkt|uplink)\b/i.test(before))
    return "received";
  return all.length ? "plain" : "bare";
}

/** The line above some bytes, if it ends as a heading does or speaks of data that it does not hold. */
export function headingIn(above: string): string {
  const isMarked = /(?::| =|\.\.\.)$/.test(above);
  if (!isMarked && !/data|packet|payload|frame|message/i.test(above)) return "";
  const { rest } = takeTimestamp(above.slice(-LONGEST_LABEL));
  if (isMarked) return /[\da-f]{8}\.\.\.$/i.test(rest) ? "" : rest;
  const [, heading] = /^([^:(]+)(?:\([^()]*\)|: *[A-Z ]{5,})?$/.exec(rest) ?? [];
  return heading && !HOLDS_BYTES.test(heading) ? `${heading}:` : "";
}

/** A heading speaks for bytes that say nothing for themselves. */
export function roleUnder(above: string, own: Role): Role {
  if (own !== "bare" && own !== "plain") return own;
  const heading = roleOf(headingIn(above));
  return heading === "bare" || heading === "plain" ? own : heading;
}

/** True for a word that says what the bytes are, and so is no sender's name. */
export function isLabelWord(word: string): boolean {
  return [INCOMING, PACKET, OUTGOING, COMMAND].some((list) => list.test(word));
}

/** True for a label that implies another line, with the same packet before or after some work on it. */
export function isStage(tokens: readonly string[]): boolean {
  return tokens.some((token) => /^(?:raw|decrypted|plain(?:text)?|decoded|dewhitened)$/i.test(token));
}
