import { request } from "node:http";
import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { mosquitto } from "../support/broker.ts";
import { motepack, start, until } from "../support/cli.ts";
import { commanded } from "../support/commands.ts";
import { bridge } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

// Past this heap the process dies, and each test's deadline caps the time. Refusals are known by their numbers.
const env = { NODE_OPTIONS: "--max-old-space-size=160", MOTEPACK_KEY: "" };
const many = (count, make, between = "\n") => Array.from({ length: count }, (_, i) => make(i)).join(between);
const message = (fields) => `messages: { m: { fields: { ${fields} } } }`;
const PAIR = message("v: u16");
const capped = (args, files, input = undefined) =>
  motepack(args, { cwd: scratch({ "motepack.yaml": PAIR, ...files }), env, input });

function expectRefusal({ stderr, code }, limit) {
  expect([stderr.slice(0, 2000).replaceAll(",", ""), code]).toEqual([
    expect.stringMatching(new RegExp(`\\b${limit}\\b`)),
    2,
  ]);
}

describe("a formula", () => {
  const withValue = (value) => ({ "motepack.yaml": message(`a: u8, v: { value: "${value}" }`) });

  test.each([
    ["terms", `${"a+".repeat(400_000)}a`, 1000],
    ["brackets", `${"(".repeat(400)}a${")".repeat(400)}`, 32],
    ["signs", `${"!".repeat(900)}a`, 32],
    ["powers", `${"a**".repeat(300)}a`, 32],
  ])("of too many %s is refused", async (_, value, limit) => {
    expectRefusal(await capped(["check"], withValue(value)), limit);
  });

  test("that doubles through 50 fields is worked out once for each", async () => {
    const chain = many(50, (i) => `_v${i + 1}: { value: "_v${i} + _v${i}" }`, ", ");
    const schema = message(`_v0: u8, ${chain}, last: { type: u8, if: "_v50 > 0" }`);
    const { stdout } = await capped(["decode", "--hex", "01 07"], { "motepack.yaml": schema });
    expect(JSON.parse(stdout).values).toEqual({ last: 7 });
  });
});

describe("a lock", () => {
  const hex = (text) => crc32(text).toString(16).padStart(8, "0");
  // As docs/wire-format.md defines a line and a fingerprint.
  const entry = (name, field, words) => {
    const text = `m ${hex(`little\n${name} ${words}\n`)} {"fields":{"${name}":${field}}}`;
    return `${text} ${hex(text)}`;
  };
  const BYTE = "u8 max=255 scale=1,0,1";

  test.each([
    ["bytes", () => "# note\n".repeat(5e6), 4194304],
    ["layouts", () => many(1025, (i) => entry(`v${i}`, '"u8"', BYTE)), 1024],
    [
      "values",
      () => many(999, (i) => entry(`v${i}`, '{"type":"u8","count":60000}', `${BYTE} count=60000`)),
      600000,
    ],
  ])("of too many %s is refused", async (_, text, limit) => {
    expectRefusal(await capped(["check"], { "motepack.lock": text() }), limit);
  });

  test("with one line just within the limit is refused at that line", async () => {
    const { stderr, code } = await capped(["check"], {
      "motepack.lock": `m 00000000 ${"{} ".repeat(1.3e6)}`,
    });
    expect([stderr, code]).toEqual([expect.stringContaining("motepack.lock:1"), 2]);
  });
});

describe("items", () => {
  const files = { "motepack.yaml": message("all: { flat: true, tag: u8, items: { 1: { v: u8 }, 2: {} } }") };

  test("that fill a payload with one name all come", async () => {
    const { stdout } = await capped(["decode"], files, "0107".repeat(32_768));
    expect(JSON.parse(stdout).values).toMatchObject({ v: 7, v_32768: 7 });
  });

  test("past a payload's limit are refused", async () => {
    const { stdout, stderr } = await capped(["decode", "--input", "hex"], files, "02".repeat(65_537));
    expect([stdout, stderr]).toEqual(["", expect.stringContaining("65536")]);
  });
});

test("a raw line of false starts that claim 64 KB costs no frame after it", async () => {
  const fields =
    "_s: { type: u8, const: 0xb5 }, d: { type: bytes, length: u16 }, _c: { type: u8, check: sum }";
  const frame = Buffer.from("b5010007bd", "hex");
  const line = Buffer.concat([frame, Buffer.alloc(300_000, "b5ffff", "hex"), Buffer.alloc(2100), frame]);
  const files = { "motepack.yaml": `serial: raw\n${message(fields)}` };
  const { stdout, stderr } = await capped(["decode", "--input", "raw"], files, line);
  expect([stdout.match(/"d":"\w*"/g), stderr]).toEqual([
    ['"d":"07"', '"d":"07"'],
    expect.stringContaining("2048"),
  ]);
});

describe("a line pattern", () => {
  test.each([
    ["characters", `${"x".repeat(100_000)}{hex}`, 4096],
    ["numbers that touch", `${"{number}".repeat(12)} {hex}`, 3],
    ["facts that touch", "{device}{name}{time}{counter}{rssi}{snr} {hex}", 3],
    ["numbers with dots between", `${"{number}.".repeat(60)} {hex}`, 12],
  ])("of too many %s is refused", async (_, pattern, limit) => {
    expectRefusal(await capped(["decode", "--line", pattern], {}, `${"1".repeat(200)}!\n`), limit);
  });

  test.each([
    [`${"{*}a".repeat(200)} {hex}`, `${"a".repeat(200)} 0102`, "a"],
    ["{*} {hex} {*} end", "x 0102 y end", " "],
    ["{*} {decimal} ;", "x 1 2 ;", "1 "],
    ["{*}: {escaped} !", "x: ab !", ": "],
    ["> {escaped} !", "> ab !", " "],
    ["{escaped} !", "ab !", " "],
    ["{hex} end", "0102 end", " "],
    ["{number}{number}{number}{number} {hex}", "1234 0102", "1"],
    ["{time}{counter}{rssi}{snr} {hex}", "1234 0102", "1"],
  ])("number %# is not stalled by a line just within the limit", async (pattern, good, unit) => {
    const long = `${good[0]}${unit.repeat(900_000 / unit.length)}!?end;?`;
    const { stdout } = await capped(["decode", "--line", pattern], {}, `${good}\n${long}\n${good}\n`);
    expect(stdout.match(/"v":/g)).toHaveLength(2);
  });
});

describe("C source for import", () => {
  test.each([
    ["bytes", () => "// note\n".repeat(5e6), 4194304],
    ["tokens", () => ";".repeat(4e6), 500000],
    [
      "macros that double",
      () => `#define A0 ;\n${many(40, (i) => `#define A${i + 1} A${i} A${i}`)}\nA40`,
      500000,
    ],
    ["braces", () => "struct A { ".repeat(50_000), 64],
    ["includes of itself", () => '#include "node.h"\n', 64],
  ])("of too many %s is refused", async (_, text, limit) => {
    expectRefusal(await capped(["import", "node.h", "--board", "uno"], { "node.h": text() }), limit);
  });

  test.each([
    ["a table", `const char font[] = {${"0x7f,".repeat(249_000)}};`],
    ["lines", ";\n".repeat(499_000)],
  ])("with %s just within the limit is read", async (_, text) => {
    const files = { "node.h": `${text}\nstruct S { uint16_t mv; };` };
    const { stdout, stderr } = await capped(["import", "node.h", "--board", "uno"], files);
    expect(stdout, stderr.slice(0, 2000)).toContain("mv: u16");
  });

  test.each(["/* ", '"\\', 'R"('])("of %j without end is refused", async (unit) => {
    const files = { "node.h": unit.repeat(500_000) };
    const { stderr, code } = await capped(["import", "node.h", "--board", "uno"], files);
    expect([stderr.slice(0, 2000), code]).toEqual([expect.stringContaining("node.h"), 2]);
  });
});

/** What a monitor in this project has said by the time that it has opened its port, or has given up. */
async function monitorIn(files, args = []) {
  let isOpen = false;
  const line = await bridge(() => (isOpen = true));
  const cwd = scratch({ "motepack.yaml": PAIR, ...files });
  const running = start(["monitor", "--port", line.address, ...args], { cwd, env });
  await until(() => isOpen || running.child.exitCode !== null || running.child.signalCode);
  running.child.kill("SIGINT");
  return { ...(await running.done), isOpen };
}

describe("the search of a sketch for its speed", () => {
  const SPEEDS = "void setup() { Serial.begin(1200); Serial.begin(a0); }\n#define a0 2400\n";

  test.each([
    ["bytes", () => "// note\n".repeat(5e6), /4194304[^]*1200 or 2400/],
    ["tokens", () => ";".repeat(4e6), /1000000[^]*1200 or 2400/],
    ["open comments", () => "/* ".repeat(1e6), /1200 or 2400/],
    ["open strings", () => '"\\'.repeat(1e6), /1200 or 2400/],
    ["open raw strings", () => 'R"('.repeat(1e6), /1200 or 2400/],
    ["open calls", () => "Serial.begin(".repeat(200_000), /1200 or 2400/],
    ["names that double", () => many(20_000, (i) => `a${i} = a${i + 1}; a${i} = a${i + 1};`), /1200 or 2400/],
  ])("ends among too many %s", async (_, text, said) => {
    const { stderr, isOpen } = await monitorIn({ "node.ino": SPEEDS + text() }, ["--board", "arduino-esp32"]);
    expect([stderr, isOpen]).toEqual([expect.stringMatching(said), true]);
  });
});

describe("a platformio.ini", () => {
  const variables = (count, value) => `[env:a]\nmonitor_speed = \${v.a${count}}\n[v]\na0 = ${value}\n`;
  const chain = (count, value, uses) =>
    variables(count, value) + many(count, (i) => `a${i + 1} = ${`\${v.a${i}}`.repeat(uses)}`);
  const heirs = (count, uses) =>
    `[env:a]\nextends = s0\n${many(count, (i) => `[s${i}]\nextends = ${many(uses, () => `s${i + 1}`, ", ")}`)}`;

  test.each([
    ["too many bytes", () => "; note\n".repeat(5e6), 1048576],
    ["a value that doubles", () => chain(40, "9".repeat(10_000), 2), 1048576],
    ["an empty value that doubles", () => chain(40, "", 2), 250000],
    ["a long chain of variables", () => chain(20_000, "9600", 1), 64],
    ["extends that double", () => heirs(40, 2), 250000],
    ["a long chain of extends", () => heirs(20_000, 1), 64],
    [
      "variables that are never closed",
      () => `[env:a]\nmonitor_speed = ${"${".repeat(400_000)}`,
      "monitor_speed",
    ],
  ])("with %s is refused", async (_, text, limit) => {
    const args = ["monitor", "--env", "a", "--port", "unplugged"];
    expectRefusal(await capped(args, { "platformio.ini": text() }), limit);
  });

  test.each([
    [500, 4, false],
    [30_000, 2000, true],
  ])(
    "with %i environments that each extend %i sections is over the limit: %s",
    async (count, uses, isOver) => {
      const common = `[s]\n[env]\nmonitor_speed = 300\nextends = ${many(uses, () => "s", ", ")}\n`;
      const files = { "platformio.ini": common + many(count, (i) => `[env:e${i}]`) };
      const { stderr } = await capped(["monitor", "--port", "unplugged"], files);
      expect([stderr, stderr.includes("250000")]).toEqual([expect.stringContaining("unplugged"), isOver]);
    },
  );
});

describe("a key", () => {
  test("past the limit is refused, and not cut to another key", async () => {
    const schema = message("v: u8, _mac: { type: bytes, length: 4, check: hmac-sha256 }");
    const files = { "motepack.yaml": schema, "motepack.key": "ab".repeat(2049) };
    const { stdout, stderr, code } = await capped(["encode"], files, '{"v":1}');
    expect([stdout, stderr, code]).toEqual(["", expect.stringContaining("4096"), 1]);
  });
});

describe("a broker", () => {
  const publishing = (url, ...more) => ["decode", "--hex", "0102", "--mqtt", url, ...more];

  test("with too long an address is refused", async () => {
    const { port } = await bridge();
    expectRefusal(await capped(publishing(`mqtt://u:/${"@".repeat(120_000)}127.0.0.1:${port}`), {}), 16384);
  });

  test("with too large a file of certificates is refused", async () => {
    const { port } = await bridge();
    const args = publishing(`mqtts://127.0.0.1:${port}`, "--mqtt-ca", "ca.pem");
    expectRefusal(await capped(args, { "ca.pem": "x".repeat(5e6) }), 4194304);
  });

  testWith("mosquitto")("that brings a huge or a deep message loses only that", async () => {
    const broker = await mosquitto();
    const cwd = scratch({ "motepack.yaml": PAIR });
    const args = ["monitor", "--port", `${broker.url}/in`, "--durable", "desk", "--count", "1"];
    const monitor = start(args, { cwd, env: { ...env, MOTEPACK_STATE: cwd } });
    await until(() => monitor.stderr.includes("subscribed"));
    const { client } = await broker.subscriber("unused");
    const deep = `${'{"a":'.repeat(150_000)}1${"}".repeat(150_000)}`;
    for (const text of ["0 ".repeat(2e7), deep, "\x01\x02"])
      await client.publishAsync("in", text, { qos: 1 });
    const { stdout, stderr } = await monitor.done;
    expect([stdout, stderr]).toEqual([
      expect.stringContaining('"v":513'),
      expect.stringContaining("1048576"),
    ]);
  });
});

describe("a queue on disk", () => {
  const letter = (text) => `${JSON.stringify({ topic: "out", text })}\n`;
  const FIRST = "barn/outbox/0000000000000000.jsonl";

  async function gatewayWith(files) {
    const [broker, line] = [await mosquitto(), await bridge()];
    const { heard } = await broker.subscriber("out");
    const cwd = scratch({ "motepack.yaml": PAIR, ...files });
    const args = ["monitor", "--port", line.address, "--mqtt", broker.url, "--durable", "barn"];
    return Object.assign(start(args, { cwd, env: { ...env, MOTEPACK_STATE: cwd } }), { heard });
  }

  testWith("mosquitto")("with a huge file and a wild mark still sends what it can read", async () => {
    const { heard, child } = await gatewayWith({
      [FIRST]: Buffer.concat([Buffer.from(letter("kept")), Buffer.alloc(2e8, "x")]),
      "barn/outbox/finished": "9".repeat(1e6),
    });
    await until(() => heard.length || child.exitCode !== null || child.signalCode);
    child.kill("SIGINT");
    expect(heard[0]).toEqual(["out", "kept"]);
  });

  testWith("mosquitto")("with a file that is numbered far beyond the others is refused", async () => {
    const { done } = await gatewayWith({
      [FIRST]: letter("a"),
      "barn/outbox/0009999999999999.jsonl": letter("b"),
    });
    expect(await done).toMatchObject({ stderr: expect.stringContaining("0009999999999999.jsonl"), code: 1 });
  });
});

describe("a monitor that takes commands", () => {
  const AWKWARD = [
    "[".repeat(60_000),
    `${"[".repeat(30_000)}${"]".repeat(30_000)}`,
    '"'.repeat(60_001),
    "] ".repeat(30_000),
  ];

  test("refuses typed lines that are huge or awkward, and sends the next", async () => {
    const monitor = await commanded(["--commands"], { env });
    const values = ["x".repeat(5e7), ...AWKWARD, "true"];
    monitor.child.stdin.write(values.map((value) => `lamp on=${value}\n`).join(""));
    expect(await monitor.received(1)).toEqual([{ on: true, n: 0 }]);
    expect((await monitor.stop()).stderr).toContain("65536");
  });

  test("refuses requests that are huge or awkward, and answers the next", async () => {
    const monitor = await commanded(["--commands", "--listen", "0"], { env });
    await until(() => /http:\S+/.test(monitor.stderr));
    const ask = (path, body = undefined) =>
      new Promise((resolve, reject) => {
        const options = {
          method: body ? "POST" : "GET",
          headers: { "content-type": "application/json" },
          agent: false,
        };
        request(`${/http:\S+/.exec(monitor.stderr)}${path}`, options, (answer) =>
          resolve(answer.resume().statusCode),
        )
          .on("error", reject)
          .end(body);
      });
    const post = (value) => ask("commands", `{"message":"lamp","values":["on=${value}"]}`);
    expect(await post("x".repeat(5e7))).toBe(413);
    for (const value of AWKWARD) expect(await post(value)).toBe(422);
    expect(await ask(`view?${"x".repeat(17_000)}`)).toBe(431);
    expect(await ask(`view?width=1e15&from=-1e308&to=1e308&${"node=1&".repeat(2000)}`)).toBe(200);
    expect(await post("true")).toBe(200);
    expect(await monitor.received(1)).toEqual([{ on: true, n: 0 }]);
    await monitor.stop();
  });
});
