import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { guardTokens, hoistDeclarations } from "../../../host/toolchain/espruino/repair.ts";
import { build, linesOf, onInterpreter, testOnBoth } from "../../support/firmware.ts";
import { testWith } from "../../support/tools.ts";

// Each must print on a board what Node prints for the same source.
const PROGRAMS = {
  "functions that are called before they are declared": `
    print(twice(4), twice(getTime() > 0 ? 5 : 6));
    function twice(n: number) { return inner() + inner(); function inner() { return n; } }`,
  "destructuring, spread and defaults": `
    const { a, b = 2, ...rest } = { a: 1, c: 3, d: 4 } as any;
    const [first, ...others] = [1, 2, 3];
    const add = (x = 1, ...more: number[]) => x + more.length;
    print(a, b, JSON.stringify({ ...rest, ["k" + a]: first }), [0, ...others].join(), add(), add(...[5, 6, 7]));
    for (const byte of new Uint8Array([7, 8])) print(byte, Math.max(...new Uint8Array([byte, 1])));`,
  "operators of recent years": `
    let o: any = getTime() < 0 ? {} : null, n = getTime() < 0 ? 1 : 2;
    o ??= { v: 0 }; o.v ||= 5;
    print(o?.w?.x ?? "none", o.v, n ** 3, 1_000, n - -n, n + +n);`,
  "block scope and closures in loops": `
    const calls: any[] = [];
    for (let i = 0; i < 4; i++) { if (i === 1) continue; if (i === 3) break; calls.push(() => i); }
    let x = 1; { let x = 2; print(x); } print(x, calls.map((call) => call()).join());`,
  "classes and enums": `
    enum Mode { Idle, Run = 5 } const enum Fixed { One = 1 }
    class Base { static made = 0; constructor(private base: number) { Base.made++; } get value() { return this.base; } say() { return "base"; } }
    class Child extends Base { extra = 2; constructor() { super(40); } say() { return super.say() + (this.value + this.extra); } }
    print(new Child().say(), Base.made, new Child() instanceof Base, Mode.Run, Mode[0], Fixed.One);`,
  "templates and tags":
    "const n = 2, tag = (s: any, ...v: any[]) => s.join('|') + v; print(`a${n}b${n + 1}${`x${n}`}`, `${n}${n}`, tag`p${n}q`);",
  "async functions and generators": `
    function* count() { for (let i = 0; i < 2; i++) yield i; }
    const wait = (ms: number) => new Promise<number>((done) => setTimeout(() => done(ms), ms));
    async function main() {
      for (const ms of [1, 2]) print(await wait(ms));
      try { await Promise.reject("no"); } catch (e) { print("caught", e); } finally { print("done"); }
    }
    const counter = count(); print(counter.next().value, counter.next().value, counter.next().done); main();`,
  "switch and try": `
    for (const n of [1, 2, 3]) switch (n) { case 1: print("one"); case 2: print("two"); break; default: print("many"); }
    try { throw new Error("x"); } catch { print("thrown"); }`,
};

for (const [name, source] of Object.entries(PROGRAMS)) {
  testOnBoth(name, async (run) => {
    const expected = [];
    const globals = { print: (...values) => expected.push(values.join(" ")), getTime: () => 1, setTimeout };
    runInNewContext(transformSync(source, { loader: "ts" }).code, globals);
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(linesOf(await run((await build({ "main.ts": source })).code))).toEqual(expected);
  });
}

testOnBoth("text becomes UTF-8, and \\x escapes stay bytes", async (run) => {
  const source =
    'print(btoa("°C \\u4e16 \\u{1F600}\\ud83d\\ude00"), btoa(`é${1}`), btoa("\\xb0\\\\u0041"), btoa(data.s));';
  const { code } = await build({
    "main.ts": `import data from "./data.json";\n${source}`,
    "data.json": { s: "世" },
  });
  const expected = [
    Buffer.from("°C 世 😀😀"),
    Buffer.from("é1"),
    Buffer.from("\xb0\\u0041", "latin1"),
    Buffer.from("世"),
  ];
  expect(linesOf(await run(code))).toEqual([expected.map((bytes) => bytes.toString("base64")).join(" ")]);
});

testOnBoth("values are worked out in the order that they are written", async (run) => {
  const { code } = await build({
    "motepack.yaml": { messages: { m: { fields: { a: "u8", b: { type: "u8", optional: true }, c: "u8" } } } },
    "again.ts": 'export { packM as pack } from "./motepack.yaml";',
    "main.ts": `import { pack } from "./again"; let n = 0; const c = 9;
      print(pack({ c: ++n, b: ++n, a: ++n, })!.join(), pack({ c, a: (n++, 7) })!.join());`,
  });
  expect(linesOf(await run(code))).toEqual(["3,2,1 7,255,9"]);
});

testWith("espruino")("a variable whose declaration never runs stays local", async () => {
  const source =
    "function f(c){if(c){var x=1}x=5}function g(){y=5;return;var y}f(0);g();print(typeof x,typeof y)";
  expect(await onInterpreter(source)).toContain("number number");
  expect(await onInterpreter(hoistDeclarations(source))).toContain("undefined undefined");
});

test("signs that the pretokeniser would join are kept apart", () => {
  expect(guardTokens("a=b- -c,d=e+ +f")).toBe("a=b- (-c),d=e+ (+f)");
});
