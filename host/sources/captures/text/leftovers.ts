import { plural } from "../../../base/errors.ts";
import { toHex } from "../../../base/hex.ts";
import type { Capture } from "../kind.ts";
import { wholePackets, type Passed } from "./candidate.ts";
import type { Found } from "./found.ts";
import { Group, type Member } from "./guess/group.ts";
import { membersOf, shapesFor } from "./guess/groups.ts";
import type { Shapes } from "./guess/shape.ts";
import { Line } from "./line.ts";

const MOST_NAMED = 5;
const MOST_EXAMPLES = 20;
const UNREAD = {
  bad: (count: number) => `${plural(count, "frame")} that the receiver marks as bad`,
  encrypted: (count: number) => `${plural(count, "encrypted frame")}, which cannot be read without the key`,
  word: (count: number) => `${plural(count, "word")} that would fit the schema. --line reads such words too`,
  sent: (count: number) =>
    `${plural(count, "packet")} under a line that speaks of sending. --line reads them too`,
};

/** Keeps count of the lines that give no packet, so that none that could be one is dropped in silence. */
export class Leftovers {
  private lines = 0;
  private readonly unread = { bad: 0, encrypted: 0, word: 0, sent: 0 };
  /** By shape, the lines whose bytes would decode. */
  private readonly doubts = new Map<string, { members: Member[]; count: number }>();
  private readonly shapes: Shapes;
  private lastPacket: Found | undefined;

  constructor(private readonly capture: Capture) {
    this.shapes = shapesFor(capture);
  }

  get isEmpty(): boolean {
    return !this.lines;
  }

  packet(found: Found): void {
    this.lastPacket = found;
  }

  add(line: Line, kind?: Passed): void {
    if (line.isComment && !kind) return;
    if (kind === "starts" || kind === "facts") return;
    this.lines++;
    if (kind === "bad" || kind === "encrypted" || kind === "word" || kind === "sent") this.unread[kind]++;
    else if (!kind) this.examine(line);
  }

  /** What was passed over, as lines of a message. */
  report(): string[] {
    const kinds = (["bad", "encrypted", "word", "sent"] as const).filter((kind) => this.unread[kind]);
    return [
      `passed over ${plural(this.lines, "line")}`,
      ...kinds.map((kind) => `Among them: ${UNREAD[kind](this.unread[kind])}.`),
      ...[...this.doubts.values()].map(
        ({ members, count }) =>
          `Line ${members[0]!.line.number}${count > 1 ? ` and ${count - 1} like it` : ""} would fit the schema. For a packet there, add ${this.groupOf(members).flag}`,
      ),
    ];
  }

  /** A heading could have been taken wrongly, so each line is looked at by itself. */
  private examine(line: Line): void {
    const { capture, shapes, doubts } = this;
    for (const member of membersOf(new Line(line.text, line.number), shapes)) {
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
  }

  private groupOf(members: Member[]): Group {
    const { capture, shapes } = this;
    // A word alone on its line is in doubt as base64, but one in a sentence is not.
    const share = members[0]!.shape.role === "bare" ? 1 : 0;
    return new Group(members, {
      capture,
      shapes,
      lines: [],
      hasEnd: true,
      keys: new Set(),
      shareOf: () => share,
    });
  }

  private isEcho({ bytes }: Found): boolean {
    const last = this.lastPacket?.bytes;
    return last instanceof Uint8Array && toHex(last) === toHex(bytes as Uint8Array);
  }
}
