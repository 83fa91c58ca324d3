import { linesOf } from "./firmware.ts";

// Espruino reads and prints long decimals inexactly, so numbers cross in both directions as their bits.
const HELPERS = `
function bits(low, high): number { return new Float64Array(new Int32Array([low, high]).buffer)[0]; }
function dump(value) {
  if (typeof value === "number") return "#" + global["btoa"](new Float64Array([value]).buffer);
  if (typeof value === "string") return "$" + (value ? global["btoa"](value) : "");
  if (value === undefined) return "undefined";
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(dump);
  const copy = {};
  Object.keys(value).forEach((key) => (copy[key] = dump(value[key])));
  return copy;
}
function report(value) { print(JSON.stringify(dump(value))); }
function reportBytes(bytes) { report(bytes && (bytes.length ? E.toString(bytes) : "")); }
`;

export function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number" && /e|.{17}/.test(String(value))) {
    return `bits(${new Int32Array(new Float64Array([value]).buffer)})`;
  }
  if (typeof value !== "object" || value === null) return String(value);
  return `{${Object.entries(value).map(([key, member]) => `${key}: ${literal(member)}`)}}`;
}

/** The same values, with each text made by JSON.parse, which gives Unicode strings on a board that has them. */
export const parsedText = (text) =>
  `[${text.replace(/"(?:[^"\\]|\\.)*"/g, (string) => `JSON.parse(${JSON.stringify(string)})`)}][0] as any`;

export const functionName = (verb, message) => `api.${verb}${message[0].toUpperCase()}${message.slice(1)}`;
export const program = (statements) =>
  `import * as api from "./motepack.yaml";\n${HELPERS}\n${statements.join("\n")}`;

/** What `report` printed. Text comes back as a Buffer. */
export function reports(output) {
  const revive = (_, value) => {
    if (typeof value !== "string" || value === "undefined") return value;
    const bytes = Buffer.from(value.slice(1), "base64");
    return value[0] === "#" ? bytes.readDoubleLE() : bytes;
  };
  return linesOf(output).map((line) =>
    /^["{[]|^(true|false)$/.test(line) ? JSON.parse(line, revive) : line,
  );
}

/** Makes a board's values comparable with `expected`: a board gives an f32 in full, not as its shortest decimal. */
export function like(expected, actual) {
  if (Buffer.isBuffer(actual)) return actual.toString();
  if (typeof actual === "number") return actual === Math.fround(expected) ? expected : actual;
  if (Array.isArray(actual)) return actual.map((item, i) => like(expected?.[i], item));
  if (typeof actual !== "object" || !actual) return actual;
  return Object.fromEntries(Object.entries(actual).map(([key, item]) => [key, like(expected?.[key], item)]));
}
