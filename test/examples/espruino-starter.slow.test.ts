import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema, ReadingParser } from "../../host/library/index.ts";
import { allBoards, boardNamed } from "../../host/toolchain/boards.ts";
import { buildEspruino } from "../../host/toolchain/espruino/build.ts";
import { createProject } from "../../host/toolchain/project.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { onInterpreter, onSimulator } from "../support/firmware.ts";
import { plugInCommand } from "../support/pty.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

function starter(board) {
  const cwd = scratch();
  createProject(cwd, board);
  return cwd;
}

function example() {
  const read = (file) => readFileSync(join(ROOT, "examples/weather", file));
  return scratch({ "main.ts": read("main.ts"), "motepack.yaml": read("motepack.yaml") });
}

function expectRoomWeather(readings, context) {
  expect(readings, context).toHaveLength(2);
  for (const { values } of readings) {
    expect(values.temperature).toBeGreaterThan(15);
    expect(values.temperature).toBeLessThan(30);
  }
}

/** What E.getTemperature does in Espruino's source for these chips. */
const NOT_IMPLEMENTED = 'print("ERROR: >> jshReadTemperature Not implemented"), NaN';
const THERMOMETERS = { esp32: "128", esp32c3: NOT_IMPLEMENTED, esp32s3: NOT_IMPLEMENTED };

async function sendsOnlyReadings(board, run) {
  const cwd = starter(board);
  const { code } = await buildEspruino(join(cwd, "main.ts"), board);
  const onChip = code.replaceAll("E.getTemperature()", `(${THERMOMETERS[board.name] ?? NaN})`);
  const printed = await run(`(function (setInterval) { ${onChip}\n})(function (run) { run(); run(); });`);
  expect(printed, board.name).toMatch(/^(~\S+\s+){2}$/);
  const schema = loadSchema(readFileSync(join(cwd, "motepack.yaml")));
  expectRoomWeather(await new ReadingParser(schema).end(printed).toArray(), board.name);
}

test.each(Object.keys(THERMOMETERS))("the starter for %s sends readings and no error", (name) =>
  sendsOnlyReadings(boardNamed(name), onSimulator),
);

testWith("espruino")("so does every board's starter, on the real interpreter", async () => {
  for (const board of allBoards().filter(({ family }) => family === "espruino"))
    await sendsOnlyReadings(board, onInterpreter);
});

for (const name of ["pico", "microbit1"]) {
  testWith(name, "socat")(`the starter and the example run on the ${name}'s firmware`, async () => {
    for (const cwd of [starter(boardNamed(name)), example()]) {
      const { path, unplug } = await plugInCommand(join(cwd, "port"), `espruino-${name}`);
      const { stdout, stderr } = await motepack(["flash", "--port", path, "--monitor", "--count", "2"], {
        cwd,
      });
      expectRoomWeather(readingsIn(stdout), stderr);
      await unplug();
    }
  });
}
