import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSchema } from "../host/library/index.ts";
import { findProgram } from "../host/toolchain/arduino/programs.ts";
import { boardNamed } from "../host/toolchain/boards.ts";
import type { EspruinoBoard } from "../host/toolchain/boards.ts";
import { buildEspruino } from "../host/toolchain/espruino/build.ts";
import { EspruinoTools } from "../host/toolchain/espruino/espruino-tools.ts";
import { printTable, skip, times } from "./report.ts";
import { WEATHER_SCHEMA } from "./weather.ts";

const VALUES = { temperature: 21.37, humidity: 45.5, pressure: 1013.2, light: 512, battery: 3.3 };
/** Globals that the build cannot fold away, and an object of them. */
const SETUP =
  "var T=21.37,H=45.5,P=1013.2,L=512,B=3.3,O={temperature:T,humidity:H,pressure:P,light:L,battery:B};";
const DECLARED = 'import { sendWeather } from "./motepack.yaml";\ndeclare const T, H, P, L, B, O, N;\n';
const LITERAL = "{ temperature: T, humidity: H, pressure: P, light: L, battery: B }";
const BY_HAND = `function byHand(v) {
  const body = new Uint8Array(10), view = new DataView(body.buffer), out = [1];
  view.setInt16(0, Math.round(v.temperature * 100), true); view.setUint8(2, Math.round(v.humidity * 2));
  view.setUint16(3, Math.round(v.pressure * 10), true); view.setUint16(5, v.light, true); view.setUint8(7, Math.round(v.battery * 20));
  let crc = 0xffff, code = 0;
  for (let i = 0; i < 8; i++) {
    let x = (crc >> 8) ^ body[i];
    x ^= x >> 4;
    crc = ((crc << 8) ^ (x << 12) ^ (x << 5) ^ x) & 0xffff;
  }
  view.setUint16(8, crc, true);
  for (let i = 0; i < 10; i++) if (body[i]) out[code] = out.push(body[i]) - code; else code = out.push(1) - 1;
  print(btoa(E.toString(out, 0)));
}`;
const BY_HAND_START = btoa("\x06\x59\x08\x5b\x94\x27\x05\x02\x42");
const SENDS = 100;
const LONG_RUN = 100_000;

export async function benchEspruino(folder: string): Promise<void> {
  const interpreter = process.env["ESPRUINO_BIN"] ?? findProgram("espruino-linux");
  if (!interpreter || !findProgram("valgrind"))
    return skip("Espruino", "valgrind, and the interpreter (ESPRUINO_BIN, or espruino-linux on PATH)");
  writeFileSync(join(folder, "motepack.yaml"), WEATHER_SCHEMA);
  const build = (source: string): ReturnType<typeof buildEspruino> => {
    writeFileSync(join(folder, "main.ts"), DECLARED + source);
    return buildEspruino(join(folder, "main.ts"), boardNamed("linux") as EspruinoBoard);
  };
  const run = (code: string, count: number, wrapper: string[]): { stdout: string; stderr: string } => {
    writeFileSync(
      join(folder, "code"),
      new EspruinoTools("2v29").tokenise(`${SETUP}var N=${count};${code}`),
      "latin1",
    );
    const [program, ...args] = [...wrapper, interpreter, "-e", 'eval(require("fs").readFileSync("code"))'];
    return spawnSync(program!, args, { cwd: folder, encoding: "latin1", maxBuffer: 1 << 26 });
  };
  const instructions = async (statement: string, expected: string, before = ""): Promise<number> => {
    const { code } = await build(
      `${before}\nglobal.step = () => { ${statement} };\nfor (let i = 0; i < N; i++) global.step();`,
    );
    const [few, many] = [10, 10 + SENDS].map((count) => {
      const { stdout, stderr } = run(code, count, [
        "valgrind",
        "--tool=callgrind",
        "--callgrind-out-file=profile",
      ]);
      assert(
        !expected || stdout.split(expected).length === count + 1,
        `${statement} printed ${stdout.slice(-300)}`,
      );
      return Number(/Collected : (\d+)/.exec(stderr)![1]);
    });
    return (many! - few!) / SENDS;
  };

  const frame = Buffer.from(loadSchema(WEATHER_SCHEMA).encodeFrame("weather", VALUES)).toString().trim();
  const loop = await instructions("", "");
  const cost = async (...args: Parameters<typeof instructions>): Promise<number> =>
    Math.round((await instructions(...args)) - loop);
  const rows = [];
  for (const [way, values] of [
    ["an object literal", LITERAL],
    ["an object in a variable", "O"],
  ]) {
    const ours = await cost(`sendWeather(${values});`, frame);
    const json = await cost(`print(JSON.stringify(${values}));`, JSON.stringify(VALUES));
    const byHand = await cost(`byHand(${values});`, BY_HAND_START, BY_HAND);
    const { generatedBytes } = await build(`global.step = () => sendWeather(${values});`);
    rows.push([way!, ours, json, times(ours / json), byHand, times(byHand / ours), generatedBytes]);
  }
  printTable("Espruino: instructions for one weather reading", [
    ["values in", "sendWeather", "JSON", "ours/JSON", "DataView+CRC+COBS", "that/ours", "code bytes"],
    ...rows,
  ]);

  const { code } =
    await build(`global.send = (count) => { for (let i = 0; i < count; i++) sendWeather(${LITERAL}); print("usage", process.memory().usage); };
    global.send(1); global.send(1); global.send(N);`);
  const [, before, after] = [...run(code, LONG_RUN, []).stdout.matchAll(/usage (\d+)/g)].map(
    ([, usage]) => usage,
  );
  console.log(`\nvariables in use: ${before} before ${LONG_RUN} sends, and ${after} after`);
}
