import { bitAnd, bitOr, bitXor, log10, shiftDown, shiftUp } from "../../../firmware/shared/formulas.ts";

export type Operation = (...operands: number[]) => number;

/** The functions, each with the fewest and the most operands that it takes. */
export const FUNCTIONS = {
  abs: [1, 1],
  floor: [1, 1],
  ceil: [1, 1],
  round: [1, 1],
  min: [1, Infinity],
  max: [1, Infinity],
  sqrt: [1, 1],
  log: [1, 1],
  log10: [1, 1],
  exp: [1, 1],
} as const;

export const OPERATIONS = {
  "**": Math.pow,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "<<": shiftUp,
  ">>": shiftDown,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "&": bitAnd,
  "^": bitXor,
  "|": bitOr,
  "&&": (a, b) => a && b,
  "||": (a, b) => a || b,
  "?": (test, then, otherwise) => (test ? then : otherwise),
  "!": (a) => Number(!a),
  negate: (a) => -a,
  abs: Math.abs,
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  min: Math.min,
  max: Math.max,
  sqrt: Math.sqrt,
  log: Math.log,
  log10,
  exp: Math.exp,
} satisfies Record<string, Operation>;

export type Operator = keyof typeof OPERATIONS;
