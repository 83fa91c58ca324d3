import { unrolledSlots } from "../../codec/source-text.ts";
import type { Body, WordSlot } from "../../codec/source-text.ts";
import { unpackSource } from "../../codec/unpack-source.ts";
import { frameBytes } from "../../framing/frame.ts";
import { bytesFor, largestPacket } from "../../schema/layout.ts";
import type { Field, Layout, Message } from "../../schema/layout.ts";
import { batchShape } from "../batch-shape.ts";
import { fromValuesObject, packSource } from "../pack-source.ts";
import type { Input } from "../pack-source.ts";
import { foldedCode } from "../value-source.ts";
import type { PackDialect } from "../value-source.ts";
import { leadingBytes, wordPackSource } from "../word-pack-source.ts";
import { firmwareFunctions, RELAY } from "./functions.ts";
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
  private readonly helpers = new Set<string>();

  constructor(private readonly layout: Layout) {}

  toString(): string {
    const variables = [...this.declarations].map(([name, value]) => `var ${name} = ${value};`);
    return [...variables, ...this.functions].join("\n");
  }

  add(entry: FirmwareFunction, usage: Usage): void {
    const { name, verb, message } = entry;
    if (verb === "unpack")
      return this.define(
        name,
        ["bytes"],
        `if (!bytes) return;\nreturn ${this.unpackCall(message, "bytes")};`,
      );
    if (verb === "on") return this.define(name, ["handler", "stream"], this.listen(message, usage));
    if (verb === "add") return this.define(name, ["values", "deliver"], this.gather(message, usage));
    if (verb === "flush")
      return this.define(
        name,
        ["deliver"],
        `flushBatch(${this.batch(message)}, ${this.deliver(message, usage)});`,
      );
    const values = usage.spelledOut?.passed.map((field) => `$${field}`) ?? ["values"];
    const stream = verb === "send" && usage.takesStream ? ["stream"] : [];
    this.define(name, [...values, ...stream], this.pack(entry, usage));
  }

  addRelay(): void {
    this.define(
      RELAY,
      ["packet", "stream"],
      `return !!packet && ${this.writer}(bodyOf(E.toUint8Array(packet), 0), stream);`,
    );
  }

  private get writer(): string {
    return this.layout.serial === "cobs" ? "writeCobs" : "writeText";
  }

  /** Defines a function that several exports may share. */
  private helper(name: string, parameter: string, body: () => string): string {
    if (!this.helpers.has(name)) this.functions.push(`function ${name}(${parameter}) {\n${body()}\n}`);
    this.helpers.add(name);
    return name;
  }

  private shape(message: Message): string {
    return this.declare(`shape_${message.name}`, batchShape(message));
  }

  private batch(message: Message): string {
    return this.declare(`batch_${message.name}`, `{ shape: ${this.shape(message)}, count: 0 }`);
  }

  /** A packet that is given nowhere else to go is a frame on the console. */
  private deliver(message: Message, { takesStream }: Usage): string {
    const frame = this.helper(
      `frame_${message.name}`,
      "packet",
      () => `${this.writer}(bodyOf(packet, ${message.fingerprint | 0}));`,
    );
    return takesStream ? `deliver || ${frame}` : frame;
  }

  private gather(message: Message, usage: Usage): string {
    const pack = this.helper(`pack_${message.name}`, "values", () =>
      this.pack({ name: "", verb: "pack", message }, { takesStream: false }),
    );
    const add = `addToBatch(${this.batch(message)}, payload, ${this.deliver(message, usage)})`;
    const counter = message.counter && `count_${message.name}`;
    // Only a reading that starts a packet uses up a count.
    const counted = counter ? `if (!${add}) ${counter} = before;` : `${add};`;
    return `${counter ? `var before = ${counter};` : ""} var payload = ${pack}(values);\nif (!payload) return false;\n${counted}\nreturn true;`;
  }

  private listen(message: Message, { takesStream }: Usage): string {
    const { serial } = this.layout;
    const call = message.batch ? "values.forEach(function (one) { handler(one); })" : "handler(values)";
    const longest = frameBytes(largestPacket(message), serial) + 1;
    const framing = serial === "cobs" ? `"\\0", ${longest}, fromCobs` : `"\\n", ${longest}, fromText`;
    return [
      `var taker = function (payload) { var values = ${this.unpackCall(message, "payload")}; if (values) ${call}; };`,
      `listenToConsole(${message.fingerprint | 0}, taker);`,
      takesStream ? `listenToStream(${message.fingerprint | 0}, taker, stream, ${framing});` : "",
    ].join("\n");
  }

  private unpackCall(message: Message, data: string): string {
    const one = this.helper(`unpack_${message.name}`, "bytes", () => this.unpack(message));
    return message.batch
      ? `unpackBatch(E.toUint8Array(${data}), ${this.shape(message)}, ${one})`
      : `${one}(E.toUint8Array(${data}))`;
  }

  private define(name: string, parameters: string[], body: string): void {
    this.functions.push(`export function ${name}(${parameters.join(", ")}) {\n${body}\n}`);
  }

  private declare(name: string, value: string): string {
    this.declarations.set(name, value);
    return name;
  }

  private unpack(message: Message): string {
    return unpackSource(message, {
      quote,
      fail: () => "return;",
      unrolledSlots: UNROLLED_SLOTS,
      constant: (expression) => this.declare(`names${this.declarations.size}`, expression),
    });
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
  if (usages.has(RELAY)) writer.addRelay();
  return writer.toString();
}
