// All that generated firmware may call. The bundler keeps only what it does call.
export * from "#natives";
export { byteString, cutText, sliceBytes } from "#platform";
export * from "../shared/bits.ts";
export { nearest } from "../shared/numbers.ts";
export * from "../shared/text.ts";
export * from "./floats.ts";
export * from "./frames.ts";
export * from "../shared/batch-reader.ts";
export * from "./arrays.ts";
export * from "./handlers.ts";
export * from "./gateway.ts";
export * from "../shared/digests.ts";
export * from "../shared/half-floats.ts";
export * from "../shared/items.ts";
export * from "../shared/letters.ts";
export * from "../shared/signatures.ts";
export * from "../shared/grid.ts";
export * from "./log.ts";
