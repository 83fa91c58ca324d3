import { plural } from "../base/errors.ts";
import { LAST_FROM, SURE, type CheckSearch, type FoundCheck } from "./guess/find-check.ts";
import type { FittingDevice } from "./guess/find-device.ts";

const MOST_ALTERNATIVES = 3;

export function hexByte(byte: number): string {
  return `0x${byte.toString(16).padStart(2, "0")}`;
}

function checkText({ name, digest }: FoundCheck): string {
  if (name || digest.kind !== "crc") return name ?? digest.kind;
  const { poly, init, reflect, xorout } = digest;
  const keys = [
    `poly: ${hexByte(poly)}`,
    init && `init: ${hexByte(init)}`,
    reflect && "reflect: true",
    xorout && `xorout: ${hexByte(xorout)}`,
  ];
  return `{ ${keys.filter(Boolean).join(", ")} }`;
}

function checkLine(check: FoundCheck): string {
  const { digest, from, bigEndian } = check;
  const keys = [
    `type: u${digest.bits}`,
    `check: ${checkText(check)}`,
    digest.kind !== "crc" && digest.init && `init: ${hexByte(digest.init)}`,
    from && `from: ${from}`,
    digest.bits > 8 && `endian: ${bigEndian ? "big" : "little"}`,
  ];
  return `${digest.kind === "crc" ? "_crc" : "_sum"}: { ${keys.filter(Boolean).join(", ")} }`;
}

/** An unnamed check fits from each of the constant bytes at the start, with another `init`: that is no second find. */
function isAlternative(best: FoundCheck, other: FoundCheck): boolean {
  const [a, b] = [best.digest, other.digest];
  if (other.misses > best.misses || a.bits !== b.bits) return false;
  if (best.name || a.kind !== b.kind) return true;
  return a.kind === "crc" && b.kind === "crc" && (a.poly !== b.poly || a.reflect !== b.reflect);
}

/** The schema's lines for a check and the constants after it. */
export function checkLines(check: FoundCheck, packet: Uint8Array): string[] {
  const ends = Array.from(
    packet.subarray(packet.length - check.trailing),
    (byte, i) => `_end${i ? i + 1 : ""}: { type: u8, const: ${hexByte(byte)} }`,
  );
  return [checkLine(check), ...ends];
}

/** How sure the best find is, or why there is none. */
export function verdictOn({ found: [best], packets, enough }: CheckSearch): string[] {
  if (!packets.length) return [];
  const different = plural(packets.length, "different packet");
  if (!best)
    return [
      packets.length < enough
        ? `checksum: too few packets to be sure. There ${packets.length > 1 ? "are" : "is"} ${different}; give ${enough} or more.`
        : `checksum: none found. The sums, the named CRCs and every 8-bit CRC were tried at the packets' end, from bytes 0 to ${LAST_FROM}.`,
    ];
  const holds = `holds for ${best.misses ? `${packets.length - best.misses} of ` : ""}${different}`;
  const odds = Number((1 / best.chance).toPrecision(1)).toLocaleString("en");
  return [
    best.chance < SURE
      ? `checksum: this ${holds}.`
      : `checksum: too few packets to be sure. This ${holds}, as something would by chance up to 1 time in ${odds}.`,
  ];
}

export function listChecks(search: CheckSearch): string[] {
  const { found, packets } = search;
  const [best, ...others] = found;
  if (!best) return packets.length ? [...verdictOn(search), ""] : [];
  const alternatives = others.filter((other) => isAlternative(best, other)).slice(0, MOST_ALTERNATIVES);
  const isOneLength = packets.every(({ length }) => length === packets[0]!.length);
  return [
    ...verdictOn(search),
    ...checkLines(best, packets[0]!).map((line) => `  ${line}`),
    ...(!best.name && isOneLength
      ? ["Packets of another length or with other first bytes may need another init, xorout or from."]
      : []),
    ...(alternatives.length ? ["These fit as well, until packets that differ more tell them apart:"] : []),
    ...alternatives.map((other) => `  ${checkLine(other)}`),
    "",
  ];
}

export function listDevices(devices: readonly FittingDevice[]): string[] {
  const lines = devices.map(
    ({ name, isChecked }) =>
      `device: the constants ${isChecked ? "and the check " : ""}of ${name} fit. Try motepack decode --device ${name}.`,
  );
  return lines.length ? [...lines, ""] : [];
}
