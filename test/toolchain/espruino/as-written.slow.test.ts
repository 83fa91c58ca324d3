import { join } from "node:path";
import { expect, test } from "vitest";
import { boardNamed } from "../../../host/toolchain/boards.ts";
import { buildEspruino } from "../../../host/toolchain/espruino/build.ts";
import { withoutSpace } from "../../../host/toolchain/espruino/minify.ts";
import { linesOf, onInterpreter, testOnBoth } from "../../support/firmware.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const SCHEMA = { messages: { m: { fields: { v: "u8", mode: { values: ["idle", "run"] } } } } };
const IMPORT = 'import { packM } from "./motepack.yaml";\n';
const build = (entry, source, files = {}) =>
  buildEspruino(
    join(scratch({ "motepack.yaml": SCHEMA, [entry]: source, ...files }), entry),
    boardNamed("linux"),
  );
/** `typed` is run afterwards, as if at the console. */
const run = async (entry, source, typed = "", files = {}) =>
  linesOf(await onInterpreter(`${(await build(entry, source, files)).code}\n${typed}`));
const onBoard = testWith("espruino");

const SLOPPY = `
  count = 010; var o = {}; o.added = 1; let twice = 1; let twice = 2; var package = "p"
  function f() { return 1 }
  print(f(), count, o.added, twice, package, this === global, typeof require("Storage"))
  function f() { return 2 }
  print(f(), later(), 1 .toFixed(1), 2 - -1)
  function later() { return "hoisted" }
  for (const value of { a: 3, b: 4 }) print(value)`;

test("valid Espruino in a .js file is no error", async () => {
  const source = `${IMPORT}${SLOPPY}\nvar mode = "idle", d = { v: 1 }; d.mode = mode; packM(d); packM({ v: count, mode: mode });`;
  expect((await build("main.js", source)).warnings).toEqual([]);
});

onBoard("a .js file does what it does unbuilt, and its functions are hoisted", async () => {
  expect(await run("main.js", SLOPPY)).toEqual(["1 8 1 2 p true function", "2 hoisted 1.0 3", "3", "4"]);
});

testOnBoth("for…of walks an object in a .js file", async (runOn) => {
  const { code } = await build("main.js", "for (var v of { a: 3, b: 4 }) print(v);");
  expect(linesOf(await runOn(code))).toEqual(["3", "4"]);
});

onBoard("a .js file keeps its blocks, and its Unicode unless a schema takes text", async () => {
  const blocks = "var x = 1; { let x = 2, z = 3; } print(x, typeof z);";
  expect(await run("main.js", `${blocks} print("Ωx".charCodeAt(0));`)).toEqual(["1 undefined", "937"]);
  const files = { "motepack.yaml": { messages: { m: { fields: { s: { type: "string", length: 2 } } } } } };
  expect(await run("main.js", `${IMPORT}print(packM({ s: "Ω" }));`, "", files)).toEqual([
    "new Uint8Array([206, 169])",
  ]);
});

onBoard("the console reaches a .js file's names, and any short name is free", async () => {
  const source = `${IMPORT}var v = 1; function show() { print(packM({ v: v, mode: "run" })); }`;
  const typed = '"abcdefghijklmnopqrstu".split("").forEach(n => global[n] = 0); v = 7; show()';
  expect(await run("main.js", source, typed)).toEqual(["new Uint8Array([7, 1])"]);
});

onBoard("a .js file may use newer syntax and import its own files", async () => {
  const source = `import { n, step } from "./lib.js"; export const calls = [];
    for (let i = 0; i < 2; i++) calls.push(() => i);
    var [a, ...rest] = [1, 2, 3]; step(); for (const v of { x: n }) print(v, a, rest.length ** 3);`;
  const files = { "lib.js": "export let n = 4; export function step() { n++; }" };
  expect(await run("main.js", source, "print(calls[0](), a)", files)).toEqual(["5 1 8", "0 1"]);
});

test.each([
  ["packM({ vv: 1, mode: 'run' });", /main.js:2:9 .*'vv'/],
  ["packM({ v: 1 });", /main.js:2:7 [^]*'mode'/],
  ["packM({ v: 'x', mode: 'run' });", /main.js:2:9 .*string/],
  ['import { packN } from "./motepack.yaml";', /main.js:2:10 .*packN/],
  ["print(1 +);", /main.js:2:10 Unexpected token/],
  ['var c = E.compiledC("int one(){return 1;}");', /main.js:2:9 only the Web IDE/],
])("%s fails the build of a .js file", async (source, error) => {
  await expect(build("main.js", IMPORT + source)).rejects.toThrow(error);
});

test("habits of the IDE that do otherwise in flash are warned of", async () => {
  const { warnings } = await build("main.js", "function onInit() {}\nonInit();\nsave();\n/a?/.test('a');");
  expect(warnings.join("\n")).toMatch(/:2:1 .*twice.*\n.*:3:1 .*save.*\n.*:4:1 .*regular expression/);
});

test("everyday idioms build as TypeScript, and so does what needs strict null checks", async () => {
  await build(
    "main.ts",
    "var log = []; log.push(1); var last = null; last = 5; var t = setTimeout(() => (t = undefined), 9);",
  );
  const narrowed = "declare const r: { ok: true } | { ok: false; why: string }; if (!r.ok) print(r.why);";
  expect((await build("main.ts", narrowed)).code).toContain("why");
});

onBoard("TypeScript keeps the names that are exported, in a string, or for the console", async () => {
  const source = `${IMPORT}export let limit = 1, other = 2; let count = 0, hidden = 5;
    function tick() { count++; print(limit ? "on" : "off", count, hidden++); }
    function dumpLog() { print("count", count); }
    setTimeout("tick(); print(packM({ v: 3, mode: 'idle' }), typeof hid" + "den); dumpLog()", 1);`;
  const inOneString = source.replace(', typeof hid" + "den', "");
  expect(await run("main.ts", inOneString, "limit = 0; print(typeof hidden, other)")).toEqual([
    "undefined 2",
    "off 1 5",
    "new Uint8Array([3, 0])",
    "count 1",
  ]);
  // A string that is put together on the board may name anything.
  expect(await run("main.ts", source)).toContain("new Uint8Array([3, 0]) number");
});

onBoard("TypeScript does what Espruino would with dates, objects, eval and atob", async () => {
  const source = `print(\`at \${new Date(0)}\`);
    for (const v of JSON.parse('{"a":1}')) print(v);
    function peek() { const secret = 6; return eval("secret"); } print(peek());
    global.o = { atob: (s) => s }; print(global.o.atob("QUJD"), atob("QUJD"));
    global.g = { drawString: (s) => print(s.length) }; global.g.drawString("°C");`;
  expect(await run("main.ts", source)).toEqual([
    "at Thu Jan 1 1970 00:00:00 GMT+0000",
    "1",
    "6",
    "QUJD ABC",
    "2",
  ]);
});

test.each(["main.ts", "main.js"])("%s keeps its directives", async (entry) => {
  const source =
    'function a(x) { "jit"; return x + 1; } function b(x) { "ram"; return x + 2; } print(a(1), b(1));';
  expect((await build(entry, source)).code).toMatch(/\{"jit";[^]*\{"ram";/);
});

onBoard("a module may be in Storage, and one that sets a global does no harm", async () => {
  const source = `${IMPORT}require("Storage").write("mylib", "exports.a=1");
    const show = () => print(packM({ v: require("mylib").a, mode: "run" }));
    show(); require("loose").run(); show(); global.later = () => require("onboard");`;
  const files = {
    "modules/loose.js": "exports.run = function () { for (t = e = n = r = 0; t < 2; t++) i = o = a = 0; }",
    "modules/onboard.js": "",
  };
  expect(await run("main.ts", source, "", files)).toEqual([
    "new Uint8Array([1, 1])",
    "new Uint8Array([1, 1])",
  ]);
});

test("only spaces and comments are taken out", () => {
  const source = "var a = 1.50 // one\nb = a + +c / /x y/ in d\nreturn `${ a } `, 0x1F";
  expect(withoutSpace(source)).toBe("var a=1.50;b=a+ +c/ /x y/ in d;return`${a} `,0x1F;");
});
