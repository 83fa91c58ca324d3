import { bytesFor, type Message, type Word, type WordField } from "../schema/layout.ts";
import { sum, term, times, type Arithmetic } from "./arithmetic.ts";
import { Cells, partsOf } from "./cells.ts";
import type { Names } from "./names.ts";
import { bitIndex, bitsOf, byteIndex, letterBits, nextByte, phaseAfter, type Position } from "./position.ts";
import { tooShortIf, type Code, type Move, type Plan, type Repeat, type Step } from "./steps.ts";

export interface Placing {
  /** What neighbouring codes are merged into. Words are used only where their index is known beforehand. */
  cells: "none" | "bytes" | "words";
  /** Names the number of bytes that there are. Without it there is always room. */
  length?: string;
  /** Bytes that stay empty ahead of the payload. */
  leadingBytes?: number;
  /** True for a list whose codes the target can move all at once, where it starts on a byte. */
  movesWhole?(field: WordField): boolean;
}

/**
 * A run is a stretch of moves whose sizes are fixed. It starts from one base, its offsets are constants,
 * and one check says that its bytes are there.
 */
class Placer {
  steps: Step[] = [];
  position: Position;
  needsZeros = false;
  private readonly cells: Cells;
  private readonly gaps = new Map<string, Position>();
  private run = { firstStep: 0, offset: 0 };
  /** The bits from the base on that steps before the open cells have written. */
  private keptBits = 0;
  /** Names where the bytes end. */
  private length?: string;

  constructor(
    private readonly message: Message,
    private readonly names: Names,
    private readonly placing: Placing,
  ) {
    this.length = placing.length;
    this.cells = new Cells(message.bigEndian);
    this.position = { base: 0, isLoose: false, offset: 8 * (placing.leadingBytes ?? 0) };
  }

  placeAll(moves: readonly Move[]): void {
    for (const move of moves) this.place(move);
    this.endRun();
  }

  private place(move: Move): void {
    const { position } = this;
    switch (move.kind) {
      case "if":
        return this.branch(move);
      case "choose": {
        this.endRun();
        const cases = move.cases.map(({ value, moves }) => ({ value, steps: this.apart(position, moves) }));
        this.add({ ...move, cases });
        return this.startRun(position);
      }
      case "while":
        this.endRun();
        this.add({ kind: "while", goesOnIf: move.goesOnIf, steps: this.apart(position, move.moves) });
        return this.startRun(position);
      case "limit":
        return this.limit(move.length, move.moves);
      case "here":
        return this.add({ kind: "let", name: move.name, value: nextByte(position) });
      case "seek":
        this.endRun();
        return this.startRun({ base: move.byte, isLoose: false, offset: 0 });
      case "digest":
        this.storeCells();
        return this.add({
          ...move,
          from: move.field.from + (this.placing.leadingBytes ?? 0),
          to: byteIndex(position),
        });
      case "sign":
      case "verify":
        return this.bytes(move.field.bytes, {
          ...move,
          from: move.field.from + (this.placing.leadingBytes ?? 0),
          byte: byteIndex(position),
        });
      case "takeLetters":
      case "putLetters":
        return this.bits(letterBits(move), { ...move, bit: bitIndex(position) });
      case "skipLetters":
        return this.bits(letterBits(move));
      case "align":
        return this.align();
      case "skip":
        return this.advance(move.bits);
      case "take":
        return this.take(move.code, move.word);
      case "put":
        return this.put(move.code, move.word);
      case "gap":
        this.gaps.set(move.name, position);
        return this.put(0n, move.word);
      case "patch":
        this.storeCells();
        this.write(this.gaps.get(move.name)!, move.code, move.word, Infinity);
        return this.storeCells();
      case "takeDigits":
      case "putDigits":
      case "takeBytes":
        return this.bytes(move.length, { ...move, byte: byteIndex(position) });
      case "putBytes":
        this.needsZeros ||= move.room !== move.length;
        return this.bytes(move.room, { ...move, byte: byteIndex(position) });
      case "skipBytes":
        this.needsZeros = true;
        return this.bytes(move.length);
      case "findNul":
        return this.add({ ...move, byte: byteIndex(position) });
      case "bytesLeft":
        return this.add({
          kind: "let",
          name: move.name,
          value: `${this.length} - ${term(nextByte(position))}`,
        });
      case "spareBits": {
        const value = position.isLoose ? `7 - ${term(sum(bitIndex(position), 7))} % 8` : -position.offset & 7;
        return this.add({ kind: "let", name: move.name, value });
      }
      case "repeat":
        return this.repeat(move);
    }
    this.add(move);
  }

  private add(step: Step): void {
    this.steps.push(step);
  }

  private hold(value: Arithmetic): string {
    const name = this.names.next("at");
    this.add({ kind: "let", name, value });
    return name;
  }

  private advance(bits: number): void {
    this.position = { ...this.position, offset: this.position.offset + bits };
  }

  private align(): void {
    if (!this.position.isLoose) return this.advance(-this.position.offset & 7);
    this.endRun();
    this.startRun({ base: this.hold(nextByte(this.position)), isLoose: false, offset: 0 });
  }

  private merges({ isLoose }: Position): boolean {
    return !isLoose && this.placing.cells !== "none";
  }

  private take(code: string, word: Word): void {
    const { position } = this;
    if (this.merges(position)) {
      const parts = partsOf(word, position.offset, this.message.bigEndian, 8);
      this.add({
        kind: "load",
        code,
        word,
        parts: parts.map((part) => ({ ...part, index: sum(position.base, part.cell) })),
      });
    } else {
      this.add({ kind: "take", code, word, bit: bitIndex(position) });
    }
    this.advance(word.bits);
  }

  private put(code: Code, word: Word): void {
    this.write(this.position, code, word, this.keptBits);
    this.advance(word.bits);
    // A byte is stored as soon as it is whole, which frees an AVR's registers. Words wait, so that an
    // interpreter's statements of one kind stand together.
    if (this.placing.cells === "bytes") this.storeCells(this.position.offset);
  }

  private write(position: Position, code: Code, word: Word, keptBits: number): void {
    if (this.merges(position)) {
      const cellBits = this.placing.cells === "words" && position.base === 0 ? 32 : 8;
      return this.cells.add(position, word, code, cellBits, keptBits);
    }
    this.needsZeros = true;
    if (code !== 0n) this.add({ kind: "put", code, word, bit: bitIndex(position) });
  }

  private storeCells(offset?: number): void {
    for (const store of this.cells.close(offset)) this.add(store);
    if (offset === undefined) this.keptBits = this.position.offset;
  }

  private bytes(length: Arithmetic, step?: Step): void {
    if (typeof length === "number") {
      this.storeCells();
      if (step) this.add(step);
      return this.passOver(8 * length);
    }
    this.endRun();
    const { base, offset } = this.position;
    const end = this.hold(sum(base, length, offset / 8));
    this.requireBytes(end);
    if (step) this.add(step);
    this.startRun({ base: end, isLoose: false, offset: 0 });
  }

  private bits(bits: Arithmetic, step?: Step): void {
    this.needsZeros = true;
    if (typeof bits === "number") {
      this.storeCells();
      if (step) this.add(step);
      return this.passOver(bits);
    }
    this.endRun();
    const end = { base: this.hold(sum(bitIndex(this.position), bits)), isLoose: true, offset: 0 };
    this.requireBytes(nextByte(end));
    if (step) this.add(step);
    this.startRun(end);
  }

  /** Goes on after bits that were not written as cells. The rest of a word that they end in is not cleared by them. */
  private passOver(bits: number): void {
    this.advance(bits);
    const { base, offset } = this.position;
    this.keptBits = offset;
    this.needsZeros ||= this.placing.cells === "words" && base === 0 && offset % 32 !== 0;
  }

  /** The steps of some moves that start at `start`, which are left for the caller to put inside another. */
  private apart(start: Position, moves: readonly Move[], cursor?: Position): Step[] {
    const outer = this.steps;
    const inner: Step[] = [];
    this.steps = inner;
    this.startRun(start);
    this.placeAll(moves);
    if (cursor)
      this.add({
        kind: "set",
        name: String(cursor.base),
        value: (cursor.isLoose ? bitIndex : byteIndex)(this.position),
      });
    this.steps = outer;
    return inner;
  }

  /** A place in a variable, which stays true whether or not these moves run. */
  private cursorFor(moves: readonly Move[]): Position {
    const { position } = this;
    const phase = position.offset % 8;
    const isLoose = position.isLoose || phaseAfter(moves, phase) !== phase;
    return {
      base: this.hold((isLoose ? bitIndex : byteIndex)(position)),
      isLoose,
      offset: isLoose ? 0 : phase,
    };
  }

  private fixedBits(move: Move): number | undefined {
    return this.position.isLoose ? undefined : bitsOf(move, this.position.offset % 8);
  }

  private branch(move: Extract<Move, { kind: "if" }>): void {
    this.endRun();
    const before = this.position;
    const cursor = this.fixedBits(move) === 0 ? undefined : this.cursorFor(move.moves);
    this.add({
      kind: "if",
      when: move.when,
      steps: this.apart(before, move.moves, cursor),
      otherwise: move.otherwise,
    });
    this.startRun(cursor ?? before);
  }

  private repeat(move: Repeat): void {
    const { whole, times: count } = move;
    const { position } = this;
    if (!whole || !this.placing.movesWhole?.(whole.member.field) || position.isLoose || position.offset % 8)
      return this.loop(move);
    const { member } = whole;
    const { bits } = member.field.word;
    const byte = byteIndex(position);
    if (whole.direction === "put")
      return this.bytes((bits * Number(count)) / 8, { kind: "putList", member, byte });
    const step: Step = { kind: "takeList", member, byte, count };
    if (bits % 8) this.bits(times(bits, count), step);
    else this.bytes(times(bits / 8, count), step);
    this.add({ kind: "let", name: move.index, value: count });
  }

  private loop(move: Repeat): void {
    this.endRun();
    const before = this.position;
    const bits = this.fixedBits(move);
    const cursor = this.cursorFor(move.moves);
    const conditions = [
      move.times !== Infinity && `${move.index} < ${move.times}`,
      move.leastBits && `${sum(bitIndex(cursor), move.leastBits)} <= ${times(8, this.length!)}`,
    ];
    const goesOnIf = conditions.filter(Boolean).join(" && ");
    this.add({ kind: "repeat", index: move.index, goesOnIf, steps: this.apart(cursor, move.moves, cursor) });
    this.startRun(bits === undefined ? cursor : before);
    if (bits !== undefined) this.passOver(bits);
  }

  private limit(length: string, moves: readonly Move[]): void {
    const outer = this.length;
    this.endRun();
    this.startRun(this.position);
    this.length = length;
    this.placeAll(moves);
    this.length = outer;
    this.startRun(this.position);
  }

  private startRun(position: Position): void {
    this.position = position;
    this.run = { firstStep: this.steps.length, offset: position.offset };
    this.keptBits = position.offset;
  }

  private endRun(): void {
    this.storeCells();
    if (this.position.offset > this.run.offset)
      this.requireBytes(nextByte(this.position), this.run.firstStep);
  }

  /** What the smallest payload holds was checked at the start. */
  private requireBytes(end: Arithmetic, firstStep = this.steps.length): void {
    const { length } = this;
    const isChecked =
      this.message.fixed || (typeof end === "number" && end <= bytesFor(this.message.minBits));
    if (!length || isChecked) return;
    this.steps.splice(firstStep, 0, tooShortIf(`${end} > ${length}`));
  }
}

/** Gives each move its place, and merges neighbours into whole bytes or words. */
export function place(message: Message, moves: readonly Move[], names: Names, placing: Placing): Plan {
  const placer = new Placer(message, names, placing);
  placer.placeAll(moves);
  const least = bytesFor(message.minBits);
  const check: Step[] = placing.length && least ? [tooShortIf(`${placing.length} < ${least}`)] : [];
  return {
    steps: [...check, ...placer.steps],
    end: nextByte(placer.position),
    needsZeros: placer.needsZeros,
  };
}
