import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { boardNamed } from "../../host/toolchain/boards.ts";
import { build, buildForSimulator } from "../../host/toolchain/espruino/toolchain.ts";
import { motepack } from "../support/cli.ts";
import { linesOf } from "../support/firmware.ts";
import { scratch } from "../support/scratch.ts";

const temp = { range: [-40, 85], step: 0.1 };
const g = { range: [-2, 2], step: 0.01 };
const messages = {
  air: { id: 1, fields: { temp, rh: { range: [0, 100], step: 1 } } },
  maybe: { id: 2, fields: { temp: { ...temp, optional: true } } },
  imu: { id: 3, fields: { accel: { ...g, count: 3 }, at: { fields: { x: g } } } },
  wave: { id: 4, fields: { samples: { type: "u8", count: 40 } } },
  track: { id: 5, fields: { points: { fields: { x: g }, count: 30 } } },
  fix: { id: 6, fields: { has: "bool", lat: { range: [-90, 90], step: 1, if: "has" } } },
  state: {
    id: 7,
    fields: { mode: { values: ["idle", "fault"] }, name: { type: "string", length: 4 }, f: "f16" },
  },
  log: { id: 8, batch: true, radio: "nrf24", fields: { temp } },
};
const IMPORTS = "sendAir packAir sendMaybe sendImu sendWave sendTrack sendFix sendState addLog".split(" ");

function entryOf(source, file = "main.js") {
  const used = IMPORTS.filter((name) => source.includes(name));
  const text = `import { ${used.join()} } from "./motepack.yaml"; ${source}`;
  return join(scratch({ "motepack.yaml": { messages }, [file]: text }), file);
}

/** `any` hides a value's type from the build, as a driver does. */
async function simulate(source, { board = "pico", file } = {}) {
  const any = "function any(value) { return value; }";
  const firmware = await buildForSimulator(entryOf(any + source, file), boardNamed(board));
  const link = await firmware.simulate();
  const lines = linesOf(Buffer.concat(await link.stream.toArray()).toString());
  const isFrame = (line) => line.startsWith("~");
  return {
    said: lines.filter((line) => !isFrame(line)),
    frames: lines.filter(isFrame).length,
    ending: link.ending().message,
  };
}

describe.each(["main.js", "main.ts"])("in %s, the simulator says once", (file) => {
  test.each([
    [
      `sendAir({ temp: any(21.5).toFixed(1), rh: 1 })`,
      0,
      /^sendAir packs nothing: temp is the text "21.5", and must be a number.*toFixed/,
    ],
    [`sendAir(any(21.5))`, 0, /^sendAir was given 21.5, and needs an object.*sendAir\({ temp: value }\)/],
    [`sendAir({ temp: any({}).temperature, rh: 1 })`, 0, /temp is undefined, .*names/],
    [`sendAir(any({ temp: 1 }))`, 0, /rh is undefined/],
    [`packAir({ temp: any(NaN), rh: 1 })`, 0, /^packAir packs nothing: temp is NaN, .*optional: true/],
    [`addLog({ temp: any(null) })`, 0, /^addLog packs nothing: temp is null, .*optional: true/],
    [`sendMaybe({ temp: any("1") })`, 2, /packs temp as null: it is the text "1"/],
    [`sendImu({ accel: [0, 0, 16384], at: { x: 0 } })`, 2, /clamps accel\[2\] to 2: it is 16384, .* -2 to 2/],
    [`sendImu({ accel: [0, 0, 0], at: { x: -3 } })`, 2, /clamps at.x to -2: it is -3/],
    [`sendImu({ accel: [0, 0], at: { x: 0 } })`, 0, /accel\[2\] is undefined/],
    [`sendImu({ accel: [0, 0, 0, 0], at: { x: 0 } })`, 2, /cuts accel to 3 elements: it has 4/],
    [`sendImu(any({ accel: [0, 0, 0] }))`, 0, /at is undefined, and must be an object/],
    [`sendWave({ samples: new Int16Array(40).fill(300, 7) })`, 2, /clamps samples\[7\] to 255: it is 300/],
    [`sendWave({ samples: new Array(40).fill(1).fill(NaN, 9) })`, 0, /samples\[9\] is NaN/],
    [`sendTrack({ points: new Array(30).fill({ x: 0 }).fill({}, 5) })`, 0, /points\[5\].x is undefined/],
    [`sendFix({ has: true, lat: 99 })`, 2, /clamps lat to 90/],
    [`sendState({ mode: any("idel"), name: "a", f: 0 })`, 0, /mode is the text "idel".*Did you mean idle/],
    [`sendState({ mode: "idle", name: "kitchen", f: 0 })`, 2, /cuts name to 4 bytes: it has 7/],
    [`sendState({ mode: "idle", name: "a", f: 1e6 })`, 2, /clamps f to 65504/],
  ])("what is wrong with %s", async (call, frames, text) => {
    const result = await simulate(`for (var n = 0; n < 2; n++) ${call};`, { file });
    expect(result).toMatchObject({ frames, said: [expect.stringMatching(text)] });
  });
});

test.each(["pico", "microbit1"])("on %s, it says nothing of values that are sent as given", async (board) => {
  const source = `sendAir({ temp: 85.04, rh: -0.4 }); sendMaybe({ temp: null }); sendMaybe({});
    sendFix({ has: false, lat: 999 }); sendState({ mode: "fault", name: "hall", f: Infinity });`;
  expect(await simulate(source, { board })).toMatchObject({ frames: 5, said: [] });
});

test("the size that is printed is that of the board's code, which explains nothing", async () => {
  const entry = entryOf("sendAir({ temp: analogRead(A0), rh: 1 });");
  const real = await build(entry, boardNamed("pico"));
  expect(real.image).not.toMatch(/packing|must be/);
  expect((await buildForSimulator(entry, boardNamed("pico"))).size).toBe(real.size);
});

test("a pin of another board is named with that board, which then runs the program", async () => {
  const source = `require("DHT22").connect(C11).read(function (a) { sendAir(a); });`;
  expect((await simulate(source)).ending).toMatch(/Espruino Pico, which has no pin C11.*--board original\.$/);
  expect(await simulate(source, { board: "original" })).toMatchObject({ frames: 1, said: [] });
});

test("a program that goes on is told once of another board's name, and never of a slip", async () => {
  const { said } = await simulate(
    `[1, 2].forEach(function (ms) { setTimeout(function () { print(D40); }, ms); }); print(slip);`,
  );
  expect(said.filter((line) => !line.startsWith("Uncaught"))).toEqual([
    expect.stringMatching(/no pin D40.*--board and one of banglejs2, esp32s3, joltjs\.$/),
  ]);
});

test("the list of boards says that an Espruino runs JavaScript too", async () => {
  expect((await motepack(["boards"])).stdout).toMatch(/^pico +Espruino Pico +JavaScript or TypeScript /m);
});
