import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { shellWord } from "../../host/io/shell-word.ts";
import { testWith } from "../support/tools.ts";

const EVERYWHERE = [
  ["küche/node-1.ts", "küche/node-1.ts"],
  ["my project", '"my project"'],
  ["", '""'],
  ["Ann's (old) & new", `"Ann's (old) & new"`],
  ["RX|{hex}", '"RX|{hex}"'],
  ["~x", '"~x"'],
  ["esp32:esp32:esp32:a=1,b=2", '"esp32:esp32:esp32:a=1,b=2"'],
  [String.raw`C:\Program Files\a.exe`, String.raw`"C:\Program Files\a.exe"`],
];
const BY_SYSTEM = [
  ["it's $5", `'it'"'"'s $5'`, "'it''s $5'"],
  ['say "hi"', `'say "hi"'`, '"say ""hi"""'],
  ["a `b`", "'a `b`'", "'a `b`'"],
  ["done!", "'done!'", '"done!"'],
  ["my dir\\", "'my dir\\'", '"my dir\\\\"'],
  [String.raw`\\host\a b`, String.raw`'\\host\a b'`, String.raw`"\\host\a b"`],
];

test.each(EVERYWHERE)("%s is typed as %s on every system", (word, typed) => {
  expect([shellWord(word, "linux"), shellWord(word, "win32")]).toEqual([typed, typed]);
});

test.each(BY_SYSTEM)("%s is typed as %s in sh, and as %s on Windows", (word, ...typed) => {
  expect([shellWord(word, "linux"), shellWord(word, "win32")]).toEqual(typed);
});

testWith("bash")("a shell reads every word back", () => {
  const marks = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));
  const words = marks.flatMap((one) => [one, ...marks.map((other) => one + other)]);
  const input = `printf '%s\\n' ${words.map((word) => shellWord(word, "linux")).join(" ")}`;
  expect(execFileSync("bash", { input, encoding: "utf8" }).split("\n").slice(0, -1)).toEqual(words);
});
