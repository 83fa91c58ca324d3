import { join } from "node:path";
import { expect, test } from "vitest";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { plugIn } from "../support/pty.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const SCHEMA = "messages: { tiny: { fields: { t: i16, h: u8 } } }";
const FIRST = { t: 2137, h: 45 }; // 59 08 2d
const SECOND = { t: -325, h: 88 }; // bb fe 58

async function decode(lines, ...flags) {
  const cwd = scratch({ "motepack.yaml": SCHEMA, log: `${lines.join("\n")}\n` });
  const result = await motepack(["decode", "log", ...flags], { cwd });
  const readings = readingsIn(result.stdout);
  return { ...result, readings, values: readings.map(({ values }) => values) };
}

const flagsIn = (text) =>
  [...text.matchAll(/--line (["'])(.*?)\1/g)].map(([, , pattern]) => ["--line", pattern]);

test("--line gives each placeholder its place in the record, and may be repeated", async () => {
  const { readings, code } = await decode(
    ["boot 59 08 2d", "<2026-03-02 10:15:01> shed:3 WQgt -70/9.5 ok", "N7 187 254 88 {x}"],
    ...[
      "--line",
      "<{time}> {device}:{port} {base64} {rssi}/{snr} {*}",
      "--line",
      "N{device} {decimal} {{x}}",
    ],
  );
  const meta = { device: "shed", port: 3, rssi: -70, snr: 9.5 };
  expect([readings, code]).toEqual([
    [
      { message: "tiny", values: FIRST, time: "2026-03-02T10:15:01", meta },
      { message: "tiny", values: SECOND, meta: { device: "7" } },
    ],
    0,
  ]);
});

test("a pattern's other text is literal", async () => {
  expect((await decode(["a.*[ 59082d", "abc[ bbfe58"], "--line", "a.*[ {hex}")).values).toEqual([FIRST]);
});

test.each([
  ["RX {hax}", /unknown \{hax\}[^]*hex/],
  ["RX {device}", /no place for the payload/],
  ["{hex} {base64}", /payload twice/],
])("the pattern %s is refused", async (pattern, message) => {
  for (const command of [
    ["decode", "log"],
    ["inspect", "log"],
    ["monitor", "--port", "absent"],
  ]) {
    const cwd = scratch({ "motepack.yaml": SCHEMA, log: "RX 59082d\n" });
    const stderr = expect.stringMatching(message);
    expect(await motepack([...command, "--line", pattern], { cwd })).toMatchObject({ code: 2, stderr });
  }
});

test.each([
  [
    "kinds of line",
    ["left rx: 59 08 2d", "{right} data=bb fe 58", "left rx: 59 08 2d", "{right} data=bb fe 58"],
  ],
  ["runs on a line", ["rx=59082d data=bbfe58", "rx=59082d data=bbfe58"]],
])("two %s that could be the packets stop it, and each flag picks its own", async (_, lines) => {
  const { code, values, stderr } = await decode(lines);
  expect([code, values]).toEqual([1, []]);
  const picked = await Promise.all(flagsIn(stderr).map((flag) => decode(lines, ...flag)));
  expect(picked.map(({ values }) => values).sort(([a], [b]) => b.t - a.t)).toEqual([
    [FIRST, FIRST],
    [SECOND, SECOND],
  ]);
});

test("a guessed line with a header gives no reading, and names the --skip that reads it", async () => {
  const lines = ["Got: 07 01 59 08 2d", "Got: 07 02 bb fe 58"];
  const stderr = expect.stringContaining("add --skip 2");
  expect(await decode(lines)).toMatchObject({ code: 1, values: [], stderr });
  expect(await decode(lines, "--skip", "2")).toMatchObject({ code: 0, values: [FIRST, SECOND] });
});

test("the rows of a padded packet are one packet", async () => {
  const rows = (bytes) => [`Received: ${bytes}${" 00".repeat(13)}`, "00 ".repeat(16).trim()];
  expect(await decode([...rows("59 08 2d"), ...rows("bb fe 58")])).toMatchObject({
    code: 0,
    values: [FIRST, SECOND],
  });
});

test("inspect reads the packets of --line", async () => {
  const cwd = scratch({ log: "id 11 22\nN7 89 8 45\nN7 187 254 88\n" });
  const { stdout } = await motepack(["inspect", "log", "--line", "N{device} {decimal}"], { cwd });
  expect(stdout).toMatch(/^1 +59 08 2d\n2 +bb fe 58\n/m);
});

testWith("socat")("monitor watches a gateway's lines, and its recording reads the same", async () => {
  const cwd = scratch({ "motepack.yaml": SCHEMA });
  const port = await plugIn(join(cwd, "tty"));
  const flags = ["--line", "OK {device} {decimal} ({rssi})", "--record", "log", "--count", "2"];
  const monitor = start(["monitor", "--port", port.path, ...flags], { cwd });
  await until(() => monitor.stderr.includes("listening"));
  port.write("[RF12demo.12] A i1 g212\r\nOK 5 89 8 45 (-69)\r\nOK 6 187 2");
  await until(() => monitor.stdout);
  port.write("54 88 (-71)\r\n");
  const { stdout, stderr } = await monitor.done;
  expect(readingsIn(stdout)).toMatchObject([
    { values: FIRST, meta: { device: "5", rssi: -69 } },
    { values: SECOND, meta: { device: "6", rssi: -71 } },
  ]);
  expect(stderr).toContain("RF12demo.12");
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({ stdout, code: 0 });
});

test("where bytes that never change stand beside the packets, it says which it took", async () => {
  const { values, stderr } = await decode(["node 0a1b2c and 59082d", "node 0a1b2c and bbfe58"]);
  expect(values).toEqual([FIRST, SECOND]);
  expect(stderr).toMatch(/would fit the schema too.* and \{hex\}"/);
});

const signals = ({ readings }) => readings.map(({ meta }) => meta?.rssi);
const SIGNAL_FIRST = ["Rssi: -61", "LQI: 7", "rx 59082d", "Rssi: -62", "LQI: 9", "rx bbfe58"];
const SIGNAL_LAST = ["rx 59082d", "Rssi: -61", "LQI: 7", "rx bbfe58", "Rssi: -62", "LQI: 9"];

test("the order of the flags says whose a fact on another line is, wherever the log is cut", async () => {
  const [signal, packet] = [
    ["--line", "Rssi: {rssi}"],
    ["--line", "rx {hex}"],
  ];
  const cut = [...SIGNAL_FIRST.slice(2), "Rssi: -63"];
  expect(signals(await decode(cut, ...signal, ...packet))).toEqual([undefined, -62]);
  expect(signals(await decode(cut, ...packet, ...signal))).toEqual([-62, -63]);
});

test("a packet whose line of facts is lost does not get the facts of the one before", async () => {
  const lines = ["from 5", "rx 59082d", "Rssi: -61", "rx bbfe58"];
  const flags = ["from {device}", "rx {hex}", "Rssi: {rssi}"].flatMap((pattern) => ["--line", pattern]);
  const { readings } = await decode(lines, ...flags);
  expect(readings.map(({ meta }) => meta)).toEqual([{ device: "5", rssi: -61 }, undefined]);
});

test.each([
  ["before", SIGNAL_FIRST],
  ["after", SIGNAL_LAST],
])(
  "a signal %s its packet is placed by the log's ends, and the flags that are shown do the same",
  async (side, lines) => {
    const guessed = await decode(lines);
    expect(guessed.stderr).toContain(`taken to be printed ${side} its packet`);
    const shown = flagsIn(/read the lines like.*/.exec(guessed.stderr)[0]).flat();
    expect([signals(guessed), signals(await decode(lines, ...shown))]).toEqual([
      [-61, -62],
      [-61, -62],
    ]);
  },
);

test("a log whose start is cut never gives a packet its neighbour's signal", async () => {
  const thrice = (lines, last) => [...lines, ...lines.slice(0, 3).map((line) => line.replace("-61", last))];
  const first = await decode(thrice(SIGNAL_FIRST, "-63").slice(2));
  expect([signals(first), first.stderr]).toEqual([
    Array(3).fill(undefined),
    expect.stringContaining("rssi is left out"),
  ]);
  expect(signals(await decode(thrice(SIGNAL_LAST, "-63").slice(1)))).toEqual([-62, -63]);
});

test("blank lines between packets place a fact, though both ends are cut", async () => {
  const entry = (node, hex, rssi) => [`from node ${node}`, `rx ${hex}`, `RSSI is: ${rssi}`, ""];
  const lines = [
    ...entry(5, "59082d", -61),
    ...entry(6, "bbfe58", -62),
    ...entry(7, "59082d", -63),
    "from node 8",
  ];
  const { readings, stderr } = await decode(lines.slice(1));
  expect(readings.map(({ meta }) => meta)).toEqual([
    { rssi: -61 },
    { device: "6", rssi: -62 },
    { device: "7", rssi: -63 },
  ]);
  expect(/If it is printed after.*/.exec(stderr)[0]).toMatch(/\{hex\}.*\{rssi\}/);
});

test("CSV has one header though the first packet lacks the fact that --line names", async () => {
  const cwd = scratch({ "motepack.yaml": SCHEMA, log: `${SIGNAL_FIRST.slice(2).join("\n")}\n` });
  const flags = ["--line", "Rssi: {rssi}", "--line", "rx {hex}", "--format", "csv"];
  expect((await motepack(["decode", "log", ...flags], { cwd })).stdout).toBe(
    "time,message,t,h,meta.device,meta.port,meta.counter,meta.rssi,meta.snr\n,tiny,2137,45,,,,,\n,tiny,-325,88,,,,-62,\n",
  );
});

test("a log of nothing but packets shows its pattern if that passes over a number", async () => {
  expect((await decode(["[12] rx: 59 08 2d", "[7] rx: bb fe 58"])).stderr).toContain("[{number}] rx: {hex}");
});

test("a recorded packet that waits for its facts keeps the time of its own line", async () => {
  const at = (second, text) => ({
    time: `2026-03-02T10:15:0${second}.000Z`,
    port: "a",
    bytes: btoa(`${text}\n`),
  });
  const session = { schema: SCHEMA, ports: 1, line: ["rx {hex}", "Rssi: {rssi}"] };
  const entries = [
    { motepack: "recording", version: 1 },
    { time: at(0).time, session },
    at(1, "rx 59082d"),
    at(2, "Rssi: -61"),
    at(5, "rx bbfe58"),
  ];
  const { readings } = await decode(entries.map((entry) => JSON.stringify(entry)));
  expect(readings.map(({ time }) => time)).toEqual([at(1).time, at(5).time]);
});

test("the pattern that is shown keeps the sender", async () => {
  const lines = ["listening", "got from node 2 59 08 2d , RSSI -87", "got from node 16 bb fe 58 , RSSI -90"];
  const { readings } = await decode(lines, ...flagsIn((await decode(lines)).stderr).flat());
  expect(readings.map(({ meta }) => meta)).toEqual([
    { device: "2", rssi: -87 },
    { device: "16", rssi: -90 },
  ]);
});

test.each([[[]], [["--line", "{hex}"]]])(
  "an ESP8266's boot lines are no damaged packet (%j)",
  async (flags) => {
    const { values, code } = await decode(
      ["csum 0xcc", "v00043f70", "~ld", "59082d", "bbfe58", "59082d", "bbfe58"],
      ...flags,
    );
    expect([values, code]).toEqual([[FIRST, SECOND, FIRST, SECOND], 0]);
  },
);

test("a recording with no frames is told to take --line, and is never read as records", async () => {
  const cwd = scratch({
    "motepack.yaml": SCHEMA,
    "a.rec": [
      { motepack: "recording", version: 1 },
      { time: "2026-03-02T10:15:01.000Z", session: { schema: SCHEMA, ports: 1 } },
      { time: "2026-03-02T10:15:02.000Z", port: "a", bytes: btoa("RX 59082d\n") },
    ]
      .map((entry) => `${JSON.stringify(entry)}\n`)
      .join(""),
  });
  const run = (...flags) => motepack(["decode", "a.rec", ...flags], { cwd });
  expect((await run()).stderr).toContain("describe the lines with --line");
  expect(readingsIn((await run("--line", "RX {hex}")).stdout)).toMatchObject([{ values: FIRST }]);
  expect(await run("--input", "records")).toMatchObject({ code: 2, stdout: "" });
});
