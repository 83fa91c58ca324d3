import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText } from "../../schema/text-encoding.ts";

const NOT_CODE = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|^[ \t]*#(?:.*\\\r?\n)*.*/gm;
const FUNCTION_HEAD =
  /^(?!template|class|struct|enum|namespace|extern)[A-Za-z_][\w:<>,*&\s]*?[\s*&]\w+\s*\([^={}]*\)\s*$/;

export function readSource(file: string): string {
  return decodeText(readFileSync(file));
}

/** The entry, then the other tabs in the order that the Arduino IDE joins them. */
function tabsOf(entry: string): string[] {
  const others = readdirSync(dirname(entry)).filter(
    (name) => name.endsWith(".ino") && name !== basename(entry),
  );
  return [entry, ...others.sort().map((name) => join(dirname(entry), name))];
}

/** The files of a folder, and of all that lie under its src/, whose names match. */
export function filesOf(folder: string, pattern: RegExp): string[] {
  const nested = existsSync(join(folder, "src"))
    ? readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" })
    : [];
  const names = [...readdirSync(folder), ...nested.map((name) => join("src", name))];
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** Each function definition at the top level: where it starts, and its head. */
function definitions(text: string): { at: number; head: string }[] {
  const code = text.replace(NOT_CODE, (found) => found.replace(/[^\n]/g, " "));
  const found: { at: number; head: string }[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    const head = code.slice(start, index).trimStart();
    if (mark === "{" && depth === 0 && FUNCTION_HEAD.test(head))
      found.push({ at: index - head.length, head: head.trim().replace(/\s+/g, " ") });
    depth += mark === "{" ? 1 : mark === "}" ? -1 : 0;
    start = index + 1;
  }
  return found;
}

/** A sketch as C++: its tabs joined, and its functions declared ahead of the first, as the IDE does. */
export function sketchAsCpp(entry: string): string {
  const tabs = tabsOf(entry).map((file) => ({ name: JSON.stringify(file), text: readSource(file) }));
  let prototypes = tabs.flatMap(({ text }) => definitions(text).map(({ head }) => `${head};`)).join("\n");
  const parts = tabs.map(({ name, text }) => {
    const at = prototypes ? definitions(text)[0]?.at : undefined;
    if (at === undefined) return `#line 1 ${name}\n${text}`;
    const [before, declared] = [text.slice(0, at), prototypes];
    prototypes = "";
    return `#line 1 ${name}\n${before}\n${declared}\n#line ${before.split("\n").length} ${name}\n${text.slice(at)}`;
  });
  return `#include <Arduino.h>\n${parts.join("\n")}\n`;
}

/** The speed that a sketch gives `Serial.begin`, if it is a plain number. */
export function sketchBaud(entry: string): number | undefined {
  const code = tabsOf(entry).map(readSource).join("\n");
  const given = /\bSerial\.begin\(\s*(\w+)/.exec(code.replace(NOT_CODE, ""))?.[1];
  const named = given && new RegExp(`\\b${given}(?:\\s*=\\s*|[ \\t]+)(\\d+)`).exec(code)?.[1];
  return parseInt(/^\d/.test(given ?? "") ? given! : (named ?? "")) || undefined;
}
