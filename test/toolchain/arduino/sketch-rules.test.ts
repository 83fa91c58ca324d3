import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { sketchBaud } from "../../../host/toolchain/arduino/baud.ts";
import { installedLibraries, librariesWith } from "../../../host/toolchain/arduino/libraries.ts";
import { compileError } from "../../../host/toolchain/arduino/programs.ts";
import { inOwnFolder, sketchName } from "../../../host/toolchain/arduino/sketch.ts";
import { ROOT, scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const UNO = JSON.parse(readFileSync(join(ROOT, "boards", "arduino", "uno.json"), "utf8")).avr;

async function baudOf(files, chip?) {
  const told = [];
  const baud = await sketchBaud(join(scratch(files), "main.ino"), chip, { tell: (text) => told.push(text) });
  return [baud, ...told];
}

test("libraries are ranked as Arduino's build process says", () => {
  const ranked = [
    ["book/libraries/Servo", "name=Servo"],
    ["platform/libraries/Servo", "name=Servo"],
    ["book/libraries/Zed", "name=Servo\narchitectures=avr"],
    ["book/libraries/Other", "name=Servo\narchitectures=*"],
    ["book/libraries/Servo-main", ""],
    ["book/libraries/Servo-master", ""],
    ["book/libraries/ServoWhatever", ""],
    ["book/libraries/AwesomeServo", ""],
    ["book/libraries/AnAwesomeServoForWhatever", ""],
    ["book/libraries/AKit", ""],
    ["book/libraries/servo_", "name=Servo\narchitectures=samd, esp32"],
  ];
  const root = scratch(
    Object.fromEntries(
      ranked.flatMap(([folder, properties]) => [
        [`${folder}/Servo.h`, ""],
        [`${folder}/library.properties`, properties],
      ]),
    ),
  );
  vi.stubEnv("ARDUINO_DIRECTORIES_USER", join(root, "book"));
  onTestFinished(() => vi.unstubAllEnvs());
  const platform = join(root, "platform");
  expect(
    librariesWith("Servo.h", installedLibraries(platform), platform).map(({ folder }) => folder),
  ).toEqual(ranked.map(([folder]) => join(root, folder)));
});

test.each([
  ["weather_2.1", "weather_2.1"],
  ["my sketch (1)", "my-sketch-1-"],
  [".-hidden.", "hidden"],
  ["AUX", "_AUX"],
  ["天気", "main"],
  ["x".repeat(70), "x".repeat(63)],
])("a sketch for %s is named %s", (wanted, name) => {
  expect(sketchName(wanted)).toBe(name);
});

test("arduino-cli's copy has an allowed name, and the files that belong to a sketch", () => {
  const kept = [
    "a.hh",
    "a.ipp",
    "a.tpp",
    "b.pde",
    "data/page.html",
    "parts/c.h",
    "sketch.yaml",
    "src/d/e.cc",
  ];
  const left = ["motepack.key", "._a.cpp", "node_modules/x/y.h", "build/z.cpp"];
  const folder = scratch(Object.fromEntries(["my node.ino", ...kept, ...left].map((name) => [name, ""])));
  symlinkSync(".", join(folder, "src", "loop"), "junction");
  const work = scratch();
  const main = inOwnFolder(join(folder, "my node.ino"), work);
  expect(main).toBe(join(work, "my-node", "my-node.ino"));
  rmSync(main);
  const copied = readdirSync(dirname(main), { recursive: true }).filter((name) => name.includes("."));
  expect(copied.sort()).toEqual(kept.map(normalize));
});

test("a compiler's warnings are left out of its error", () => {
  const warning = [
    "a.ino: In function 'void setup()':",
    "a.ino:3:3: warning: deprecated conversion",
    '   show("line 0");',
    "a.ino:1:6: note: declared here",
  ];
  const error = [
    "a.ino: In function 'void loop()':",
    "a.ino:9:1: error: no match",
    " }",
    "a.ino:1:6: note: candidate",
  ];
  const text = [...Array(10).fill(warning).flat(), ...error].join("\n");
  expect(compileError(text).message.split("\n").slice(0, -1)).toEqual(error);
});

const inComment = readFileSync(
  join(ROOT, "test/fixtures/arduino/baud-in-comment/baud-in-comment.ino"),
  "utf8",
);
const SPEEDS = [
  [inComment, 115200],
  ["/* Serial.begin(300); */ void setup() { Serial . begin(57600UL, SERIAL_8N1); }", 57600],
  ["const long A = 19200;\n#define B (A)\nvoid setup() { Serial.begin((long)B); }", 19200],
  ['#include "config.h"\nvoid setup() { mySerial.begin(300); Serial.begin(SPEED); }', 38400],
  ["void open(long baud = 300);\nlong baud = 2400;\nvoid setup() { Serial.begin(baud); }", 2400],
  ["void setup() {}", undefined],
];
const BY_BOARD =
  "#ifdef ESP32\n#define B 115200\n#else\n#define B 4800\n#endif\nvoid setup() { Serial.begin(B); }";

for (const [name, run, chip] of [
  ["through the preprocessor", testWith("avr-gcc"), UNO],
  ["with no compiler", test, undefined],
]) {
  run(`a sketch's speed is read ${name}`, async () => {
    for (const [sketch, baud] of SPEEDS)
      expect(await baudOf({ "main.ino": sketch, "config.h": "#define SPEED 38400" }, chip)).toEqual([baud]);
    expect(await baudOf({ "main.ino": "void setup() { Serial.begin(9600 * 2); }" }, chip)).toEqual([
      undefined,
      expect.stringContaining("not a plain number"),
    ]);
  });
}

testWith("avr-gcc")("#if chooses the speed", async () => {
  expect(await baudOf({ "main.ino": BY_BOARD }, UNO)).toEqual([4800]);
});

test("with no compiler to choose between speeds, the user is told of both", async () => {
  expect(await baudOf({ "main.ino": BY_BOARD })).toEqual([115200, expect.stringContaining("115200 or 4800")]);
});
