import { unrolledSlots } from "../../codec/source-text.ts";
import type { Body, WordSlot } from "../../codec/source-text.ts";
import { unpackSource } from "../../codec/unpack-source.ts";
import { bytesFor } from "../../schema/layout.ts";
import type { Field, Layout, Message } from "../../schema/layout.ts";
import { fromValuesObject, packSource } from "../pack-source.ts";
import type { Input } from "../pack-source.ts";
import { foldedCode } from "../value-source.ts";
import type { PackDialect } from "../value-source.ts";
import { leadingBytes, wordPackSource } from "../word-pack-source.ts";
import { firmwareFunctions } from "./functions.ts";
import type { FirmwareFunction, Usage } from "./functions.ts";

/** Above this many values a loop is smaller than straight-line code by more than it is slower. */
const UNROLLED_SLOTS = 24;

/** Espruino's strings are bytes, so text is written as its UTF-8. */
export function utf8Escapes(text: string): string {
  return Array.from(
    new TextEncoder().encode(text),
    (byte) => `\\x${byte.toString(16).padStart(2, "0")}`,
  ).join("");
}

function quote(text: string): string {
  return `"${text.replace(/[^\w ]+/g, utf8Escapes)}"`;
}

/** The JavaScript behind `import … from "./motepack.yaml"`, before it is bundled with the runtime. */
class ModuleWriter {
  /** Top-level declarations by name, so that a message's functions share its buffers. */
  private readonly declarations = new Map<string, string>();
  private readonly functions: string[] = [];

  constructor(private readonly layout: Layout) {}

  toString(): string {
    const variables = [...this.declarations].map(([name, value]) => `var ${name} = ${value};`);
    return [...variables, ...this.functions].join("\n");
  }

  add(entry: FirmwareFunction, usage: Usage): void {
    const { name, verb, message } = entry;
    if (verb === "unpack") return this.define(name, ["bytes"], this.unpack(message));
    const values = usage.spelledOut?.passed.map((field) => `$${field}`) ?? ["values"];
    const stream = verb === "send" && usage.takesStream ? ["stream"] : [];
    this.define(name, [...values, ...stream], this.pack(entry, usage));
  }

  private define(name: string, parameters: string[], body: string): void {
    this.functions.push(`export function ${name}(${parameters.join(", ")}) {\n${body}\n}`);
  }

  private declare(name: string, value: string): string {
    this.declarations.set(name, value);
    return name;
  }

  private unpack(message: Message): string {
    const source = unpackSource(message, {
      quote,
      fail: () => "return;",
      unrolledSlots: UNROLLED_SLOTS,
      constant: (expression) => this.declare(`names${this.declarations.size}`, expression),
    });
    return `if (!bytes) return;\nbytes = E.toUint8Array(bytes);\n${source}`;
  }

  private pack({ verb, message }: FirmwareFunction, { spelledOut, takesStream }: Usage): string {
    const counter = message.counter && this.declare(`count_${message.name}`, "0");
    const dialect: PackDialect = {
      quote,
      fail: () => (verb === "send" ? "return false;" : "return;"),
      unrolledSlots: UNROLLED_SLOTS,
      strict: false,
      counter,
    };
    const input: Input = !spelledOut
      ? fromValuesObject
      : (field, body) => {
          if (spelledOut.passed.includes(field.name)) return `$${field.name}`;
          const constant = spelledOut.constants.get(field.name);
          return body.hold(typeof constant === "string" ? quote(constant) : String(constant));
        };
    const slots = unrolledSlots(message, UNROLLED_SLOTS);
    const words = `words_${message.name}`;
    const body = slots
      ? wordPackSource(message, slots, { dialect, input, words, folded: foldConstants(slots, spelledOut) })
      : packSource(message, dialect, input);
    if (counter) body.add(`${counter} = (${counter} + 1) % ${2 ** message.counter!.word.bits};`);

    const payload = slots ? this.wordBuffer(message, words) : "finishWriting()";
    if (verb === "pack") body.add(`return ${slots ? `E.toUint8Array(${payload})` : payload};`);
    else
      this.writeFrame(
        body,
        slots ? this.sealWords(body, message, words, payload) : undefined,
        message,
        takesStream,
      );
    return body.toString();
  }

  /** One buffer holds the words, the payload and the check bytes, so a send allocates next to nothing. */
  private wordBuffer(message: Message, words: string): string {
    const lead = leadingBytes(message);
    const size = bytesFor(message.maxBits);
    this.declare(words, `/* @__PURE__ */ new Int32Array(${(lead + size) / 4 + 1})`);
    return this.declare(
      `payload_${message.name}`,
      `/* @__PURE__ */ new Uint8Array(${words}.buffer, ${lead}, ${size})`,
    );
  }

  private sealWords(body: Body, message: Message, words: string, payload: string): string {
    const lead = leadingBytes(message);
    body.add(
      `${words}[${(lead + bytesFor(message.maxBits)) / 4}] = crc32(${payload}) ^ ${message.fingerprint | 0};`,
    );
    const view = lead ? `/* @__PURE__ */ new Uint8Array(${words}.buffer, ${lead})` : `${words}.buffer`;
    return this.declare(`body_${message.name}`, view);
  }

  private writeFrame(body: Body, sealed: string | undefined, message: Message, takesStream: boolean): void {
    const frameBody = sealed ?? `bodyOf(finishWriting(), ${message.fingerprint | 0})`;
    const stream = takesStream ? ", stream" : "";
    if (this.layout.serial === "cobs") body.add(`return writeCobs(${frameBody}${stream});`);
    else if (takesStream) body.add(`return writeText(${frameBody}, stream);`);
    else body.add(`return !print("~" + base64(${frameBody}));`);
  }
}

function foldConstants(slots: readonly WordSlot[], spelledOut: Usage["spelledOut"]): Map<Field, bigint> {
  const folded = new Map<Field, bigint>();
  for (const { field, path } of slots) {
    const constant = path.length === 1 && field.reported ? spelledOut?.constants.get(field.name) : undefined;
    const code = constant === undefined ? undefined : foldedCode(field, constant);
    if (code !== undefined) folded.set(field, code);
  }
  return folded;
}

/** The functions in `usages`, as ES5 that calls the runtime's exports by their plain names. */
export function espruinoModule(layout: Layout, usages: ReadonlyMap<string, Usage>): string {
  const writer = new ModuleWriter(layout);
  for (const entry of firmwareFunctions(layout)) {
    const usage = usages.get(entry.name);
    if (usage) writer.add(entry, usage);
  }
  return writer.toString();
}
