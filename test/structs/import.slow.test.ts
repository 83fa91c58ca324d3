import { describe, expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { loadSchema } from "../../host/library/schema.ts";
import { allBoards } from "../../host/toolchain/boards.ts";
import { motepack } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ESP32, imported, UNO } from "./imported.ts";

const SAMD = "arduino:samd:mkr1000";
const decoded = (source, hex, fqbn, options) =>
  loadSchema(imported(source, fqbn, options).text).decode(Buffer.from(hex, "hex"))[0].values;
const sizeOf = (...args) => Number(/ is (\d+) byte/.exec(imported(...args).text)[1]);

describe("the command", () => {
  const sketch = "struct Data { uint8_t id; float t; int rain; bool door; uint16_t mv; };";

  test("a bool takes a byte, so that 3300 mV stays 3300, with no compiler on the PATH", async () => {
    const options = { cwd: scratch({ "node.ino": sketch }), env: { PATH: "" } };
    const { stdout, stderr, code } = await motepack(["import", "node.ino", "--board", "uno"], options);
    expect(code).toBe(0);
    expect(stderr).toContain("On an ESP32 or a SAMD it is 16 bytes, and t starts at byte 4, not byte 1.");
    expect(loadSchema(stdout).decode(Buffer.from("07c3f5aa41fdff01e40c", "hex"))).toEqual([
      { message: "Data", values: { id: 7, t: 21.37, rain: -3, door: true, mv: 3300 } },
    ]);
  });

  test("reads the headers beside a sketch and in PlatformIO's include/, once each", async () => {
    const cwd = scratch({
      "platformio.ini": "",
      "include/sizes.h": '#pragma once\n#include "sizes.h"\nconst int N = 3;\nstruct Pair { int a, b; };',
      "src/types.h": "#ifndef TYPES_H\n#define TYPES_H\n#include <sizes.h>\ntypedef long stamp;\n#endif",
      "src/main.cpp":
        '#include <RF24.h>\n#include "types.h"\n#include "types.h"\nstruct D { stamp t; Pair p[N]; X x; };',
    });
    const { stdout } = await motepack(
      ["import", "src/main.cpp", "--fqbn", ESP32, "-D", "X=int", "--struct", "D"],
      { cwd },
    );
    expect(stdout).toContain("# D of main.cpp is 32 bytes on an ESP32.");
  });

  test.each([
    [[], /needs the board.*\n.*uno/],
    [["--board", "esp32"], /esp32 is a board that runs Espruino/],
    [["--fqbn", "teensy:avr:teensy40"], /not known how teensy:avr:teensy40 lays out/],
    [["--board", "uno", "--struct", "Date"], /no struct "Date"\n {2}Did you mean Data/],
    [["--board", "uno", "--out", "node.ino"], /node.ino exists already/],
    [["--board", "uno", "--define", "=1"], /is not a macro's name/],
  ])("refuses %j", async (flags, message) => {
    const result = await motepack(["import", "node.ino", ...flags], { cwd: scratch({ "node.ino": sketch }) });
    expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("refuses source past the limit", async () => {
    const cwd = scratch({ "a.h": " ".repeat(LIMITS.sourceBytes + 1) });
    expect((await motepack(["import", "a.h", "-b", "uno"], { cwd })).stderr).toContain("limit of 4,194,304");
  });
});

test.each([
  ["struct S {\n char *text; };", /:2 text is a pointer/],
  ["struct S { void (*call)(int); };", /call is a pointer/],
  ["typedef char *P; struct S { P list[2]; };", /list is a pointer/],
  ["struct S { int &other; };", /other is a pointer/],
  ["struct S { int a;\n union { int b; float c; }; };", /:2 this is a union/],
  ["union U { int b; }; struct S { U u; };", /U is a union/],
  ["struct S {\n\n String name; };", /:3 name is a String.*\n.*char text/],
  ["struct S { sensors_vec_t v; };", /v has the type sensors_vec_t, which is not known/],
  ["struct S { struct tm when; };", /when is a struct tm, which is not defined/],
  ["struct S { time_t at; };", /at is a time_t/],
  ["struct S { long double x; };", /x is a long double/],
  ["struct S { std::array<int, 3> x; };", /x is made from the template std::array/],
  ["template <int N> struct S { int x[N]; };", /S is a template/],
  ["class S { int a;\n virtual void f(); };", /:2 S has a virtual member/],
  ["struct B { int a; }; struct S : B { int b; };", /S has a base class/],
  ["struct S { int n; byte data[]; };", /data is an array with no length/],
  ["struct S { byte data[MAX]; };", /value of MAX is not known\n.*--define MAX=VALUE/],
  ["struct S { byte data[200 * 200 / 100]; };", /\* gives no whole number/],
  ["struct S { int wide : 20; };", /wide is a bit-field/],
  ["struct S { int a __attribute__((mode(QI))); };", /attribute mode may change/],
  ['struct __attribute__((scalar_storage_order("big-endian"))) S { int a; };', /scalar_storage_order/],
  ["struct S { char a; long b; } _packed;", /_packed may be a library's macro/],
  ['struct S { int a;\n#include "more.h"\n void f(); };', /the #include at a.ino:2, whose file is not found/],
  [
    "#ifdef V\n#define MORE int b;\n#else\n#define MORE\n#endif\nstruct S { int a; MORE void f(); };",
    /depends on/,
  ],
  ["struct S { };", /S holds no data/],
  ["struct S { int a;", /cut short/],
  ["struct S { char a; long b; } PACKED;", /PACKED may be a library's macro/],
  ["struct PACKED S { char a; long b; };", /PACKED may be a library's macro/],
  ["typedef struct __packed { char a; long b; } S;", /__packed may be a library's macro/],
  ["typedef struct { char a; long b; } __packed S;", /__packed may be a library's macro/],
  ["PACK_BEGIN\nstruct S { char a; long b; };", /PACK_BEGIN may be a library's macro/],
  ["enum E { A } PACKED; struct S { E e; };", /PACKED may be a library's macro/],
  ["struct S { char a; long b ALIGNED(8); };", /cannot read ALIGNED/],
  ["struct S { char a; HEADER; };", /HEADER has the type HEADER/],
  ["struct S { char a; FIELD(int, b); };", /cannot read \(/],
  ["#define F(x) m_##x\nstruct S { char a; int F(b); };", /the macro F/],
  [
    "struct S { int a;\n#ifdef RAIN\n int b;\n#endif\n};",
    /:3 b depends on "#ifdef RAIN" at a.ino:2.*\n.*--undefine RAIN/,
  ],
  ["#ifndef N\n#define N 8\n#endif\nstruct S { char a[N]; };", /depends on "#ifndef N"/],
  [
    "#if V > 2\ntypedef long T;\n#else\ntypedef int T;\n#endif\nstruct S { T a; };",
    /T depends on "#if V > 2"/,
  ],
  ["#ifdef V\nconst int N = 1;\n#else\nconst int N = 2;\n#endif\nstruct S { int a[N]; };", /N depends on/],
  ["enum { A,\n#ifdef V\nB,\n#endif\nN };\nstruct S { int a[N]; };", /enum depends on/],
  ["#ifdef V\n#pragma pack(1)\n#endif\nstruct S { int a; };", /packing of S depends on/],
  [
    "#ifdef V\n#define P __attribute__((packed))\n#else\n#define P\n#endif\nstruct S { int a; } P;",
    /depends on/,
  ],
  [
    "#ifdef V\n#define P __attribute__((packed))\n#else\n#define P\n#endif\nenum E { A } P; struct S { E e; };",
    /depends on/,
  ],
  ["struct S { int a; }\n#ifdef V\n__attribute__((packed))\n#endif\n;", /depends on/],
  [
    "#ifdef V\nstruct S { int a; };\n#else\nstruct S { long a; };\n#endif",
    /which definition of S is used depends on/,
  ],
  ["#ifdef V\nstruct A {\n#else\nstruct S {\n#endif\nint a; };", /depends on/],
  ["struct S { int a;\n#pragma pack(1)\nint b; };", /pack changes inside S/],
  ["struct S { long a[20000]; };", /limit of 65,536 bytes/],
  ["#if 1\nstruct S { int a; };", /no #endif/],
])("refuses %j", (source, message) => {
  expect(() => imported(source, UNO, { struct: "S" })).toThrow(message);
});

test("a packed struct that holds a C++ object is refused, because GCC leaves that member unpacked", () => {
  const source = "struct A { long x = 1; }; struct __attribute__((packed)) S { char c; A a; };";
  expect(() => imported(source, ESP32, { struct: "S" })).toThrow(
    /a is a struct with functions, initial values/,
  );
});

test.each([
  ["braces", "{".repeat(5000)],
  ["structs", "struct A { ".repeat(5000)],
  ["brackets", `struct S { int a[${"(".repeat(5000)}`],
  ["signs", `struct S { int a[${"- ".repeat(5000)}1]; };`],
  ["lengths", `struct S { int a${"[1]".repeat(5000)}; };`],
  ["attributes", "struct alignas(sizeof(".repeat(5000)],
  ["specifiers", `const ${"__attribute__((aligned(sizeof(const ".repeat(5000)}`],
  ["conditions", "#if 1\n".repeat(5000)],
  ["macros", `#define F(x) x x x x x x x x\n${"F(".repeat(20)}1${")".repeat(20)}`],
])("%s without end meet a limit", (_, source) => {
  expect(() => imported(source)).toThrow(/past the limit/);
});

test("an #if that cannot be decided does no harm unless the layout depends on it", () => {
  const source = `#ifdef DEBUG\nvoid log(int a) {\n#else\nvoid log() {\n#endif\n}
    #ifdef RADIO\n#define N 3\n#pragma pack(push, 1)
    struct S { char a[N]; long b; void print() {\n#ifdef DEBUG\nlog(b);\n#endif\n} };
    #pragma pack(pop)\n#endif\nstruct T { char a; long b; };`;
  expect(sizeOf(source, ESP32, { struct: "S" })).toBe(7);
  expect(sizeOf(source, ESP32, { struct: "T" })).toBe(8);
});

test("--define and --undefine decide an #if", () => {
  const source = "struct S { int a;\n#if RAIN > 1\n int b;\n#endif\n};";
  expect(sizeOf(source, UNO, { define: ["RAIN=2"] })).toBe(4);
  expect(sizeOf(source, UNO, { define: ["RAIN"] })).toBe(2);
  expect(sizeOf(source, UNO, { undefine: ["RAIN"] })).toBe(2);
});

test("one of several is picked by its tag, its typedef or its variable", () => {
  const source = "typedef struct a { char x; } A; void loop() { struct { long y; } DATA; send(&DATA); }";
  expect(() => imported(source)).toThrow("a.ino defines 2 structs: a, DATA");
  expect(["a", "A", "DATA"].map((struct) => sizeOf(source, UNO, { struct }))).toEqual([1, 1, 4]);
});

test("names that a schema would hide or refuse are changed, and none is lost", () => {
  const source =
    "struct _S { byte _id, id, bytes, u8, null, __proto__, température; enum : byte { True } e; };";
  expect(decoded(source, "0102030405060700")).toEqual({
    id_: 1,
    id: 2,
    bytes_: 3,
    u8_: 4,
    null: 5,
    proto__: 6,
    temp_rature: 7,
    e: "True",
  });
});

test("every Arduino board has a known layout", () => {
  const boards = allBoards().filter(({ family }) => family === "arduino");
  expect(boards.length).toBeGreaterThan(12);
  for (const { name, fqbn, ...board } of boards) {
    const isAvr = "avr" in board || name === "leonardo";
    expect(sizeOf("struct S { char a; int b; };", fqbn), name).toBe(isAvr ? 3 : 8);
  }
});

test("word has the size that each core gives it", () => {
  const sizes = [UNO, SAMD, ESP32, "esp8266:esp8266:d1"].map((fqbn) => sizeOf("struct S { word w; };", fqbn));
  expect(sizes).toEqual([2, 2, 4, 2]);
});

test.each([
  ["struct S { int a; };", ESP32, /On an AVR it is 2 bytes, and a is 2 bytes, not 4 bytes/],
  ["struct S { char a; };", UNO, /a is unsigned/],
  ["struct S { float a; uint8_t b; };", UNO, /it is 8 bytes, and the padding at its end differs/],
  ["struct S { enum { A } a; };", ESP32, /On a SAMD it is 1 byte/],
  ["typedef struct { float a; } S __attribute__((packed));", ESP32, /ignores packed/],
  ["struct __attribute__((packed)) S { char a[3]; float b; };", UNO, /^$/],
])("what is said of %j", (source, fqbn, message) => {
  expect(imported(source, fqbn).warnings.join("\n")).toMatch(message);
});
