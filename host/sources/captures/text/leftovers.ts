import { plural } from "../../../base/errors.ts";
import type { Capture } from "../kind.ts";
import { wholePackets, type Passed } from "./candidate.ts";
import type { Found } from "./found.ts";
import { Group, type Member } from "./guess/group.ts";
import { membersOf, shapesFor } from "./guess/groups.ts";
import type { Shapes } from "./guess/shape.ts";
import { Line, outlineOf } from "./line.ts";

const MOST_NAMED = 5;
const LONGEST_VALUES = 300;
const MOST_SHAPES = 1000;
const MOST_EXAMPLES = 20;
/** As in `temp:21.5,hum:40` or `Temperature: 21.5 °C`. */
const VALUES =
  /^>?(?:(?=(\p{L}[\p{L}\d_ ]{0,30}[:=]\s?-?\d{1,5}(?:\.\d+)?(?!\d)(?: ?[^\s\d,;:=]{1,5})?(?:[\s,;|]+|$)))\1){1,32}$/iu;
const UNREAD = {
  bad: (count: number) => `${plural(count, "frame")} that the receiver marks as bad`,
  encrypted: (count: number) => `${plural(count, "encrypted frame")}, which cannot be read without the key`,
  word: (count: number) => `${plural(count, "word")} that would fit the schema. --line reads such words too`,
  sent: (count: number) => `${plural(count, "packet")} under a line that marks them as sent`,
};

function isValues({ stamped: { rest } }: Line): boolean {
  return rest.length < LONGEST_VALUES && VALUES.test(rest);
}

/** Keeps count of the lines that give no packet, so that none that could be one is dropped in silence. */
export class Leftovers {
  private lines = 0;
  private readonly unread = { bad: 0, encrypted: 0, word: 0, sent: 0 };
  /** By shape, the lines whose bytes would decode. */
  private readonly doubts = new Map<string, { members: Member[]; count: number }>();
  private readonly shapes: Shapes;
  /** By outline, the lines whose bytes would not decode, with the shape of their longest run. */
  private readonly misfits = new Map<string, { line: Line; key?: string; count: number }>();
  private readonly read: Line[] = [];
  /** Some lines of names and numbers. */
  private readonly values = new Set<string>();
  private lastPacket: Found | undefined;

  constructor(private readonly capture: Capture) {
    this.shapes = shapesFor(capture);
  }

  get isEmpty(): boolean {
    return !this.lines;
  }

  packet(found: Found): void {
    this.lastPacket = found;
    if (this.read.length < MOST_EXAMPLES) this.read.push(found.line);
  }

  add(line: Line, kind?: Passed): void {
    if (line.isComment && !kind) return;
    if (kind === "starts" || kind === "facts") return;
    this.lines++;
    if (kind === "bad" || kind === "word" || kind === "sent") this.unread[kind]++;
    if (kind) return;
    // Most of a log's other lines come again and again, and need not be searched each time.
    const misfit = this.misfits.get(outlineOf(line));
    if (misfit && misfit.count >= MOST_EXAMPLES) return void misfit.count++;
    if (this.values.size < MOST_SHAPES && isValues(line)) this.values.add(line.stamped.rest);
    this.examine(line, misfit);
  }

  /** What was passed over, as lines of a message. */
  report(hasPackets: boolean): string[] {
    const count = `passed over ${plural(this.lines, "line")}`;
    // A file's header has names and numbers too, but one whole number to a line, which never changes.
    const forms = new Set([...this.values].map((text) => text.replace(/-?\d+/g, "0")));
    const hasValues = !hasPackets && (forms.size < this.values.size || /0.*0/.test([...forms].join("\n")));
    const doubts = [...this.doubts.values()].filter(
      ({ members }) => !(hasValues && isValues(members[0]!.line)),
    );
    const named = (number: number, all: number): string =>
      `Line ${number}${all > 1 ? ` and ${all - 1} like it` : ""}`;
    const shapes = new Set(
      this.read.map((line) => this.longest(membersOf(new Line(line.text, 0), this.shapes))),
    );
    const misfits = [...this.misfits.values()].filter(({ key }) => key && shapes.has(key));
    const [near, nearCount] = [misfits[0], misfits.reduce((sum, one) => sum + one.count, 0)];
    const kinds = (["bad", "encrypted", "word", "sent"] as const).filter((kind) => this.unread[kind]);
    return [
      count,
      ...(hasValues ? ["For lines of values, such as temp:21.5, add --values."] : []),
      ...kinds.map((kind) => `Among them: ${UNREAD[kind](this.unread[kind])}.`),
      ...doubts.map(({ members, count: all }) => {
        const { flag } = this.groupOf(members);
        return `${named(members[0]!.line.number, all)} would fit the schema.${flag && ` For a packet there, add ${flag}`}`;
      }),
      ...(near
        ? [
            `${named(near.line.number, nearCount)} starts as the packets' lines do, but goes on in another form.`,
          ]
        : []),
    ];
  }

  /** A heading could have been taken wrongly, so each line is looked at by itself. */
  private examine(line: Line, misfit?: { count: number }): void {
    const { capture, shapes, doubts } = this;
    const members = membersOf(new Line(line.text, line.number), shapes);
    for (const member of members) {
      const { key, role } = member.shape;
      if (role === "other") continue;
      const isUnreadable = role === "bad" || role === "encrypted";
      if (isUnreadable && member.find.words.join("").length >= 6) {
        this.unread[role]++;
        return;
      }
      if (isUnreadable || (doubts.size === MOST_NAMED && !doubts.has(key))) continue;
      const group = this.groupOf([member]);
      const [found] = group.weight > -Infinity || role === "command" ? wholePackets(group, capture) : [];
      if (!found || this.isEcho(found)) continue;
      const doubt = doubts.get(key) ?? { members: [], count: 0 };
      if (doubt.count++ < MOST_EXAMPLES) doubt.members.push(member);
      doubts.set(key, doubt);
      return;
    }
    if (misfit) misfit.count++;
    else if (this.misfits.size < MOST_SHAPES)
      this.misfits.set(outlineOf(line), { line, key: this.longest(members), count: 1 });
  }

  /** The shape of a line's longest run, if that has a label and could be bytes. */
  private longest(members: Member[]): string | undefined {
    const digits = ({ find }: Member): number => find.words.join("").length;
    const [best] = members
      .filter(({ find }) => /\p{L}/u.test(find.before) && /\d/.test(find.words.join()))
      .sort((a, b) => digits(b) - digits(a));
    return best && digits(best) >= 4 ? best.shape.key : undefined;
  }

  private groupOf(members: Member[]): Group {
    const { capture, shapes } = this;
    // A word alone on its line is in doubt as base64, but one in a sentence is not.
    const share = members[0]!.shape.role === "bare" ? 1 : 0;
    return new Group(members, {
      capture,
      shapes,
      lines: [],
      claimed: new Map(),
      hasEnd: true,
      keys: new Set(),
      shareOf: () => share,
    });
  }

  private isEcho({ bytes }: Found): boolean {
    const last = this.lastPacket?.bytes;
    return last instanceof Uint8Array && Buffer.compare(last, bytes as Uint8Array) === 0;
  }
}
