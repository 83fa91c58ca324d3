import { join } from "node:path";
import { expect, test } from "vitest";
import { runOnPico } from "../../../bench/pico.ts";
import { loadSchema } from "../../../host/library/index.ts";
import { boardNamed } from "../../../host/toolchain/boards.ts";
import { buildEspruino } from "../../../host/toolchain/espruino/build.ts";
import { compileThumb } from "../../../host/toolchain/espruino/native-compiler.ts";
import { motepack, readingsIn } from "../../support/cli.ts";
import { linesOf } from "../../support/firmware.ts";
import { plugInCommand, plugInEspruino } from "../../support/pty.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { buildNative, onStandIn } from "./stand-in.ts";

const withCompiler = testWith("arm-none-eabi-gcc");
const onThumb = testWith("arm-none-eabi-gcc", "qemu-system-arm");
const onPico = testWith("arm-none-eabi-gcc", "pico", "socat");

const SCHEMA = {
  messages: { m: { fields: { t: { range: [-40, 85], step: 0.01 }, v: { type: "i16", count: 2 } } } },
};
const project = (statements) => ({
  "motepack.yaml": SCHEMA,
  "main.ts": `import { sendM } from "./motepack.yaml";\n${statements}`,
});
const ONCE = project("sendM({ t: 21.37, v: [1, -2] });");
const FRAME = Buffer.from(loadSchema(SCHEMA).encodeFrame("m", { t: 21.37, v: [1, -2] }))
  .toString()
  .trim();

test.each([
  ["build --board esp32", "it is for Cortex-M processors, and ESP32"],
  ["build --board microbit1", "too small a build of Espruino"],
  ["build --board pico", "--native needs arm-none-eabi-gcc, which is not on the PATH"],
  ["build a.ino --board uno", "a sketch is machine code already"],
  ["flash a.ino --board uno --port none", "a sketch is machine code already"],
  ["flash --board pico --port sim", "the simulator cannot run machine code"],
])("%s --native is refused with its reason", async (command, reason) => {
  const cwd = scratch({ ...ONCE, ...(command.includes(".ino") && { "a.ino": "" }) });
  const { code, stderr, stdout } = await motepack([...command.split(" "), "--native"], {
    cwd,
    env: { PATH: cwd },
  });
  expect([code > 0, stdout, stderr]).toEqual([true, "", expect.stringContaining(reason)]);
});

withCompiler("code that could not be moved is not built", async () => {
  const entry = (body) => compileThumb(`int motepack_entry(int i) { ${body} }`, "cortex-m4");
  await expect(entry("static int count; return count += i;")).rejects.toThrow("writable statics");
  await expect(entry('static const char *const names[] = {"a", "b"}; return *names[i];')).rejects.toThrow(
    "table of addresses",
  );
  await expect(entry('__asm__(".word motepack_entry"); return i;')).rejects.toThrow("only one address");
});

withCompiler("a message too large for the board's RAM stays interpreted, and is named", async () => {
  const messages = {
    big: { port: 1, fields: { v: { type: "u8", count: 2000 } } },
    small: { port: 2, fields: { v: "u8" } },
  };
  const main = 'import * as api from "./motepack.yaml"; api.sendBig({ v: [] }); api.sendSmall({ v: 1 });';
  const cwd = scratch({ "motepack.yaml": { messages }, "main.ts": main });
  const { warnings, nativeParts } = await buildEspruino(join(cwd, "main.ts"), boardNamed("pico"), true);
  expect(warnings).toEqual([expect.stringMatching(/^big stays interpreted: .* bytes of RAM/)]);
  expect(nativeParts[0].names).toEqual(["sendSmall"]);
});

onThumb(
  "the code fails plainly on another board, when damaged, and when its own test does not hold",
  async () => {
    const built = await buildNative(ONCE);
    expect(linesOf(onStandIn(built))).toEqual([FRAME]);
    expect(() => onStandIn(built, { id: "ESP32" })).toThrow("is for PICO_R1_3, not this board");
    const damaged = built.code.replace(/(?<="[\w+/]{200})[\w+/]/, (digit) => (digit === "A" ? "B" : "A"));
    expect(() => onStandIn({ ...built, code: damaged })).toThrow("is damaged");
    const fault = (memory) => memory.includes(126) && memory[memory.indexOf(126) + 1]++;
    expect(() => onStandIn(built, { fault })).toThrow("failed its own test");
  },
);

testWith(
  "arm-none-eabi-gcc",
  "espruino",
  "socat",
)("nothing is written to a board with another processor", async () => {
  const cwd = scratch(ONCE);
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  const { code, stderr } = await motepack(["flash", "--native", "--port", path], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("it is for Cortex-M processors")]);
  expect(stderr).not.toContain("uploading");
});

onPico("flash --native --monitor shows right readings, from Storage and from RAM", async () => {
  const cwd = scratch(project("let i = 0; setInterval(() => sendM({ t: 21.37, v: [i++, -1e9] }), 20);"));
  const { path } = await plugInCommand(join(cwd, "port"), "espruino-pico");
  for (const more of [[], ["--ram"]]) {
    const args = ["flash", "--native", "--port", path, "--monitor", "--count", "3", ...more];
    const { stdout, stderr } = await motepack(args, { cwd });
    expect(stderr).toMatch(/bytes of machine code for sendM/);
    expect(readingsIn(stdout).map(({ values }) => values)).toEqual(
      [0, 1, 2].map((i) => ({ t: 21.37, v: [i, -32768] })),
    );
  }
});

onPico("sends survive E.defrag and Storage's compaction, and use up no variables", async () => {
  const { code } = await buildNative(
    project(`const send = () => sendM({ t: 21.37, v: [1, -2] });
    global.send = send;
    send();
    delete global.hoard;
    E.defrag();
    require("Storage").compact();
    for (let i = 0; i <= 300; i++) { send(); if (i % 150 == 0) print(process.memory().usage); }`),
  );
  // The code is made above a hoard, which leaves a gap to move it into. Later versions leave it unlocked.
  for (const variant of [code, code.replace("2v2[789]", "never")]) {
    const lines = linesOf(await runOnPico(`global.hoard=new Uint8Array(9000);${variant}`));
    expect(lines.filter((line) => line === FRAME)).toHaveLength(302);
    const usages = lines.filter((line) => line !== FRAME);
    expect(usages).toEqual(Array(3).fill(usages[0]));
  }
});
