import type { Find } from "../finds.ts";
import type { Line } from "../line.ts";
import type { Spelled } from "../literals.ts";
import { isAlone } from "../payloads.ts";
import { headingIn, isLabelWord, roleOf, roleUnder, wordsOf, type Role } from "./roles.ts";

/** What a line looks like up to some bytes on it, with its numbers left out. */
export interface Shape {
  key: string;
  role: Role;
  /** How the bytes are written, and what they are said to be. */
  kind: string;
  tokens: string[];
}

const NUMBER = String.raw`[-+]?\b(?:0x[\da-f]+|(?=[a-f]*\d)[\da-f]+|[a-f]{1,2})\b`;
const NUMBERS = new RegExp(String.raw`${NUMBER}(?:[\s.,:/-]{0,2}${NUMBER})*`, "gi");
/** Another literal on the line. */
export const ESCAPED = /\bb'(?:[^'\\]|\\.)*'|\bb"(?:[^"\\]|\\.)*"/g;
const LONGEST_START = 400;
const MOST_REMEMBERED = 2000;

function tokensOf(text: string): string[] {
  return (
    text
      .replace(/ from .* to /, " to ")
      .replace(ESCAPED, "#")
      .replace(NUMBERS, "#")
      .replace(/\d+/g, "")
      .match(/[\p{L}_]+|\S/gu) ?? []
  );
}

/** Works out shapes. Most lines of a log start alike, so it remembers them. */
export class Shapes {
  private readonly known = new Map<string, Shape>();

  /** A packet of one byte has no separator, so `isTiny` leaves separators out. */
  constructor(private readonly isTiny: boolean) {}

  of(find: Find, { above }: Line): Shape {
    const separator = this.isTiny ? "" : find.separator;
    const spelling = find.literal === undefined ? separator : literalKind(find.literal);
    const heading = headingIn(above);
    const [before, after] = [find.before.slice(-LONGEST_START), find.after.slice(0, LONGEST_START)];
    const id = `${spelling}\n${heading}\n${before}\n${after}`;
    let shape = this.known.get(id);
    if (!shape) {
      if (this.known.size === MOST_REMEMBERED) this.known.clear();
      shape = shapeOf({ ...find, before, after }, spelling, heading);
      this.known.set(id, shape);
    }
    return shape;
  }
}

/** Python logs often print a packet twice: as it is, and as hex within the same quotes. */
function literalKind(literal: Spelled): string {
  return /^(?:[\da-f]{2}){3,}$/i.test(Buffer.from(literal).toString("latin1")) ? "quoted hex" : "quoted";
}

function shapeOf(find: Find, spelling: string, heading: string): Shape {
  const own = isAlone(find) ? "bare" : roleOf(find.before, find.after);
  const role = roleUnder(heading, own);
  const tokens = tokensOf(find.before);
  // With no words ahead of them, a number and its unit must not pass for a packet alone on its line.
  if (own === "bare" && !spelling) tokens.push("…", ...wordsOf(find.after).filter(isUnit).slice(0, 1));
  // Rows go on under a heading, so the first must have the shape of the others.
  const kind = `${spelling} ${role === "received" && own !== "received" ? own : role}`;
  return { key: `${kind} ${tokens.join(" ")}`, role, kind, tokens };
}

function isUnit(word: string): boolean {
  return !/^(?:rssi|snr|dbm?|port|rx)$/.test(word);
}

/** Where two shapes differ, if they differ only in one name. */
export function placeOfName(one: Shape, other: Shape): number | undefined {
  if (one.kind !== other.kind || one.tokens.length !== other.tokens.length) return undefined;
  const places = one.tokens.flatMap((token, i) => (token === other.tokens[i] ? [] : [i]));
  const isName = (token: string): boolean => /^[\p{L}_]+$/u.test(token) && !wordsOf(token).some(isLabelWord);
  const [place] = places;
  return places.length === 1 && isName(one.tokens[place!]!) && isName(other.tokens[place!]!)
    ? place
    : undefined;
}
