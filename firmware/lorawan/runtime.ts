// All that a generated codec may call. The bundler keeps only what it does call.
export { copyBytes, sliceBytes } from "./platform.ts";
export * from "../shared/bits.ts";
export * from "../shared/numbers.ts";
export * from "../shared/text.ts";
export * from "./checks.ts";
export * from "./codec.ts";
export * from "./floats.ts";
export * from "./wide.ts";
export * from "../shared/digests.ts";
export * from "../shared/digits.ts";
export * from "../shared/half-floats.ts";
export * from "../shared/items.ts";
export * from "../shared/letters.ts";
export * from "../shared/formulas.ts";
export * from "../shared/signatures.ts";
export * from "../shared/grid.ts";
export * from "./times.ts";
