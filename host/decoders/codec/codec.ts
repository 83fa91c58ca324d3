import { failedError, show, usageError, type MotepackError } from "../../base/errors.ts";
import { printable } from "../../base/escape.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../base/text-encoding.ts";
import type { Packet, Reading, Values } from "../../codec/reading.ts";
import { readWhole } from "../../io/files.ts";
import type { Model } from "../../pipeline/models.ts";
import type { Layout } from "../../schema/layout.ts";
import { isMapping } from "../../schema/shapes.ts";
import { DataLayout, MESSAGE } from "./data-layout.ts";
import { CALLER, PRELUDE, type CodecInput, type CodecOutput } from "./prelude.ts";
import { runInSandbox, type Outcome } from "./sandbox.ts";

/** What QuickJS calls the codec in a stack trace. */
const SCRIPT = "codec.js";
const LONGEST_REMARK = 500;
const NO_PORT = "The packet has no LoRaWAN port. Give it with --fport.";

function remark(text: unknown): string {
  const whole = typeof text === "string" ? text : show(text);
  return printable(whole.length > LONGEST_REMARK ? `${whole.slice(0, LONGEST_REMARK)}…` : whole);
}

function remarksIn(list: unknown): string[] {
  return Array.isArray(list) ? list.map(remark) : [];
}

function problemOf(file: string, outcome: Outcome): string {
  switch (outcome.kind) {
    case "steps":
      return `${file} ran over the limit of ${LIMITS.codecSteps} steps, as an endless loop does, and was stopped`;
    case "late":
      return `${file} ran over the limit of ${LIMITS.codecSeconds} s, and was stopped`;
    case "memory":
      return `${file} ran over the limit of ${LIMITS.codecMemoryBytes >> 20} MB of memory, and was stopped`;
    case "long":
      return `${file} gives a result over the limit of ${LIMITS.codecResultLength} characters`;
    case "thrown":
    case "crashed": {
      const line = outcome.stack?.split(`${SCRIPT}:`)[1]?.match(/^\d+/)?.[0];
      return `${file}${line ? `:${line}` : ""} threw ${remark(outcome.text)}`;
    }
    default:
      return `${file} gives a result that cannot be read`;
  }
}

function outputIn(outcome: Outcome): CodecOutput | undefined {
  try {
    const output: unknown = outcome.kind === "result" && JSON.parse(outcome.json);
    return isMapping(output) ? output : undefined;
  } catch {
    return undefined;
  }
}

/** A vendor's LoRaWAN codec. */
export class Codec implements Model {
  private readonly data: DataLayout;

  constructor(
    readonly name: string,
    private readonly file: string,
    private readonly text: string,
  ) {
    this.data = new DataLayout(file);
    // A file that is no codec is one error now, and not one for each packet.
    const outcome = this.call({});
    const output = outputIn(outcome);
    if (output?.hasDecoder) return;
    throw usageError(
      output ? `${file} has no function decodeUplink, Decoder or Decode` : problemOf(file, outcome),
      "Give the JavaScript that the vendor publishes for a network server, as one script with no import or require.",
    );
  }

  get layout(): Layout {
    return this.data.layout;
  }

  decode({ bytes, port, time }: Packet): Reading[] {
    const outcome = this.call({ bytes: [...bytes], port, time });
    const output = outputIn(outcome);
    const refusal = (problem: string): MotepackError =>
      failedError(
        problem,
        port === undefined && output?.usesPort !== false
          ? NO_PORT
          : "Check that the codec is for this device and its firmware.",
      );
    if (!output) throw refusal(problemOf(this.file, outcome));
    const [errors, warnings] = [remarksIn(output.errors), remarksIn(output.warnings)];
    if (errors.length) throw refusal(`${this.file} refuses the packet: ${remark(errors.join("; "))}`);
    if (!isMapping(output.data))
      throw refusal([`${this.file} gives no object as its data`, ...warnings.slice(0, 1)].join(": "));
    const values = output.data as Values;
    this.data.fit(values);
    if (port === undefined && output.usesPort)
      warnings.push("the codec takes a LoRaWAN port, and the packet has none: give it with --fport");
    return [{ message: MESSAGE, values, ...(warnings.length > 0 && { warnings }) }];
  }

  private call(input: CodecInput): Outcome {
    const scripts = [
      { name: "prelude", text: PRELUDE },
      { name: SCRIPT, text: this.text },
      { name: "caller", text: CALLER },
    ];
    return runInSandbox({ scripts, input: JSON.stringify(input) });
  }
}

export async function loadCodec(file: string, name: string): Promise<Model> {
  return new Codec(name, file, decodeText(readWhole(file, LIMITS.codecBytes, "a codec")));
}
