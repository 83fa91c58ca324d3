import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { motepack, readingsIn, start, until } from "../../support/cli.ts";
import { plugIn, plugInCommand, plugInEspruino } from "../../support/pty.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const onBoard = testWith("espruino", "socat");

function sender(index, repeat = "setInterval(send, 20)") {
  return `import { sendWeather } from "./motepack.yaml";
    const send = () => sendWeather([${JSON.stringify(WEATHER[index].values)}][0]);\n${repeat};`;
}

async function bench(schema = WEATHER_SCHEMA, plug = plugInEspruino) {
  const cwd = scratch({ "motepack.yaml": schema });
  const port = join(cwd, "port");
  let board = await plug(port, cwd);
  const valuesOf = ({ stdout, stderr }) => (stdout ? readingsIn(stdout).map(({ values }) => values) : stderr);
  return {
    flash(source, ...options) {
      writeFileSync(join(cwd, "main.ts"), source);
      return motepack(["flash", "--port", port, ...options], { cwd });
    },
    valuesOf,
    monitor: async () => valuesOf(await motepack(["monitor", "--port", port, "--count", "1"], { cwd })),
    async restart() {
      await board.unplug();
      board = await plug(port, cwd);
    },
  };
}

onBoard(
  "flash shows the values, a second replaces the first, and it runs again after a restart",
  async () => {
    const { flash, valuesOf, monitor, restart } = await bench();
    const first = await flash(sender(0), "--board", "linux", "--monitor", "--count", "3");
    expect([valuesOf(first), first.code]).toEqual([Array(3).fill(WEATHER[0].values), 0]);
    const second = await flash(`${sender(2)} print("${"long ".repeat(900)}");`, "--monitor", "--count", "3");
    expect(valuesOf(second)).toEqual(Array(3).fill(WEATHER[2].values));
    expect(second.stderr).toContain("board: long long");
    await restart();
    expect(await monitor()).toEqual([WEATHER[2].values]);

    const trial = await flash(
      sender(3, "function onInit() { send(); }"),
      "--ram",
      "--monitor",
      "--count",
      "1",
    );
    expect(valuesOf(trial)).toEqual([WEATHER[3].values]);
    await restart();
    expect(await monitor()).toEqual([WEATHER[2].values]);
  },
);

onBoard("a board that streams flat out, or never yields, takes new code", async () => {
  const { flash, valuesOf } = await bench(`serial: cobs\n${WEATHER_SCHEMA}`);
  expect(
    (await flash(sender(0, "setInterval(() => { for (let i = 0; i < 50; i++) send(); }, 0)"))).code,
  ).toBe(0);
  expect((await flash(sender(1, "for (;;) send()"))).stderr).toContain("never yields");
  expect(valuesOf(await flash(sender(3), "--monitor", "--count", "2"))).toEqual(
    Array(2).fill(WEATHER[3].values),
  );
});

onBoard("a build for another board is refused, and an exception at the start is reported", async () => {
  const { flash } = await bench();
  const other = await flash(sender(0), "--board", "pico");
  expect([other.stderr, other.code]).toEqual([
    expect.stringMatching(/for pico, but the board .* is linux/),
    1,
  ]);
  for (const options of [[], ["--ram"]]) {
    const thrown = await flash('throw new Error("no sensor");', ...options);
    expect([thrown.stderr, thrown.code]).toEqual([
      expect.stringMatching(/failed at its start: .*no sensor/),
      1,
    ]);
  }
});

const emulated = (command) => bench(WEATHER_SCHEMA, (port) => plugInCommand(port, command));

testWith("pico", "socat")("the Pico's ARM firmware takes new code when idle, full or spinning", async () => {
  const { flash, valuesOf } = await emulated("espruino-pico");
  const hoard = 'global.table = []; for (let i = 0; i < 9000; i++) global.table.push("row number " + i);';
  const full = await flash(hoard);
  expect([full.stderr, full.code]).toEqual([expect.stringContaining("ran out of memory"), 1]);
  for (const [index, repeat] of ["for (;;) send()", "setInterval(send, 20)"].entries()) {
    const flashed = await flash(sender(index, repeat), "--monitor", "--count", "2");
    expect(valuesOf(flashed)).toEqual(Array(2).fill(WEATHER[index].values));
  }
});

for (const board of ["pico", "microbit1"]) {
  testWith(board, "socat")(
    `the ${board}'s firmware takes new code when not one variable is free`,
    async () => {
      const { flash, valuesOf } = await emulated(`espruino-${board}`);
      const full = await flash("global.a = 0; while (1) global.a = { n: global.a };", "--ram");
      expect([full.stderr, full.code]).toEqual([expect.stringContaining("ran out of memory"), 1]);
      const source = `import { sendWeather } from "./motepack.yaml";
      setInterval(() => sendWeather(${JSON.stringify(WEATHER[0].values)}), 50);`;
      expect(valuesOf(await flash(source, "--monitor", "--count", "1"))).toEqual([WEATHER[0].values]);
    },
  );
}

testWith("microbit1", "socat")("a timer that overflows a micro:bit v1's stack fails the flash", async () => {
  const { flash } = await emulated("espruino-microbit1");
  const { stderr, code } =
    await flash(`function drift(middle: number) { return middle + 3 * Math.sin(getTime() / 9 + middle); }
    setInterval(() => print(drift(21), drift(45)), 500);`);
  expect([stderr, code]).toEqual([expect.stringMatching(/failed at its start: .*Too much recursion/), 1]);
});

testWith("microbit1", "socat")("a micro:bit v1 is identified, and takes and verifies 3 KB", async () => {
  const { flash } = await emulated("espruino-microbit1");
  const { stderr } = await flash(`print("${"a".repeat(3000)}");`);
  expect(stderr).toMatch(/found BBC micro:bit[^]*verified and started/);
});

testWith("socat")("a port that is missing, busy or silent is named as such", async () => {
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": sender(0) });
  const line = await plugIn(join(cwd, "port"));
  const flash = async (port) =>
    (await motepack(["flash", "--board", "pico", "--port", port], { cwd })).stderr;
  expect(await flash("nowhere")).toContain("no such port");
  expect(await flash("main.ts")).toContain("not a serial port");
  expect(await flash(line.path)).toContain("may not be an Espruino");
  const holder = start(["monitor", "--port", line.path], { cwd });
  await until(() => (line.write("hello\n"), holder.stderr.includes("hello")));
  expect(await flash(line.path)).toContain("it is busy");
});
