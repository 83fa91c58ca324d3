import { least, shifted, sum, term, type Arithmetic } from "../../plan/arithmetic.ts";
import type { Code, Load, Member, Step, Store } from "../../plan/steps.ts";
import { registerOf, type Digest } from "../../schema/digests.ts";
import type { Message, Word } from "../../schema/layout.ts";
import { goesByGiven } from "../../schema/packable.ts";
import { pieceOf, placePieces } from "../../schema/words.ts";
import type { Block } from "./block.ts";
import { declareCode, storeCode } from "./codes.ts";
import { unsignedLiteral, unsignedType } from "./numbers.ts";
import { byteCount, letterCoding, putRun, takeRun } from "./runs.ts";
import { gatesOf, placeOf } from "./structs.ts";

function load({ word, parts }: Load): string {
  const type = unsignedType(word.bits);
  const terms = parts.map(({ index, shift, bits, cellShift }) => {
    const byte = shifted(`in[${index}]`, ">>", cellShift);
    const part = cellShift + bits < 8 ? `(${byte} & ${unsignedLiteral(2 ** bits - 1)})` : byte;
    return shift ? `((${type})${part} << ${shift})` : part;
  });
  return `(${type})(${terms.join(" | ")})`;
}

function take(word: Word, bit: Arithmetic, bigEndian: boolean): string {
  const type = unsignedType(word.bits);
  const terms = placePieces(word, 0).map(({ shift, bits, offset }) =>
    shifted(`(${type})motepack_take_at(in, ${sum(bit, offset)}, ${bits}, ${bigEndian})`, "<<", shift),
  );
  return terms.length > 1 ? `(${type})(${terms.join(" | ")})` : terms[0]!;
}

/** The casts keep avr-gcc from shifting in 16 bits what one byte holds. */
function storedPart({ code, word, shift, bits, cellShift }: Store["parts"][number]): string {
  const isInOneByte = (shift & 7) + bits <= 8;
  let moved = `(uint8_t)(${code} >> ${shift})`;
  if (isInOneByte && shift < 8) moved = shifted(code, ">>", shift);
  if (isInOneByte && shift >= 8) moved = shifted(`(uint8_t)(${code} >> ${shift & ~7})`, ">>", shift & 7);
  if (cellShift && !moved.startsWith("(uint8_t)")) moved = `(uint8_t)${moved}`;
  // Where a part reaches the top of its byte, the cast drops the bits above it.
  const needsMask = cellShift + bits < 8 && shift + bits < word.bits;
  const masked = needsMask ? `(${moved} & ${2 ** bits - 1})` : moved;
  return cellShift ? `(uint8_t)(${masked} << ${cellShift})` : masked;
}

function store({ index, keeps, constant, parts }: Store): string {
  const terms = [...parts.map(storedPart), ...(constant ? [constant] : [])];
  return `out[${index}] ${keeps ? "|=" : "="} ${parts.length ? `(uint8_t)(${terms.join(" | ")})` : constant};`;
}

function put(code: Code, word: Word, bit: Arithmetic, bigEndian: boolean): string[] {
  return placePieces(word, 0).map((piece) => {
    const bits =
      typeof code === "bigint"
        ? unsignedLiteral(pieceOf(code, piece))
        : `(uint32_t)${shifted(code, ">>", piece.shift)}`;
    return `motepack_put_at(out, ${sum(bit, piece.offset)}, ${bits}, ${piece.bits}, ${bigEndian});`;
  });
}

function digestText(digest: Digest, range: string): string {
  const kept = (whole: string): string => `${whole} & ${unsignedLiteral(2 ** digest.bits - 1)}`;
  const started = (call: string, operator: string): string =>
    digest.init ? `(${call} ${operator} ${unsignedLiteral(digest.init)})` : call;
  switch (digest.kind) {
    case "sum":
      return kept(started(`motepack_sum(${range})`, "+"));
    case "xor":
      return kept(started(`motepack_xor(${range})`, "^"));
    case "negsum":
      return kept(`(0 - ${started(`motepack_sum(${range})`, "+")})`);
    case "fletcher8":
      return `motepack_fletcher(${range})`;
    case "crc": {
      const { poly, init, spare } = registerOf(digest);
      const register = `motepack_crc_${digest.reflect ? "down" : "up"}(${range}, ${unsignedLiteral(poly >>> 0)}, ${unsignedLiteral(init >>> 0)})`;
      return `${shifted(register, ">>", spare)} ^ ${unsignedLiteral(digest.xorout)}`;
    }
  }
}

/** A field that is not in the struct, such as one that only holds computed values, has no flag. */
function flagOf(member: Member): string | undefined {
  return gatesOf([member.field]).includes(member.field) ? placeOf(member).has : undefined;
}

function isGiven(member: Member): string {
  const outer = (owner: Member | undefined): string[] =>
    owner
      ? [
          ...outer(owner.owner),
          ...(goesByGiven(owner.field) && owner.index === undefined ? [placeOf(owner).has] : []),
        ]
      : [];
  return `(${[...outer(member.owner), flagOf(member) ?? "false"].join(" && ")})`;
}

/** What a plan is printed for. */
export interface Printing {
  block: Block;
  message: Message;
  /** The payload: `in` or `out`. */
  bytes: string;
  /** Prints a step in its own way, for values that lie in no struct. False if it leaves the step alone. */
  takesOver?(step: Step): boolean;
}

function printBlock(printing: Printing, head: string, steps: readonly Step[], ...end: string[]): void {
  printing.block.add(`${head} {`);
  printSteps(printing, steps);
  printing.block.add(...end, "}");
}

function printStep(printing: Printing, step: Step): void {
  const { block, message } = printing;
  const { bigEndian } = message;
  const declare = (type: string, name: string, value: Arithmetic): void =>
    block.add(`${type} ${name} = (${type})${term(value)};`);
  switch (step.kind) {
    case "let":
      if (!step.bits) return block.add(`size_t ${step.name} = ${step.value};`);
      return declare(step.isSigned ? `int${step.bits}_t` : unsignedType(step.bits), step.name, step.value);
    case "set":
      return block.add(`${step.name} = ${step.value};`);
    case "require":
      return block.failIf(String(step.brokenIf));
    case "repeat":
      block.add(`size_t ${step.index};`);
      return printBlock(printing, `for (${step.index} = 0; ${step.goesOnIf}; ${step.index}++)`, step.steps);
    case "while":
      return printBlock(printing, `while (${step.goesOnIf})`, step.steps);
    case "if":
      return printBlock(printing, `if (${step.when})`, step.steps);
    case "choose":
      block.add(`switch (${step.on}) {`);
      for (const { value, steps } of step.cases) printBlock(printing, `case ${value}:`, steps, "break;");
      printBlock(printing, "default:", step.otherwise);
      return block.add("}");
    case "digest": {
      const range = `${printing.bytes}, ${step.from}, ${step.to}`;
      return declare(unsignedType(step.field.word.bits), step.name, digestText(step.field.digest, range));
    }
    case "sign":
      return block.add(`motepack_sign(out, ${step.from}, ${step.byte}, ${step.field.bytes});`);
    case "verify":
      return block.failIf(`!motepack_is_signed(in, ${step.from}, ${step.byte}, ${step.field.bytes})`);
    case "evaluate":
    case "compute":
    case "takeList":
    case "putList":
    case "takeDigits":
    case "putDigits":
      throw new Error(`a plan for C has no step to ${step.kind}`);

    case "present": {
      const flag = flagOf(step.member);
      // A struct has no room for an item that comes again.
      if (flag && !step.member.field.condition) block.failIf(flag);
      return flag ? block.add(`${flag} = true;`) : undefined;
    }
    case "findDataEnd":
      return block.add(
        `size_t ${step.name} = ${step.end};`,
        `while (${step.name} && !in[${step.name} - 1]) ${step.name}--;`,
      );
    case "takeLetters": {
      const { field } = step.member;
      const coding = `${letterCoding(field, bigEndian)}, ${field.length.kind === "fixed"}`;
      return block.failIf(
        `!motepack_take_letters(in, ${step.bit}, ${placeOf(step.member).value}, ${step.length}, ${coding})`,
      );
    }
    case "end":
      if (step.count !== undefined) block.add(`${placeOf(step.member).count} = ${step.count};`);
      return;
    case "load":
      return block.add(`${unsignedType(step.word.bits)} ${step.code} = ${load(step)};`);
    case "take":
      return block.add(
        `${unsignedType(step.word.bits)} ${step.code} = ${take(step.word, step.bit, bigEndian)};`,
      );
    case "toValue":
      return storeCode(block, message, step.member.field, step.code, placeOf(step.member).value);
    case "takeBytes":
      return takeRun(block, step, bigEndian);
    case "findNul":
      return block.add(
        `size_t ${step.name} = motepack_length_to_nul(in, ${step.byte}, length, ${step.unitBytes});`,
      );

    case "openList":
      if (step.count)
        block.add(
          `size_t ${step.count} = ${least(placeOf(step.member).count, step.member.field.count!.max)};`,
        );
      return;
    case "isGiven":
      return block.add(`size_t ${step.name} = ${step.members.map(isGiven).join(" || ")};`);
    case "expect":
      return step.isThere ? block.failIf(`!${isGiven(step.member)}`) : undefined;
    case "toLetters":
      return block.add(
        `size_t ${step.length} = motepack_text_length(${placeOf(step.member).value}, ${step.member.field.length.max});`,
      );
    case "putLetters": {
      const coding = letterCoding(step.member.field, bigEndian);
      return block.failIf(
        `!motepack_put_letters(out, ${step.bit}, ${placeOf(step.member).value}, ${step.length}, ${coding})`,
      );
    }
    case "toBytes": {
      const count = byteCount(step.member);
      if (count) block.add(`size_t ${step.length} = ${count};`);
      return;
    }
    case "putBytes":
      return putRun(block, step, bigEndian);
    case "toCode":
      return declareCode(block, message, step.member.field, step.code, placeOf(step.member).value);
    case "store":
      return block.add(store(step));
    case "put":
      return block.add(...put(step.code, step.word, step.bit, bigEndian));

    // A struct has all of its members already, the packer fills in its sizes, and a board has nobody to warn.
    case "begin":
    case "grow":
    case "unknownTag":
    case "openGroup":
    case "statedSize":
      return;
  }
  step satisfies never;
}

/** A plan's steps, between the steps struct `values` and the bytes `in` or `out`. */
export function printSteps(printing: Printing, steps: readonly Step[]): void {
  for (const step of steps) if (!printing.takesOver?.(step)) printStep(printing, step);
}
