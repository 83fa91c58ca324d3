import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./scratch.ts";
import { SHARED } from "./tools.ts";

export const fixture = (...path) => join(ROOT, "test", "fixtures", ...path);
const read = (file) => JSON.parse(readFileSync(file, "utf8"));
const outside = join(SHARED, "vectors", "outside.json");

/** Schemas with bytes and values that were worked out apart from this code. */
export const VECTORS = [fixture("vectors", "core.json"), fixture("vectors", "foreign.json"), outside]
  .filter(existsSync)
  .flatMap(read);

export const WEATHER_SCHEMA = readFileSync(join(ROOT, "examples", "weather", "motepack.yaml"), "utf8");
export const WEATHER = VECTORS[0].cases.slice(0, 5).map(({ hex, readings }) => ({ hex, ...readings[0] }));

export const hexOf = (bytes) => Buffer.from(bytes).toString("hex");
export const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex, "hex"));
export const asJson = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === "bigint" ? String(item) : item)));
