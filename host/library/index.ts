// motepack: all that it exports is promised.
export * from "./codec.ts";
export { ReadingParser } from "./parser.ts";
