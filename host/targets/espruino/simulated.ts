import { asciiLiteral, unicodeEscape } from "../../base/escape.ts";
import { float32 } from "../../base/floats.ts";
import { holderOf, isList, type Member, type Step } from "../../plan/steps.ts";
import { valueLimits } from "../../schema/codes.ts";
import { isNullable, type Field } from "../../schema/layout.ts";
import { membersOf } from "../../schema/members.ts";
import { nearestDouble } from "../../schema/ratio.ts";
import type { FirmwareFunction, Usage } from "./functions.ts";

// A board has no room to say why it refuses or changes a value. So a packer that is built for the simulator
// shows it each value just before packing it. simulators/espruino-packing.ts takes these calls.

const WATCHER = "$packing";
const LARGEST_FLOAT: Record<number, number> = { 16: 65504, 32: float32(0x7f7fffff) };

type Input = ((field: Field) => string) | undefined;

function call(method: string, ...parameters: (string | number)[]): string {
  return `${WATCHER}.${method}(${parameters.join(", ")})`;
}

/** The limits of one value of a field, as the simulator's `Rule`. */
function limitsOf(field: Field): object {
  if (field.kind === "enum") return { names: [...field.names.values()] };
  if (field.kind === "number" && field.role !== "uptime") {
    const step = Math.abs(nearestDouble(field.scale.multiplier, field.scale.divisor));
    return { range: valueLimits(field).map(Number), step };
  }
  if (field.kind === "float") {
    const largest = LARGEST_FLOAT[field.word.bits];
    return { isFloat: true, range: largest && [-largest, largest] };
  }
  if (field.kind === "letters") return { most: field.length.max, unit: "character" };
  if (field.kind === "string" && field.encoding !== "utf8")
    return { most: Math.floor(field.length.max / field.unitBytes), unit: "character" };
  if (field.kind === "string") return { most: field.length.max, unit: "byte" };
  if (field.kind === "bytes" && field.length.kind !== "fixed")
    return { most: field.length.max, unit: "byte", isHex: true };
  return {};
}

function ruleOf(field: Field, isWholeList: boolean): string {
  const rule = isWholeList
    ? { most: field.count!.max, unit: "element" }
    : { ...limitsOf(field), isNullable: isNullable(field), isNumeric: isNumeric(field) };
  return JSON.stringify({ label: field.label, ...rule }).replace(/[^ -~]/g, unicodeEscape);
}

function isNumeric({ kind }: Field): boolean {
  return kind === "number" || kind === "float" || kind === "enum";
}

/** Expressions for a member's value, and for its name as the program would write it. */
function find(member: Member, input: Input): { value: string; path: string } {
  const { field, index } = member;
  if (index !== undefined) {
    const list = find(member.owner!, input);
    return { value: `(${list.value} || 0)[${index}]`, path: `${list.path} + "[" + (${index}) + "]"` };
  }
  const holder = holderOf(member);
  if (!holder) return { value: input?.(field) ?? `values.${field.name}`, path: `"${field.name}"` };
  const group = find(holder, input);
  return { value: `(${group.value} || 0).${field.name}`, path: `${group.path} + ".${field.name}"` };
}

/** The call that shows the value which a step is about to take, if it takes one. */
function showing(step: Step, input: Input): string | undefined {
  if (step.kind === "putList") {
    const { field } = step.member;
    const { path, value } = find(isList(step.member) ? step.member : step.member.owner!, input);
    return call("takesEach", ruleOf(field, false), path, value, field.count!.max);
  }
  const takesValue =
    step.kind === "toCode" ||
    step.kind === "toBytes" ||
    step.kind === "toLetters" ||
    step.kind === "openGroup" ||
    step.kind === "openList" ||
    (step.kind === "putBytes" && step.member.field.kind === "bcd");
  if (!takesValue) return undefined;
  const { field } = step.member;
  if (field.kind === "number" && field.role === "counter") return undefined;
  const { path, value } = find(step.member, input);
  return call("takes", ruleOf(field, step.kind === "openList"), path, value);
}

/** A packer's steps, with a call to the simulator before each that takes a value. */
export function watchedSteps(steps: readonly Step[], input: Input): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.kind === "if" || step.kind === "repeat")
      return [{ ...step, steps: watchedSteps(step.steps, input) }];
    const value = showing(step, input);
    return value ? [{ kind: "let", name: "shown", value }, step] : [step];
  });
}

/** The statement that starts a packer. Values that are spelled out are arguments, and need no object. */
export function watchedStart({ name, message }: FirmwareFunction, { spelledOut }: Usage): string {
  const first = membersOf(message.fields).find(({ isSupplied }) => isSupplied)?.field.name;
  return `${call("starts", `"${name}"`, ...(spelledOut || !first ? [] : [`"${first}"`, "values"]))};`;
}

/** `failure` is the statement that gives up. */
export function watchedFailure(reason: string, failure: string): string {
  return `{ ${call("refuses", asciiLiteral(reason))}; ${failure} }`;
}
