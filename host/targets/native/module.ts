import { crc32 } from "../../base/crc32.ts";
import { writePayload } from "../../codec/write.ts";
import { encodeBase64 } from "../../framing/base64.ts";
import { makeFrame } from "../../framing/frame.ts";
import { isDelimited, type Field, type Framing, type Layout } from "../../schema/layout.ts";
import { loadLayout } from "../../schema/load.ts";
import type { FirmwareFunction, Usage } from "../espruino/functions.ts";
import { foldConstants } from "../espruino/packing.ts";
import { quote } from "../espruino/script.ts";
import { Loading } from "./loading.ts";
import { Source, type Operation } from "./source.ts";

/** The names by which the module imports firmware/native/machine.ts, and the interpreted code's runtime. */
export const MACHINE = "#machine";
const IMPORTS = `import * as machine from "${MACHINE}";\nimport * as runtime from "#runtime";`;

/** The code packs this once on the board: a half to round, a number to clamp, and the frame's check. */
const PROBE = {
  schema: JSON.stringify({ messages: { probe: { fields: { half: "u12", low: "i20" } } } }),
  values: { half: 1235, low: -524288 },
};

export interface NativeFunction extends FirmwareFunction {
  usage: Usage;
}

export interface NativeBoard {
  ids: string[];
  hasUnicode: boolean;
}

function inputOf({ spelledOut }: Usage, { name }: Field): string {
  if (!spelledOut) return `values.${name}`;
  if (spelledOut.passed.includes(name)) return `$${name}`;
  const constant = spelledOut.constants.get(name);
  return typeof constant === "string" ? quote(constant) : `(${constant})`;
}

/** Some of a schema's functions as C, and as the JavaScript that calls it once it is compiled. */
export class NativeModule {
  readonly source: Source;
  private readonly probe = loadLayout(PROBE.schema, "probe").messages[0]!;
  private readonly operations: Operation[];
  /** Each variable's name by its value, in the order that they are made. */
  private readonly constants = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly functions: readonly NativeFunction[],
    private readonly board: NativeBoard,
  ) {
    this.source = new Source(this.framing);
    // First, as firmware/native/machine.ts expects.
    this.source.add({ verb: "send", message: this.probe }, new Map());
    this.operations = functions.map((entry) =>
      this.source.add(entry, foldConstants(entry.message, entry.usage)),
    );
  }

  /** ES5 that exports the functions. */
  javaScript(code: Uint8Array): string {
    const { output, end } = this.source.map;
    const installing = [JSON.stringify(this.board.ids), `"${encodeBase64(code)}"`, crc32(code) | 0, end];
    const functions = this.functions.map((entry, i) => this.define(entry, this.operations[i]!, code.length));
    return [
      IMPORTS,
      `var native_image = machine.install(${installing.join(", ")});`,
      `var native_call = machine.entryOf(native_image, ${code.length});`,
      `var native_read = machine.reader(native_image, ${code.length + output});`,
      ...[...this.constants].map(([value, name]) => `var ${name} = ${value};`),
      `machine.selfTest(native_call, native_read, "${this.probeFrame()}");`,
      ...functions,
    ].join("\n");
  }

  private readonly constant = (value: string): string => {
    if (!this.constants.has(value)) this.constants.set(value, `native_${this.constants.size}`);
    return this.constants.get(value)!;
  };

  /** A board sends nothing in another library's framing, but the probe needs some. */
  private get framing(): Framing {
    return isDelimited(this.layout.serial) ? "cobs" : this.layout.serial;
  }

  private probeFrame(): string {
    const serial = this.framing;
    const frame = makeFrame(writePayload(this.probe, PROBE.values), this.probe.fingerprint, serial);
    return encodeBase64(serial === "text" ? frame.subarray(0, -1) : frame);
  }

  private loading({ message, usage }: NativeFunction, codeBytes: number): Loading {
    const { values, bytes, end } = this.source.map;
    return new Loading({
      bigEndian: message.bigEndian,
      hasUnicode: this.board.hasUnicode,
      input: (field) => inputOf(usage, field),
      constant: this.constant,
      numbers: `new Float64Array(E.toArrayBuffer(native_image), ${codeBytes + values}, ${(bytes - values) / 8})`,
      bytes: (at = 0, length = end - bytes) =>
        `new Uint8Array(E.toArrayBuffer(native_image), ${codeBytes + bytes + at}, ${length})`,
    });
  }

  /** An expression that writes the frame in `output`, and is true if there was a line to write it to. */
  private writeFrame(output: string, takesStream: boolean): string {
    if (this.layout.serial !== "text") return `machine.writeFrame(${output}${takesStream ? ", last" : ""})`;
    const print = `!${this.constant("print")}(${output})`;
    return takesStream ? `(last ? machine.writeFrame(${output} + "\\n", last) : ${print})` : print;
  }

  /** The call that packs, which carries the `first` values, and what follows it. `length` names a free variable. */
  private ending({ verb, usage }: NativeFunction, number: number, first: string[], length: string): string[] {
    const { takesStream } = usage;
    const call = (operation: string | number): string =>
      `${length} = native_call(${[operation, ...first].join(", ")})`;
    const output = `native_read(${length})`;
    const packet = `E.toUint8Array(${output})`;
    if (verb === "send") return [`return (${call(number)}) >= 0 && ${this.writeFrame(output, takesStream)};`];
    if (verb === "pack") return [`if ((${call(number)}) >= 0) return ${packet};`];
    const frame = this.writeFrame(output, false);
    return [
      `${call(takesStream ? `last ? ${number} : ${number + 1}` : number + 1)};`,
      `if (${length} > 0) ${takesStream ? `last ? last(${packet}) : ${frame}` : frame};`,
      verb === "add" ? `return ${length} >= 0;` : "",
    ];
  }

  /** `last` is a stream, or where a batch goes. */
  private define(entry: NativeFunction, { number, slots }: Operation, codeBytes: number): string {
    const { name, usage } = entry;
    const values = slots ? (usage.spelledOut?.passed.map((field) => `$${field}`) ?? ["values"]) : [];
    const parameters = [...values, ...(usage.takesStream ? ["last"] : [])];
    const { statements = [], first = [] } = slots ? this.loading(entry, codeBytes).load(slots) : {};
    // An argument is free by then, and one more variable would cost a thirtieth of the send.
    const body = ["var held;", ...statements, ...this.ending(entry, number, first, values[0] ?? "held")];
    return `export function ${name}(${parameters.join(", ")}) {\n${body.join("\n")}\n}`;
  }
}
