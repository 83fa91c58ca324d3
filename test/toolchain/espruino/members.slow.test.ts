import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { allBoards, boardNamed, builtinsOf, suits } from "../../../host/toolchain/boards.ts";
import { buildEspruino } from "../../../host/toolchain/espruino/build.ts";
import { loadProgram } from "../../../host/toolchain/espruino/program.ts";
import { linesOf, onInterpreter } from "../../support/firmware.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const SCHEMA = { messages: { m: { fields: { v: "u8" } } } };
const SAMPLES = {
  "ArrayBuffer.prototype": "new ArrayBuffer(1)",
  "DataView.prototype": "new DataView(new ArrayBuffer(1))",
  "Date.prototype": "new Date()",
  "Error.prototype": "new Error()",
  "Graphics.prototype": "Graphics.createArrayBuffer(8, 8, 1)",
  "I2C.prototype": "I2C1",
  "Number.prototype": "new Number(1)",
  "OneWire.prototype": "new OneWire(D0)",
  "Pin.prototype": "D0",
  "Promise.prototype": "Promise.resolve()",
  "RegExp.prototype": "/a/",
  "SPI.prototype": "SPI1",
  "Serial.prototype": "Serial1",
  "Waveform.prototype": "new Waveform(8)",
  "Array.prototype": "[]",
  "String.prototype": '""',
  "Function.prototype": "print",
  "Object.prototype": "{}",
};
const entryOf = (file, source) => join(scratch({ [file]: source, "motepack.yaml": SCHEMA }), file);

async function warningsOf(file, source, board) {
  const { warnings } = await buildEspruino(entryOf(file, source), boardNamed(board));
  return warnings.map((warning) => warning.replace(/^\S*main\.[jt]s:/, ""));
}

test.each(["main.ts", "main.js"])(
  "a misspelt member in %s is a warning with the nearest name",
  async (file) => {
    const source = `Puck.lihgt();
NRF.setAdvertisng(1, 2, 3);
I2C1.stup({ scl: "x" });
LED1.sett();
require("Storage").raed("a");
Serial1.prnt("a");
var storage = require("Storage");
storage.open("log", "a").wirte("a");
new SPI().sned(1);
Puck.lihgt();`;
    expect(await warningsOf(file, source, "puckjs")).toEqual([
      "1:6 Puck.js has no Puck.lihgt. Did you mean light?",
      "2:5 Puck.js has no NRF.setAdvertisng. Did you mean setAdvertising?",
      "3:6 Puck.js has no I2C.prototype.stup. Did you mean setup?",
      "4:6 Puck.js has no Pin.prototype.sett. Did you mean set?",
      "5:20 Puck.js has no Storage.raed. Did you mean read?",
      "6:9 Puck.js has no Serial.prototype.prnt. Did you mean print?",
      "8:26 Puck.js has no StorageFile.prototype.wirte. Did you mean write?",
      "9:11 Puck.js has no SPI.prototype.sned. Did you mean send?",
    ]);
  },
);

test.each(["main.ts", "main.js"])("members that are real, added or tested for pass in %s", async (file) => {
  const source = `class Probe { tell() { this.emit("data", 1); } }
new Probe().on("data", print);
print([1].clone(), new Date().toLocalISOString());
new Uint8Array(4).set("ab");
setWatch("print(1)", BTN, true);
Bangle.on("accel", (a) => g.clear().setFont8x12().drawString(a.x, 0, 0).flip());
Bangle.mine = () => 1;
Bangle.mine();
if (Bangle.newer) Bangle.newer();
function shadow(NRF) { NRF.other(); }
print(shadow, process.memory().free, Pin(3).read(), peek8(0));`;
  expect(await warningsOf(file, source, "banglejs2")).toEqual([]);
});

test("what the board lacks is only a warning in JavaScript", async () => {
  const source = `print(new Map(), E.getBattery());
NRF.sleep();
if (typeof Puck != "undefined") Puck.light();
Math.trunc = Math.floor;
print(Math.trunc(1));`;
  expect(await warningsOf("main.js", source, "pico")).toEqual([
    "1:11 Espruino Pico has no Map. Use an object.",
    expect.stringMatching(/^1:20 .* no E.getBattery. Other boards have it/),
    expect.stringMatching(/^2:1 .* no NRF. Other boards have it/),
  ]);
});

test.each([
  ["main.ts", "print(parseInt(Puck.light()));", /'number' is not assignable to .* 'string'/],
  ["main.ts", "let bus = I2C1; bus = SPI1; print(bus);", /SPI/],
  ["main.ts", "const led: { on?: boolean } = {}; print(led);", /'on'/],
  ["main.js", 'import { sendM } from "./motepack.yaml"; sendM({ v: Puck.selfTest() });', /boolean/],
])("what only the members' types refuse still builds: %s %s", async (file, source, warning) => {
  expect(await warningsOf(file, source, "puckjs")).toEqual([expect.stringMatching(warning)]);
});

test("esp8266 builds for either flash size, and warns of what only the larger has", async () => {
  const source = 'print(require("crypto").SHA1("a"), Graphics.createArrayBuffer(8, 8, 1));';
  expect(await warningsOf("main.ts", source, "esp8266")).toEqual([
    "1:7 ESP8266 may lack the module crypto",
    "1:36 ESP8266 may lack Graphics",
  ]);
  expect(await warningsOf("main.ts", source, "esp8266-4mb")).toEqual([]);
  const [plain, large] = [boardNamed("esp8266"), boardNamed("esp8266-4mb")];
  expect([suits(plain, large), suits(large, plain)]).toEqual([true, false]);
});

test("a board that is not listed may use what any board has", async () => {
  const warnings = await warningsOf("main.ts", "print(Math.sqrt(2), Math.abs(1)); NRF.sleep();", "generic");
  expect(warnings).toEqual([
    expect.stringMatching(/may lack Math.sqrt$/),
    expect.stringMatching(/may lack NRF$/),
  ]);
});

test.each(["generic", "microbit1", "wifi"])("the declarations for %s are valid TypeScript", (name) => {
  const { program, globals } = loadProgram(entryOf("main.ts", ""), boardNamed(name));
  const faults = [...program.getSyntacticDiagnostics(globals), ...program.getSemanticDiagnostics(globals)];
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});

test("no two boards answer with the same id", () => {
  const ids = allBoards().flatMap((board) => board.ids ?? []);
  expect(ids).toEqual([...new Set(ids)]);
});

testWith("espruino")("the real interpreter has the members listed for it, and no others", async () => {
  const linux = boardNamed("linux");
  const [builtins, anyBoard] = [builtinsOf(linux), builtinsOf(boardNamed("generic"))];
  const modules = linux.modules.split(" ");
  const isReachable = (owner) => builtins.get("global").has(owner.split(".")[0]) || modules.includes(owner);
  const owners = [...builtins.keys()].filter(isReachable);
  // A prototype does not list its members, so an instance is asked for those of every board.
  const listing = (owner) =>
    owner.endsWith(".prototype")
      ? `${JSON.stringify([...anyBoard.get(owner).keys()])}.filter((name) => (${SAMPLES[owner]})[name] !== undefined)`
      : `Object.getOwnPropertyNames(${modules.includes(owner) ? `require("${owner}")` : owner})`;
  const lines = linesOf(
    await onInterpreter(owners.map((owner) => `print("=" + ${listing(owner)});`).join("")),
  );
  // A screen is given its `flip`, and the Linux program adds `quit` and `interrupt`.
  const isAdded = (name) => /^(new|prototype|arguments|length|flip|quit|interrupt|D\d+)$/.test(name);
  // A class that cannot be constructed, such as StorageFile, is listed only by its members.
  const isUnnamed = (name) => builtins.has(`${name}.prototype`) && !builtins.get("global").has(name);
  // Only a build made without RELEASE=1 has these.
  const isForDebugging = (name) => ["dumpFreeList", "dumpLockedVars"].includes(name);
  const isMember = (name) => !isAdded(name) && !isUnnamed(name) && !isForDebugging(name);
  const differences = owners.flatMap((owner, i) => {
    const [real, listed] = [lines[i].match(/\w+/g) ?? [], [...builtins.get(owner).keys()]];
    const odd = [...real, ...listed].filter((name) => real.includes(name) !== listed.includes(name));
    return odd.filter(isMember).map((name) => `${owner}.${name}`);
  });
  expect([owners.length > 40, differences]).toEqual([true, []]);
});
