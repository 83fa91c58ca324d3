import { LARGEST_UPTIME } from "../../schema/codes.ts";
import { childrenOf, hasWord, type Field, type Message, type NumberField } from "../../schema/layout.ts";
import { goesByGiven } from "../../schema/packable.ts";
import { abs } from "../../schema/ratio.ts";
import type { Block } from "./block.ts";
import { clamped, integerType, literal, stepsOf, unitType } from "./numbers.ts";
import { gatesOf, memberOf, noneMacro, structMembers, type Form } from "./structs.ts";

function scaleOf(
  field: NumberField,
  type: string,
): { times(term: bigint): string; over(term: bigint): string; plus(sign: bigint): string } {
  const real = (term: bigint): string => `${term}.0${type === "float" ? "f" : ""}`;
  const addend = field.scale.addend - stepsOf(field).shift * field.scale.multiplier;
  return {
    times: (term) => (term === 1n ? "" : ` * ${real(term)}`),
    over: (term) => (term === 1n ? "" : ` / ${real(term)}`),
    plus: (sign) => (addend ? ` ${sign * addend < 0n ? "-" : "+"} ${real(abs(addend))}` : ""),
  };
}

function convertNumber(
  block: Block,
  message: Message,
  field: NumberField,
  from: string,
  to: string,
  form: Form,
): void {
  const steps = stepsOf(field);
  const type = unitType(field);
  const whole = integerType(type);
  const none = steps.none === undefined ? "" : noneMacro(message, field);
  const cast = `(${steps.type.name})`;
  if (whole) {
    const kept = form === "units" || whole === steps.type ? from : `${cast}${clamped(from, whole, steps)}`;
    return block.add(`${to} = ${kept};`);
  }
  const { multiplier, divisor } = field.scale;
  const { times, over, plus } = scaleOf(field, type);
  if (form === "units") {
    const value = `((${type})${from}${times(multiplier)}${plus(1n)})${over(divisor)}`;
    return block.add(`${to} = ${none && `${from} == ${none} ? motepack_nan() : `}${value};`);
  }
  const scaled = `(${from}${times(divisor)}${plus(-1n)})${over(multiplier)}`;
  const { min, max } = field.role === "uptime" ? { min: -LARGEST_UPTIME, max: LARGEST_UPTIME } : steps;
  const nearest = `${cast}motepack_nearest${type === "float" ? "" : "_wide"}(${scaled}, ${literal(min)}, ${literal(max)})`;
  if (!none) block.failIf(`${from} != ${from}`);
  block.add(`${to} = ${none && `${from} != ${from} ? ${cast}${none} : `}${nearest};`);
}

/** Statements that fill one of a message's structs from the other. `form` is the one that is filled. */
export function convert(
  block: Block,
  message: Message,
  form: Form,
  fields: readonly Field[] = message.fields,
  from = "from->",
  to = "to->",
): void {
  for (const gate of gatesOf(fields)) block.add(`${memberOf(to, gate).has} = ${memberOf(from, gate).has};`);
  for (const { field, gates } of structMembers(fields).filter(
    ({ isSupplied }) => isSupplied || form === "units",
  )) {
    // What is not to be sent may hold anything.
    const flags = gates.filter(goesByGiven).map((gate) => memberOf(from, gate).has);
    if (flags.length) block.add(`if (${flags.join(" && ")}) {`);
    const element = (index?: string): void => {
      const [source, target] = [memberOf(from, field, index), memberOf(to, field, index)];
      if (field.kind === "group" || field.kind === "items")
        convert(block, message, form, childrenOf(field), `${source.value}.`, `${target.value}.`);
      else if (field.kind === "number")
        convertNumber(block, message, field, source.value, target.value, form);
      else if (field.kind === "float" && field.word.bits === 64) {
        block.add(`${target.value} = motepack_f64${form === "steps" ? "_code" : ""}(${source.value});`);
      } else if (hasWord(field)) block.add(`${target.value} = ${source.value};`);
      else block.add(`memcpy(${target.value}, ${source.value}, sizeof ${target.value});`);
      if (field.kind === "bytes" && field.length.kind !== "fixed")
        block.add(`${target.length} = ${source.length};`);
    };
    if (!field.count) element();
    else if (field.count.kind === "fixed") block.loop(field.count.max, element);
    else {
      const [{ count }, { max }] = [memberOf(from, field), field.count];
      block.add(`${memberOf(to, field).count} = ${count};`);
      block.loop(`(${count} < ${max} ? ${count} : ${max})`, element);
    }
    if (flags.length) block.add("}");
  }
}
