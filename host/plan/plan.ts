import { formulasOf } from "../schema/formula/formula.ts";
import { allFields, bytesFor, type Field, type Formula, type Message } from "../schema/layout.ts";
import type { FormulaMode } from "./conditions.ts";
import { PackLowering } from "./lower-pack.ts";
import { UnpackLowering } from "./lower-unpack.ts";
import { valueCount, type LoweringOptions } from "./lowering.ts";
import { Names } from "./names.ts";
import { place, type Placing } from "./place.ts";
import type { Plan } from "./steps.ts";

export interface Planning extends Placing {
  /** A message of at most this many values gets no loop for its fixed arrays. */
  unrolledValues: number;
  formulas: FormulaMode;
}

function optionsFor({ fields }: Message, planning: Planning, wanted: typeof formulasOf): LoweringOptions {
  return {
    unrolls: valueCount(fields) <= planning.unrolledValues,
    mode: planning.formulas,
    formulas: allFields(fields).flatMap(wanted),
  };
}

function conditionOf(field: Field): (Formula | undefined)[] {
  return field.kind === "computed" ? [] : [field.condition];
}

export function planUnpack(message: Message, planning: Planning & { length: string }): Plan {
  const names = new Names();
  const lowering = new UnpackLowering(
    names,
    optionsFor(message, planning, planning.formulas === "exact" ? formulasOf : conditionOf),
  );
  const moves = lowering.message(message.fields);
  if (message.isToldBySize)
    moves.unshift({
      kind: "require",
      brokenIf: `${planning.length} > ${bytesFor(message.maxBits)}`,
      fault: "the packet is too long",
    });
  return place(message, moves, names, planning);
}

/** The message must not be for decoding only. `folded` has the codes of the values that are known already. */
export function planPack(
  message: Message,
  planning: Planning,
  folded: ReadonlyMap<Field, bigint> = new Map(),
): Plan {
  const names = new Names();
  const lowering = new PackLowering(names, optionsFor(message, planning, conditionOf), folded);
  return place(message, lowering.message(message.fields), names, planning);
}
