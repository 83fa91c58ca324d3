import { MotepackError } from "../../base/errors.ts";
import type { Arithmetic } from "../../plan/arithmetic.ts";
import { printPack } from "../../plan/javascript/printer.ts";
import { planPack } from "../../plan/plan.ts";
import { codeFor } from "../../schema/codes.ts";
import { hasWord, type Field, type Message } from "../../schema/layout.ts";
import { packsWhole, wholePacking } from "./arrays.ts";
import { MessageBuffer } from "./buffer.ts";
import { frameStatements } from "./framing.ts";
import type { FirmwareFunction, Usage } from "./functions.ts";
import { quote, type Script } from "./script.ts";
import { watchedFailure, watchedSteps } from "./simulated.ts";

/** The codes of the values that every call gives as the same literal, where they need no clamping. */
export function foldConstants({ fields }: Message, { spelledOut }: Usage): Map<Field, bigint> {
  const folded = new Map<Field, bigint>();
  for (const field of fields) {
    const constant = spelledOut?.constants.get(field.name);
    if (constant === undefined || !hasWord(field) || field.count || field.condition) continue;
    try {
      folded.set(field, codeFor(field, constant, field.label));
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
    }
  }
  return folded;
}

function argumentOf({ passed, constants }: NonNullable<Usage["spelledOut"]>, field: Field): string {
  if (passed.includes(field.name)) return `$${field.name}`;
  const constant = constants.get(field.name);
  return typeof constant === "string" ? quote(constant) : `(${constant})`;
}

/** Statements that check a reading's values and pack them into the buffer, and where its bytes end. */
export function packStatements(
  script: Script,
  message: Message,
  buffer: MessageBuffer,
  usage: Usage,
  failure: string,
): { statements: string; end: Arithmetic } {
  const { spelledOut } = usage;
  const { bytes, words, counter, lead } = buffer;
  const plan = planPack(
    message,
    {
      ...script.planning,
      cells: "words",
      leadingBytes: lead,
      movesWhole: (field) => !script.isSmall && packsWhole(message, field),
    },
    foldConstants(message, usage),
  );
  const input = spelledOut && ((field: Field): string => argumentOf(spelledOut, field));
  const steps = script.isSimulated ? watchedSteps(plan.steps, input) : plan.steps;
  const packing = printPack(
    message,
    { ...plan, steps },
    {
      ...script.dialect(failure),
      ...(script.isSimulated && { fail: (reason: string) => watchedFailure(reason, failure) }),
      strict: false,
      bytes,
      words,
      counter,
      input,
      wholeList: (field, at) => wholePacking(script, message, field, at, buffer),
    },
  );
  const clearing = script.isSmall ? `${words}.set(new Int32Array(${words}.length));` : `${words}.fill(0);`;
  return { statements: plan.needsZeros ? `${clearing}\n${packing}` : packing, end: plan.end };
}

/** The body of a send or a pack function. */
export function pack(
  script: Script,
  { verb, message }: Omit<FirmwareFunction, "name">,
  usage: Usage,
): string {
  const buffer = new MessageBuffer(script, message);
  const { statements, end } = packStatements(
    script,
    message,
    buffer,
    usage,
    verb === "send" ? "return false;" : "return;",
  );
  const ending =
    verb === "pack"
      ? `return E.toUint8Array(${buffer.payload(end)});`
      : frameStatements(script, message, buffer, end, usage.takesStream);
  return buffer.declareBytesFor([statements, buffer.countOn, ending].join("\n"));
}
