import type { Capture } from "../../kind.ts";
import { wholePackets, type Candidate, type LogEvents } from "../candidate.ts";
import { findsIn, type Find } from "../finds.ts";
import { formatReader, matching, type FormatReader } from "../format-reader.ts";
import { givenFormat, type Format } from "../formats.ts";
import { decodes, unframed, type Found } from "../found.ts";
import { ESP8266_VERSION, Line, outlineOf, type LineReader } from "../line.ts";
import { FACTS, measuresIn } from "../measures.ts";
import { lineFlags, Pattern } from "../pattern.ts";
import { runBytes } from "../runs.ts";
import { Speller } from "../spelling.ts";
import { Draft, type Example } from "./draft.ts";
import { isProse, rulersAmong, weigh } from "./evidence.ts";
import { neighboursOf, type Neighbours } from "./neighbours.ts";
import { BAD, headingIn, roleUnder, type Role } from "./roles.ts";
import { placeOfName, type Shape, type Shapes } from "./shape.ts";
import { leadingColumn, SizeGuard, withoutFirstWord } from "./sizes.ts";

const MOST_REMEMBERED = 2000;

export interface Member extends Example {
  shape: Shape;
}

/** The lines by which a file is judged. */
export interface Sample {
  capture: Capture;
  shapes: Shapes;
  lines: readonly Line[];
  /** Its other lines, which a known format has claimed, by number. */
  claimed: ReadonlyMap<number, Line>;
  /** False if the file goes on after them. */
  hasEnd: boolean;
  /** The keys of all their shapes. */
  keys: ReadonlySet<string>;
  /** How much of the file so many lines are. Undefined while too little of it has been seen. */
  shareOf(lines: number): number | undefined;
}

/** Lines of one shape, or of shapes that differ only in a name, taken to hold packets. It drafts their patterns. */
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
  private readonly rulers: Set<string>;
  /** Lines that no `{not}` may match. */
  private readonly kept: Found[];
  private drafted: Draft | undefined;
  private around: Neighbours | undefined;
  /** False once the patterns and the group have read one line differently. */
  private isExact = true;

  constructor(
    readonly members: readonly Member[],
    private readonly sample: Sample,
    /** The patterns of lines further up that say which way a packet went. */
    private readonly ways: string[] = [],
  ) {
    const { capture } = sample;
    this.rulers = rulersAmong(members.map(({ find }) => find));
    const finds = members.map(({ find }) => find).filter(({ words }) => !this.rulers.has(words.join()));
    const share = sample.shareOf(members.length);
    this.role = members.at(-1)!.shape.role;
    this.keys = new Set(members.map(({ shape }) => shape.key));
    this.isAmongText = share !== 1;
    this.speller = new Speller(capture, finds);
    this.column = leadingColumn(finds, this.speller, capture);
    this.weight = weigh({ finds, role: this.role, spelling: this.speller.spelling, share });
    const read = members.flatMap((member) => this.foundIn(member) ?? []);
    this.kept = read.slice(0, MOST_REMEMBERED);
    this.guard = new SizeGuard(capture, read, () => this.flag);
    this.found = read.map((found) => this.guard.checked(found));
  }

  get flag(): string {
    return this.draft.packet.length ? lineFlags(this.patterns()) : "";
  }

  get description(): string {
    const lines = `the lines like line ${this.found[0]!.line.number}`;
    return this.hasRead ? `${lines} (${lineFlags(this.patterns(this.neighbours))})` : lines;
  }

  get doubts(): (string | undefined)[] {
    return [this.column ?? this.speller.doubt, this.hasRead ? this.neighbours.doubt(this.flag) : undefined];
  }

  /** Patterns that give no reading are not worth showing. */
  private get hasRead(): boolean {
    return wholePackets(this, this.sample.capture).length > 0;
  }

  private get neighbours(): Neighbours {
    const { lines, hasEnd } = this.sample;
    const hasTimes = this.ways.length > 0 || this.members.every((member) => this.hasTimeAbove(member.line));
    const keys = FACTS.filter((key) => key !== "time" || !hasTimes);
    return (this.around ??= neighboursOf(lines, this.found, hasEnd, keys));
  }

  private get draft(): Draft {
    if (this.drafted) return this.drafted;
    const { lines, claimed } = this.sample;
    this.drafted = new Draft(this.speller.spelling);
    for (const member of this.members) this.include(member);
    const own = new Set(this.found.map(({ line }) => line));
    for (const line of [...lines, ...claimed.values()])
      if (!own.has(line) && this.drafted.patternFor(line)) this.learn(line);
    return this.drafted;
  }

  private patterns(around?: Neighbours): string[] {
    const packet = this.draft.packet.map(({ text }) => text);
    const other = this.draft.other.map(({ text }) => text);
    return [...this.ways, ...(around?.ahead ?? []), ...packet, ...(around?.behind ?? []), ...other];
  }

  /** Reads by the patterns. A line unlike any that they have read is judged first, and may add one. */
  open(events: LogEvents): LineReader {
    const { draft, guard, sample } = this;
    const compile = (): Format =>
      givenFormat(this.patterns(this.neighbours).map((text) => new Pattern(text)));
    const format = compile();
    const usual = new Set<string | number>();
    const noise = new Set<string>();
    const found = (matched: Found): void => {
      const packet = unframed(matched);
      if (packet) events.found(guard.checked(packet));
      else events.passed(matched.line);
    };
    const takes = (line: Line, reader: FormatReader): boolean => {
      const pattern = matching(format.packet, line);
      const look = pattern && this.lookOf(line, pattern);
      if (usual.has(look!) || reader.isMuted) return false;
      if (!pattern && (matching(format.facts, line) ?? matching(format.starts, line))) return false;
      if (!pattern && noise.has(outlineOf(line))) return false;
      if (!pattern && noise.size < MOST_REMEMBERED && !this.findOn(line)) noise.add(outlineOf(line));
      const before = [...draft.packet, ...draft.other];
      const judged = this.learn(line);
      if ([...draft.packet, ...draft.other].some((one) => !before.includes(one)))
        Object.assign(format, compile());
      if (judged === "packet" && look && this.isExact && usual.size < MOST_REMEMBERED) usual.add(look);
      if (judged === "packet") return false;
      if (!judged && (matching(format.mutes, line) || (pattern && sample.capture.options.size))) return false;
      if (typeof judged === "object") reader.close();
      if (typeof judged === "object") events.found(judged);
      else events.passed(line, judged);
      return true;
    };
    return formatReader(format, sample.capture, { found, passed: events.passed, takes });
  }

  /** What a pattern leaves open about a line. Undefined if the line could be a word, or a bad frame. */
  private lookOf(line: Line, pattern: Pattern): string | number | undefined {
    const { payload = "", name = "" } = pattern.match(line)!;
    if (pattern.text.includes("{*}") && BAD.test(line.text)) return undefined;
    if (this.role !== "bare" && this.role !== "plain" && !name) return payload.length;
    if (/^[a-z]+$/i.test(payload)) return undefined;
    const words = pattern.text.includes("\n") ? name : name + headingIn(line.above);
    return words ? `${words} ${payload.length}` : payload.length;
  }

  /** Fits the patterns to a line, and says what it is: a packet, a damaged one, a word that would fit, or other text. */
  private learn(line: Line): "packet" | Found | "word" | "other" | undefined {
    const { capture, claimed } = this.sample;
    const find = line.isComment || claimed.has(line.number) ? undefined : this.findOn(line);
    const bytes = find && this.include({ line, find });
    if (typeof bytes === "string") return { line, bytes, facts: {} };
    if (bytes) return "packet";
    const pattern = this.draft.patternFor(line);
    const read = pattern?.bytesIn(pattern.match(line)!);
    if (read !== undefined && !capture.options.size)
      this.draft.exclude(line, this.kept, read instanceof Uint8Array && capture.fit(read) !== "short");
    if (find && this.rulers.has(find.words.join())) return "other";
    return find && decodes(capture, this.speller.read(find)) ? "word" : undefined;
  }

  private include({ line, find }: Example): Found["bytes"] | undefined {
    const bytes = this.bytesIn({ line, find });
    if (!(bytes instanceof Uint8Array)) return bytes;
    const isUnderHeading = !find.before && roleUnder(line.above, "bare") !== "bare";
    const hasHeading = !this.ways.length && (isUnderHeading || this.hasTimeAbove(line));
    if (this.draft.include({ line, find: this.column ? withoutFirstWord(find) : find }, bytes, hasHeading))
      return bytes;
    this.isExact = false;
    return "no pattern reads these bytes as it reads the others";
  }

  private hasTimeAbove({ stamped, above }: Line): boolean {
    return !stamped.time && /\D:|\]$/.test(above) && !!new Line(above, 0).stamped.time;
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

  /** Undefined for a line that has the group's shape, and plainly is no packet. */
  private bytesIn({ find }: Example): Found["bytes"] | undefined {
    const bytes = this.speller.read(this.column ? withoutFirstWord(find) : find);
    return this.rulers.has(find.words.join()) || this.isOtherText(find, bytes) ? undefined : bytes;
  }

  private foundIn({ line, find }: Example): Found | undefined {
    const bytes = this.bytesIn({ line, find });
    if (bytes === undefined) return undefined;
    const facts = measuresIn(`${find.before} ; ${find.after}`);
    if (line.stamped.time) facts.time = line.stamped.time;
    return unframed({ line, bytes, facts });
  }

  private isOtherText(find: Find, bytes: Found["bytes"]): boolean {
    const { spelling } = this.speller;
    const { words } = find;
    const isBare = this.role === "bare";
    if (decodes(this.sample.capture, bytes)) return isBare && this.isAmongText && isProse(find, spelling);
    if (isProse(find, spelling) || ESP8266_VERSION.test(words.join())) return true;
    if (find.literal !== undefined) return false;
    const usual = this.members[this.members.length >> 1]!.find.words;
    if (words.length === 1)
      return /^-?\d+$/.test(words[0]!) ? words[0]!.length !== usual[0]!.length : words[0]!.length < 4;
    const isInOtherRadix = typeof runBytes(words, spelling === "hex" ? "decimal" : "hex") !== "string";
    return typeof bytes === "string" && isInOtherRadix && words.length !== usual.length;
  }
}
