import { valueLimits } from "../../schema/codes.ts";
import { spelledZero } from "../../schema/digit-fields.ts";
import { allFields, isFlat, type Message, type Word } from "../../schema/layout.ts";
import { membersOf } from "../../schema/members.ts";
import { pieceOf, placePieces } from "../../schema/words.ts";
import { shifted, sum, type Arithmetic } from "../arithmetic.ts";
import {
  isList,
  type Code,
  type Digits,
  type Load,
  type Member,
  type Part,
  type Plan,
  type Step,
  type Store,
} from "../steps.ts";
import { Body } from "./body.ts";
import { Container } from "./container.ts";
import { digestText } from "./digests.ts";
import { FormulaPrinter } from "./formulas.ts";
import { Given } from "./given.ts";
import { bitsOf, ValueCoder, type PackDialect, type PackedCode } from "./to-code.ts";
import { halvesOf, ValueReader, type UnpackDialect } from "./to-value.ts";

/** The flat groups that a member lies in, innermost first. */
function flatOwners({ owner }: Member): Member[] {
  return owner && isFlat(owner.field) ? [owner, ...flatOwners(owner)] : [];
}

class Printer {
  readonly body: Body;
  readonly containers: Container[];
  private readonly reader: ValueReader;
  private readonly coder: ValueCoder;
  private readonly given: Given;
  private readonly formulas: FormulaPrinter;
  /** A code that is used once is worked out where it is used. */
  private readonly codes = new Map<string, PackedCode>();
  private readonly bigEndian: number;

  constructor(
    private readonly message: Message,
    private readonly dialect: PackDialect & UnpackDialect,
  ) {
    this.body = new Body(dialect);
    this.containers = [new Container(this.body, false)];
    this.reader = new ValueReader(this.body, dialect);
    this.coder = new ValueCoder(this.body, dialect);
    const sharing = allFields(message.fields).filter((field) => field.kind === "group" && field.sharesNames);
    this.given = new Given(this.body, dialect, new Set(membersOf(sharing).map(({ field }) => field.name)));
    this.formulas = new FormulaPrinter(this.reader);
    this.bigEndian = Number(message.bigEndian);
  }

  printAll(steps: readonly Step[]): void {
    for (const step of steps) {
      this.print(step);
      if (step.kind !== "toCode" && step.kind !== "openGroup" && step.kind !== "openList") this.body.settle();
    }
  }

  private print(step: Step): void {
    const { body, given } = this;
    switch (step.kind) {
      case "let":
        return body.add(`var ${step.name} = ${step.value};`);
      case "set":
        return body.add(`${step.name} = ${step.value};`);
      case "require":
        return body.failIf(step.brokenIf, step.fault, step.isShort);
      case "repeat":
        return this.block(`for (var ${step.index} = 0; ${step.goesOnIf}; ${step.index}++)`, step.steps);
      case "while":
        return this.block(`while (${step.goesOnIf})`, step.steps);
      case "if":
        this.block(`if (${step.when})`, step.steps);
        return step.otherwise && this.dialect.strict ? this.block("else", step.otherwise) : undefined;
      case "choose":
        body.add(`switch (${step.on}) {`);
        for (const { value, steps } of step.cases) this.block(`case ${value}:`, steps, "break;");
        return this.block("default:", step.otherwise, "}");
      case "evaluate":
        return body.add(
          `var ${step.name} = ${this.formulas.evaluated(step.formula, step.operands, step.as)};`,
        );
      case "compute":
        return this.compute(step);
      case "digest": {
        const { digest } = step.field;
        const range = [this.dialect.bytes, step.from, step.to];
        const value =
          this.dialect.digest?.(digest, range.join(", ")) ??
          digestText(digest, (name, ...more) => body.call(name, ...range, ...more));
        return body.add(`var ${step.name} = ${value};`);
      }

      case "sign":
        return body.add(`sign(${this.signing(step)});`);
      case "verify": {
        const isSigned = this.dialect.isSigned?.(step.field, step.byte) ?? `isSigned(${this.signing(step)})`;
        return body.failIf(
          `!${isSigned}`,
          `the packet is damaged or forged: ${step.field.label} is not its signature`,
        );
      }

      case "grow": {
        const variable = this.containers.at(-1)!.letGrow();
        if (step.anchor) this.formulas.groups.set(step.anchor, variable);
        return;
      }
      // An object shows by its keys what is there.
      case "present":
        return;
      case "unknownTag":
        return body.add(this.dialect.unknownTag?.(step.label, step.tag, step.byte) ?? "");
      case "findDataEnd":
        return body.add(`var ${step.name} = endOfData(bytes, ${step.end});`);
      case "takeLetters":
        return this.report(
          step.member,
          this.reader.letters(step.member.field, step.bit, step.length, this.bigEndian),
        );
      case "begin":
        this.containers.push(new Container(body, isList(step.member)));
        return;
      case "end":
        return this.report(step.member, this.containers.pop()!.expression);
      case "load":
        return this.load(step);
      case "take":
        return this.take(step.code, step.word, step.bit);
      case "toValue":
        return this.report(step.member, this.reader.value(step.member.field, step.code));
      case "takeBytes":
        return this.report(
          step.member,
          this.reader.text(step.member.field, step.byte, step.length, this.message.bigEndian),
        );
      case "takeDigits":
        return this.takeDigits(step);
      case "putDigits":
        return this.putDigits(step);
      case "findNul":
        return body.add(`var ${step.name} = lengthToNul(bytes, ${step.byte}, ${step.unitBytes});`);

      case "openGroup":
        return given.openGroup(step.member);
      case "openList":
        return given.openList(step.member, step.count);
      case "statedSize":
        return given.statedSize(step.member, step.size, step.isKnown);
      case "toBytes":
        return given.toBytes(step.member, step.length);
      case "putBytes": {
        const [from, to] = [given.bytesOf(step.member, this.bigEndian), this.dialect.bytes];
        return body.add(
          this.dialect.hasByteStrings
            ? `${to}.set(${from}, ${step.byte});`
            : `copyBytes(${from}, ${to}, ${step.byte});`,
        );
      }
      case "putList":
        return this.putList(step);
      case "takeList":
        return this.takeList(step);
      case "toCode":
        return this.toCode(step);
      case "isGiven":
        return body.add(
          `var ${step.name} = ${step.members.map((member) => given.isGiven(member)).join(" || ")} ? 1 : 0;`,
        );
      // A value that is lacking is refused where it is packed.
      case "expect":
        return step.isThere ? undefined : given.expectAbsent(step.member);
      case "toLetters":
        return given.toLetters(step.member, step.length);
      case "putLetters": {
        const codes = given.bytesOf(step.member, this.bigEndian);
        return body.add(
          `putLetters(${this.dialect.bytes}, ${step.bit}, ${codes}, ${step.member.field.word.bits}, ${this.bigEndian});`,
        );
      }
      case "store":
        return this.store(step);
      case "put":
        return this.put(step.code, step.word, step.bit);
    }
    step satisfies never;
  }

  private signing({ field, from, byte }: Extract<Step, { kind: "sign" | "verify" }>): string {
    const pads = this.dialect.constant(`padsOf([${field.key().join(", ")}])`);
    return `${pads}, ${this.dialect.bytes}, ${from}, ${byte}, ${field.bytes}`;
  }

  private block(head: string, steps: readonly Step[], after = ""): void {
    this.body.add(`${head} {`);
    this.body.settle();
    this.printAll(steps);
    this.body.add(`}${after}`);
  }

  private report(member: Member, value: string): void {
    const { field } = member;
    if (!field.reported) return;
    if (this.dialect.inlined && !/^\w+$/.test(value)) value = this.body.hold(value);
    const container = this.containers.at(-1)!;
    const around = member.index === undefined ? flatOwners(member) : [];
    if (
      !around.some(
        (owner) => owner.field.kind === "group" && (owner.field.sharesNames || owner.field.tag !== undefined),
      )
    )
      return container.add(field.name, value);
    const suffix = around.find((owner) => owner.suffix !== undefined)?.suffix;
    const parts = [
      container.letGrow(),
      JSON.stringify(field.name),
      value,
      ...(suffix === undefined ? [] : [suffix]),
    ];
    this.body.add(`addValue(${parts.join(", ")});`);
  }

  private compute({ member, name, operands, isReported }: Extract<Step, { kind: "compute" }>): void {
    const { value, mayBeLeftOut } = this.formulas.computed(member.field, operands);
    this.body.add(`var ${name} = ${value};`);
    if (!isReported) return;
    if (mayBeLeftOut) {
      this.containers.at(-1)!.letGrow();
      this.body.add(`if (${name} !== undefined)`);
    }
    this.report(member, member.field.isFlag ? `${name} === null ? null : ${name} > 0` : name);
  }

  private takeDigits({ member, name, byte, length }: Digits & { byte: Arithmetic }): void {
    const { spelling, label } = member.field;
    const shape = this.dialect.constant(JSON.stringify(spelling));
    this.body.add(`var ${name} = spelledValue(sliceBytes(bytes, ${byte}, ${length}), ${shape});`);
    this.body.failIf(`${name} === undefined`, `${label} is not a decimal number`);
    this.report(member, name!);
  }

  private putDigits({ member, name, byte }: Digits & { byte: Arithmetic }): void {
    const { body } = this;
    const { field } = member;
    const shape = this.dialect.constant(JSON.stringify(field.spelling));
    const bytes = body.hold(
      field.reported
        ? `spelledBytes(${this.given.valueOf(member)}, ${shape})`
        : `[${spelledZero(field).join()}]`,
    );
    body.failIf(`!${bytes}`, `${field.label} must be a number from ${valueLimits(field).join(" to ")}`);
    body.add(`copyBytes(${bytes}, ${this.dialect.bytes}, ${byte});`);
    if (name) body.add(`var ${name} = spelledValue(${bytes}, ${shape});`);
  }

  private putList({ member, byte }: Extract<Step, { kind: "putList" }>): void {
    const { body } = this;
    const { field } = member;
    const list = this.given.listOf(member);
    const { cells, isFilled, moving } = this.dialect.wholeList!(field, byte);
    const shortcut = isFilled(list);
    body.add(`${shortcut ? `if (!(${shortcut})) ` : ""}for (var i = 0; i < ${field.count!.max}; i++) {`);
    const { low } = this.coder.code(field, () => body.hold(`${list}[i]`));
    body.add(`${cells}[i] = ${low};`, "}", moving);
  }

  /** A code that its field refuses ends the callback early, which the count then shows. */
  private takeList({ member: { field }, byte, count }: Extract<Step, { kind: "takeList" }>): void {
    const { body } = this;
    const { list, isValues } = this.dialect.wholeCodes!(field, byte, count);
    const variable = this.containers.at(-1)!.letGrow();
    if (isValues) return body.add(`${variable} = ${list};`);
    const taken = field.kind === "number" && field.ranged ? body.hold("0") : undefined;
    body.add(`${variable} = ${list}.map(function (code) {`);
    const value = this.reader.value(field, "code");
    body.add(taken ? `${taken}++;` : "", `return ${value};`, "});");
    if (taken) body.failIf(`${taken} < ${count}`, `${field.label} is out of range`);
  }

  private toCode({ member, code: name, isHeld }: Extract<Step, { kind: "toCode" }>): void {
    const code = this.coder.code(member.field, () => this.given.valueOf(member));
    const held = halvesOf(name, member.field.word.bits);
    this.codes.set(name, isHeld ? held : code);
    if (isHeld) this.body.add(`var ${held.low} = ${code.low} >>> 0;`);
    if (isHeld && held.high) this.body.add(`var ${held.high} = ${code.high} >>> 0;`);
  }

  /** `terms` holds the code's bits, each with its place in the code. */
  private declare(code: string, { bits }: Word, terms: { shift: number; text: string }[]): void {
    const { low, high } = halvesOf(code, bits);
    for (const [half, name] of [low, high].entries()) {
      if (!name) continue;
      const inHalf = terms.filter(({ shift }) => shift >> 5 === half);
      const joined = inHalf.map(({ shift, text }) => shifted(text, "<<", shift & 31)).join(" | ");
      const mayBeNegative = bits >= 32 * (half + 1) && inHalf.length > 1;
      this.body.add(`var ${name} = ${mayBeNegative ? `(${joined}) >>> 0` : joined};`);
    }
  }

  private load({ code, word, parts }: Load): void {
    const terms = parts.map(({ index, shift, bits, cellShift }) => {
      const byte = shifted(`bytes[${index}]`, ">>", cellShift);
      return { shift, text: cellShift + bits < 8 ? `(${byte} & ${2 ** bits - 1})` : byte };
    });
    this.declare(code, word, terms);
  }

  private take(code: string, word: Word, bit: Arithmetic): void {
    const terms = placePieces(word, 0).map(({ shift, bits, offset }) => ({
      shift,
      text: this.body.call("takeAt", "bytes", sum(bit, offset), bits, this.bigEndian),
    }));
    this.declare(code, word, terms);
  }

  /** A code that is cut into parts is held in a variable first. */
  private bitsOf(name: string, word: Word, part: Omit<Part, "cellShift">, isMasked = true): string {
    let code = this.codes.get(name) ?? { low: name };
    if (part.bits < word.bits && !code.high && !/^[\w$]+$/.test(code.low)) {
      const variable = code.spare ?? this.body.hold(code.low);
      if (code.spare) this.body.add(`${variable} = ${code.low};`);
      code = { low: variable };
      this.codes.set(name, code);
    }
    return bitsOf(code, word.bits, isMasked ? part : { ...part, bits: 32 });
  }

  private store({ cellBits, index, keeps, constant, parts }: Store): void {
    // A part that reaches the cell's top needs no mask: what is above it falls off.
    const terms = parts.map((part) =>
      shifted(
        this.bitsOf(part.code, part.word, part, part.cellShift + part.bits < cellBits),
        "<<",
        part.cellShift,
      ),
    );
    const value = (constant || !terms.length ? [...terms, constant] : terms).join(" | ");
    const cells = cellBits === 32 ? this.dialect.words : this.dialect.bytes;
    this.body.add(`${cells}[${index}] ${keeps ? "|=" : "="} ${value};`);
  }

  private put(code: Code, word: Word, bit: Arithmetic): void {
    for (const piece of placePieces(word, 0)) {
      const bits = typeof code === "bigint" ? pieceOf(code, piece) : this.bitsOf(code, word, piece);
      const at = sum(bit, piece.offset);
      this.body.add(`${this.body.call("putAt", this.dialect.bytes, at, bits, piece.bits, this.bigEndian)};`);
    }
  }
}

/**
 * Statements that check and unpack `bytes`, and the expression for their values. Only checked names and
 * numbers are written into the code: text goes through the dialect's `quote`.
 */
export function printUnpack(
  message: Message,
  plan: Plan,
  dialect: UnpackDialect,
): { statements: string; values: string } {
  const printer = new Printer(message, { ...dialect, bytes: "bytes", strict: false });
  printer.printAll(plan.steps);
  return { statements: printer.body.toString(), values: printer.containers[0]!.expression };
}

/** Statements that check values and pack them into the dialect's array. */
export function printPack(message: Message, plan: Plan, dialect: PackDialect): string {
  const printer = new Printer(message, dialect);
  printer.printAll(plan.steps);
  return printer.body.toString();
}
