// motepack/codec: the part of the library that runs in a browser too. All that it exports is promised.
export type { Value, Values } from "../codec/reading.ts";
export { MotepackError } from "../base/errors.ts";
export { loadSchema } from "./schema.ts";
export type { Schema } from "./schema.ts";
export type { Reading } from "./types.ts";
