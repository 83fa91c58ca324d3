import { fits, type Capture } from "../../kind.ts";
import { xbeePacketIn } from "../../xbee.ts";
import type { Candidate, LogEvents } from "../candidate.ts";
import { findsIn, type Find } from "../finds.ts";
import { Entry, type Found } from "../found.ts";
import { ESP8266_VERSION, Line, type LineReader } from "../line.ts";
import { measuresIn } from "../measures.ts";
import { runBytes } from "../runs.ts";
import { Speller } from "../spelling.ts";
import { isProse, weigh } from "./evidence.ts";
import { factsOn, REACH, sidesOf, type Sides } from "./neighbours.ts";
import { wayIn, type Role } from "./roles.ts";
import { placeOfName, type Shape, type Shapes } from "./shape.ts";
import { leadingColumn, SizeGuard, withoutFirstWord } from "./sizes.ts";
import { factsFlag, suggestedFlag, type Example } from "./suggestion.ts";
import { goBothWays, Ways } from "./ways.ts";

export interface Member extends Example {
  shape: Shape;
}

/** The lines by which a file is judged. */
export interface Sample {
  capture: Capture;
  shapes: Shapes;
  lines: readonly Line[];
  /** False if the file goes on after them. */
  hasEnd: boolean;
  /** The keys of all their shapes. */
  keys: ReadonlySet<string>;
  /** How much of the file so many lines are. Undefined while too little of it has been seen. */
  shareOf(lines: number): number | undefined;
}

/** The packet in some bytes that are an XBee's API frame. Undefined for its other frames. */
export function unframed(found: Found): Found | undefined {
  const packet = typeof found.bytes === "string" ? undefined : xbeePacketIn(found.bytes);
  if (packet === undefined) return found;
  return packet ? { ...found, bytes: packet.bytes, facts: { ...found.facts, ...packet.meta } } : undefined;
}

/** Lines of one shape, or of shapes that differ only in a name, taken to hold packets. */
export class Group implements Candidate {
  readonly role: Role;
  readonly weight: number;
  readonly found: Found[];
  readonly isKnown = false;
  private readonly speller: Speller;
  private readonly guard: SizeGuard;
  private readonly column: string | undefined;
  private readonly keys: Set<string>;
  private readonly isAmongText: boolean;
  private suggestion: string | undefined;
  private knownSides: Sides | undefined;

  constructor(
    readonly members: readonly Member[],
    private readonly sample: Sample,
  ) {
    const { capture } = sample;
    const finds = members.map(({ find }) => find);
    const share = sample.shareOf(members.length);
    this.role = members.at(-1)!.shape.role;
    this.keys = new Set(members.map(({ shape }) => shape.key));
    this.isAmongText = share !== 1;
    this.speller = new Speller(capture, finds);
    this.column = leadingColumn(finds, (find) => {
      const bytes = this.speller.read(find);
      return typeof bytes !== "string" && capture.fit(bytes) === "exact";
    });
    this.weight = weigh({ finds, role: this.role, spelling: this.speller.spelling, share });
    const read = members.flatMap((member) => this.read(member) ?? []);
    this.guard = new SizeGuard(capture, read, () => this.flag);
    this.found = read.map((found) => this.guard.checked(found));
  }

  get flag(): string {
    const examples = this.members.map(({ line, find }) => ({
      line,
      find: this.column ? withoutFirstWord(find) : find,
    }));
    this.suggestion ??= suggestedFlag(examples, this.speller.spelling);
    return this.suggestion;
  }

  get description(): string {
    const { ahead, behind } = this.sides;
    return `the lines like line ${this.members[0]!.line.number} (${this.flagsWith(ahead, behind)})`;
  }

  get doubt(): string | undefined {
    return this.column ?? this.speller.doubt;
  }

  /** What the user should know of facts that stand between two packets. */
  get doubtOnFacts(): string | undefined {
    const { unsure, guessed, ahead, behind } = this.sides;
    const [key] = unsure.length ? unsure : guessed;
    if (!key) return undefined;
    const [flag] = this.flagsFor([key]);
    const elsewhere = (keys: Sides["ahead"]): Sides["ahead"] =>
      keys.filter((other) => this.flagsFor([other])[0] !== flag);
    const before = this.flagsWith([...elsewhere(ahead), key], elsewhere(behind));
    const after = this.flagsWith(elsewhere(ahead), [...elsewhere(behind), key]);
    if (unsure.length)
      return `the ${key} is left out, since the log does not show which packet each belongs to\n  If it is printed before its packet, give ${before}\n  If it is printed after, give ${after}`;
    const [taken, other, flags] = ahead.includes(key)
      ? ["before", "after", after]
      : ["after", "before", before];
    return `the ${key} is taken to be printed ${taken} its packet, by how the log is laid out\n  If it is printed ${other}, give ${flags}`;
  }

  private get sides(): Sides {
    const { lines, hasEnd } = this.sample;
    this.knownSides ??= sidesOf(lines, new Set(this.members.map(({ line }) => line)), hasEnd);
    return this.knownSides;
  }

  private flagsWith(ahead: Sides["ahead"], behind: Sides["behind"]): string {
    return [...this.flagsFor(ahead), this.flag, ...this.flagsFor(behind)].join(" ");
  }

  /** In the order of their lines. */
  private flagsFor(keys: Sides["ahead"]): string[] {
    const examples = keys.map((key) => this.sides.lines[key]!);
    return [...new Set(examples.sort((a, b) => a.at(-1)!.number - b.at(-1)!.number).map(factsFlag))];
  }

  open(events: LogEvents): LineReader {
    const { lines } = this.sample;
    const { sides } = this;
    const entry = new Entry<Found>((found) => events.found(found));
    let factsAhead: { facts: Found["facts"]; number: number }[] = [];
    let lastPacket = 0;
    const hasOwnWay = wayIn(this.members[0]!.find.before) !== undefined;
    const numbers = new Set(this.found.map(({ line }) => line.number));
    const ways = !hasOwnWay && goBothWays(lines, numbers) ? new Ways() : undefined;
    return {
      line: (line) => {
        const find = this.findOn(line);
        const found = find && this.read({ line, find });
        if (found || line.number - lastPacket > REACH) entry.close();
        if (!found) ways?.other(line);
        else if (ways?.packet(line) === "out") return events.passed(line, "sent");
        if (found) {
          for (const { facts, number } of factsAhead) if (line.number - number <= REACH) entry.ahead(facts);
          factsAhead = [];
          lastPacket = line.lastNumber;
          entry.add(this.guard.checked(found));
          if (!sides.behind.length) entry.close();
          return;
        }
        entry.behind(factsOn(line, sides.behind));
        if (sides.ahead.length)
          factsAhead = [
            ...factsAhead.slice(-REACH),
            { facts: factsOn(line, sides.ahead), number: line.number },
          ];
        events.passed(line, find && this.decodes(this.speller.read(find)) ? "word" : undefined);
      },
      flush: () => entry.release(),
    };
  }

  /** A name that first comes after the sample is one more of a group that has several. */
  private has(shape: Shape): boolean {
    if (this.keys.has(shape.key)) return true;
    const isNew = this.keys.size > 1 && !this.sample.keys.has(shape.key);
    return isNew && placeOfName(shape, this.members[0]!.shape) !== undefined;
  }

  private findOn(line: Line): Find | undefined {
    for (const find of findsIn(line.stamped.rest))
      if (this.has(this.sample.shapes.of(find, line))) return find;
    return undefined;
  }

  private decodes(bytes: Found["bytes"]): boolean {
    return typeof bytes !== "string" && fits(this.sample.capture, bytes);
  }

  /** Undefined for a line that has the group's shape, and plainly is no packet. */
  private read({ line, find }: Example): Found | undefined {
    const bytes = this.speller.read(this.column ? withoutFirstWord(find) : find);
    if (this.isOtherText(find, bytes)) return undefined;
    const facts = measuresIn(`${find.before} ; ${find.after}`);
    const heading = line.stamped.time || !/\D:|\]$/.test(line.above) ? undefined : new Line(line.above, 0);
    const time = line.stamped.time ?? heading?.stamped.time;
    return unframed({ line, bytes, facts: time ? { ...facts, time } : facts });
  }

  private isOtherText(find: Find, bytes: Found["bytes"]): boolean {
    const { spelling } = this.speller;
    const { words } = find;
    const isBare = this.role === "bare";
    if (this.decodes(bytes)) return isBare && this.isAmongText && isProse(find, spelling);
    if (isProse(find, spelling) || ESP8266_VERSION.test(words.join())) return true;
    if (find.literal !== undefined) return false;
    const usual = this.members[this.members.length >> 1]!.find.words;
    if (words.length === 1)
      return /^-?\d+$/.test(words[0]!) ? words[0]!.length !== usual[0]!.length : words[0]!.length < 4;
    const isInOtherRadix = typeof runBytes(words, spelling === "hex" ? "decimal" : "hex") !== "string";
    return typeof bytes === "string" && isInOtherRadix && words.length !== usual.length;
  }
}
