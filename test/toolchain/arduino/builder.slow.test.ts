import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ARDUINO_ENV, runSketch } from "../../support/arduino.ts";
import { motepack } from "../../support/cli.ts";
import { ROOT, scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const test = testWith("avr-gcc");
const CASES = join(ROOT, "test", "fixtures", "arduino");

function build(cwd, sketchbook, ...args) {
  const env = { ...ARDUINO_ENV, ARDUINO_DIRECTORIES_USER: sketchbook };
  return motepack(["build", "--board", "uno", ...args], { cwd, env });
}

function buildCase(name) {
  const cwd = scratch();
  cpSync(join(CASES, name), cwd, { recursive: true });
  return build(cwd, join(CASES, "sketchbook"));
}

/** What a sketch prints. Its folder is its sketchbook too. */
async function printed(files) {
  const cwd = scratch(files);
  const { stdout, stderr, code } = await build(cwd, cwd);
  expect(code, stderr).toBe(0);
  return String(runSketch(stdout, 0.02));
}

for (const name of [
  "lib-ifdef",
  "lib-nested",
  "lib-utility",
  "proto-first-use-in-ifdef",
  "proto-ifdef",
  "proto-local-name",
  "proto-macro-use",
]) {
  test(`${name} builds`, async () => {
    const { stdout, stderr } = await buildCase(name);
    expect(stdout, stderr).toMatch(/^:10000000/);
  });
}

test("of two libraries with one header, the one of its name is linked, and the user is told", async () => {
  const { stdout, stderr } = await buildCase("lib-priority");
  expect(String(runSketch(stdout, 0.05))).toBe("from Thermo\r\n");
  expect(stderr).toMatch(/Thermo.h is taken from \S+\/Thermo, not from \S+\/AKit/);
});

test("warnings do not hide an error", async () => {
  const { stderr } = await buildCase("warnings-hide-error");
  expect(stderr).toContain("warnings-hide-error.ino:14:1: error: expected ';'");
  expect(stderr).not.toContain("warning:");
});

test("the linker's refusal says which memory is too small", async () => {
  const use = "PORTB = pgm_read_byte(a + millis()) + pgm_read_byte(b + millis());";
  for (const [words, tables] of [
    ["needs more RAM", "volatile char a[3000], b[1];"],
    ["code does not fit", "const char a[30000] PROGMEM = {1}, b[9000] PROGMEM = {2};"],
  ]) {
    const cwd = scratch({ "main.ino": `${tables} void setup() {} void loop() { ${use} }` });
    expect(await build(cwd, cwd)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  }
});

test("an error in a library for another board says whose the library is", async () => {
  const cwd = scratch({ "main.ino": "#include <OnlyEsp.h>" });
  const { stderr } = await build(cwd, join(CASES, "sketchbook"));
  expect(stderr).toMatch(/esp_wifi.h: No such file[^]*OnlyEsp is a library for esp32/);
});

test("an error in a header of the sketch names the header where the user has it", async () => {
  const cwd = scratch({ "é app/main.ino": '#include "pins.h"', "é app/pins.h": "\nint a = b;" });
  expect((await build(cwd, cwd, "é app")).stderr).toMatch(/(^|\n)é app\/pins.h:2:9: error/);
});

test("every kind of function is declared before its use, and overloads resolve as in Arduino", async () => {
  const main = String.raw`
    #define GETTER(name, value) int name() { return value; }
    struct Early { int report; int call() { return fromMethod(); } };
    struct Point { int x; Point(int); };
    int (*table[])() = {fromTable};
    char sized[sizeof(int)] = {1, 2};
    void kind(int) { Serial.print("int "); }
    Point::Point(int x) : x{x} {}
    void setup() {
      Serial.begin(115200);
      kind(1.5);
      Serial.print(R"({")");
      int all[] = {Early().call(), table[0](), made(), 2 * (Point(2) + Point(0)).x, inC(), pick()(), report(Point(7)), other()};
      for (int n : all) Serial.print(n);
    }
    template <int N> struct Box { int n = N; };
    template <typename T> int width(T) { return 0; }
    template <> int width<char>(char) { return 1; }
    void kind(double) { Serial.print("double "); }
    int fromMethod() { return 1; }
    static int
    fromTable() { return 2; }
    GETTER(made, 3)
    Point operator+(Point a, Point b) { return a.x + b.x; }
    extern "C" { int inC() { return 5; } }
    int six() { return boxed().n + sizeof sized - 2; }
    Box<sizeof(char[6])> boxed() { return {}; }
    int (*pick())() { return six; }
    __attribute__((noinline)) int report(Point p) { return p.x; }
    void loop() {}`;
  const files = { "main.ino": main, "old.pde": "int other() { return 8; }", "._main.ino": "\0\x05" };
  expect(await printed(files)).toBe('double {"12345678');
});

test("a library sees its own headers and not the sketch's, and only the right sources are compiled", async () => {
  const files = {
    "main.ino": `#include "config.h"\n#include <Kit.h>\n#include <local.h>\nint deep();
      void setup() { Serial.begin(115200); Serial.print(MINE); Serial.print(KIT); Serial.print(deep()); Serial.print(used()); }
      void loop() {}`,
    "config.h": "#define MINE 1",
    "local.h": "#define LOCAL 3",
    "src/a/b/deep.cc": '#include "local.h"\nint deep() { return LOCAL; }',
    "extras/broken.cpp": "#error",
    "libraries/Kit/library.properties": "name=Kit\r\ndot_a_linkage=true\r\n",
    "libraries/Kit/broken.cpp": "#error",
    "libraries/Kit/src/Kit.h": '#include "parts/part.h"\nint used();',
    "libraries/Kit/src/parts/part.h": '#include "config.h"',
    "libraries/Kit/src/config.h": "#define KIT 2",
    "libraries/Kit/src/parts/used.cpp": "#include <EEPROM.h>\nint used() { return 4; }",
    // Linked from an archive, an object that nothing needs is left out.
    "libraries/Kit/src/unused.cpp": "void loop() {}",
  };
  expect(await printed(files)).toBe("1234");
});
