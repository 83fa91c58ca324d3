import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { Decoder } from "../../host/codec/decode.ts";
import { loadSchema, ReadingParser } from "../../host/library/index.ts";
import { formatFingerprint } from "../../host/schema/fingerprint.ts";
import { mosquitto } from "../support/broker.ts";
import { motepack, plain, readingsIn, start, until } from "../support/cli.ts";
import { monitorOn } from "../support/live.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { historyFor, pipelineFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { hexOf } from "../support/vectors.ts";

const room = (fields, more = {}) => ({
  ...more,
  messages: { room: { id: "auto", fields: { node: { type: "u8", role: "node" }, ...fields } } },
});
const BEFORE = room({
  t: { range: [-40, 185], step: 0.1, unit: "°F" },
  volts: { range: [2, 5], step: 0.01, unit: "V" },
  light: "u32",
});
const AFTER = room({
  t: { range: [-55, 85], step: 0.01, unit: "°C" },
  volts: { range: [2, 5], step: 0.1, unit: "V" },
  door: "bool",
});
const OLD = { node: 1, t: 70.5, volts: 3.27, light: 512 };
const NEW = { node: 2, t: 21.37, volts: 3.3, door: true };

/** A project whose schema has changed, and a packer for each side of the change. */
function changed(before, after) {
  const lock = locked(before, after);
  const layout = layoutWith(after, lock);
  return {
    lock,
    layout,
    older: formatFingerprint(layoutWith(before).messages[0].fingerprint),
    cwd: scratch({ "motepack.yaml": after, "motepack.lock": lock }),
    old: loadSchema(before),
    now: loadSchema(after, { lock }),
  };
}

const { cwd, lock, layout, older, old, now } = changed(BEFORE, AFTER);
const packets = [old.encode("room", OLD), now.encode("room", NEW)];
const frames = Buffer.concat([old.encodeFrame("room", OLD), now.encodeFrame("room", NEW)]);
const BOTH = [OLD, NEW].map((values) => ({ message: "room", values }));
const hexLines = (list) => list.map((packet) => `${hexOf(packet)}\n`).join("");
const decode = (args, list = packets, folder = cwd) =>
  motepack(["decode", ...args], { cwd: folder, input: hexLines(list) });
const CSV = `time,message,node,t,volts,door,t (°F),light,meta.layout
,room,1,,3.27,,70.5,512,${older}
,room,2,21.37,3.3,true,,,
`;

test("CSV has one header, in which a value of another unit has its own column", async () => {
  expect((await decode(["--format", "csv"])).stdout).toBe(CSV);
  const [header, first, second] = CSV.split("\n");
  const reversed = await decode(["--format", "csv"], packets.toReversed());
  expect(reversed.stdout).toBe(`${header}\n${second}\n${first}\n`);
});

test("CSV keeps older items, and a message that the schema has lost", async () => {
  const items = (unit, type) => ({
    id: "auto",
    fields: { s: { flat: true, tag: "u8", items: { 1: { t: { type, unit } } } } },
  });
  const gone = { id: "auto", fields: { t: "u8" } };
  const project = changed(
    { messages: { m: items("°F", "u8"), gone } },
    { messages: { m: items("°C", "i16") } },
  );
  const twice = (packet) => [...packet, ...packet.subarray(1)];
  const list = [
    project.now.encode("m", { t: 21 }),
    twice(project.old.encode("m", { t: 70 })),
    project.old.encode("gone", { t: 9 }),
  ];
  const [header, ...rows] = (
    await decode(
      ["--format", "csv"],
      list.map((bytes) => Uint8Array.from(bytes)),
      project.cwd,
    )
  ).stdout.split("\n");
  expect(header).toBe("time,message,t,gone.t,t (°F),values.others,meta.layout");
  expect(rows.map((row) => row.replace(/,\w{8}$/, ",older"))).toEqual([
    ",m,21,,,,",
    ',m,,,70,"{""t_2 (°F)"":70}",older',
    ",gone,,9,,,older",
    "",
  ]);
});

test.each(["csv", "jsonl"])(
  "encode refuses an older reading in %s whose unit has changed",
  async (format) => {
    const { stdout, stderr } = await motepack(["encode"], {
      cwd,
      input: (await decode(["--format", format])).stdout,
    });
    expect(stderr).toContain(`older layout ${older}, and has t (°F)`);
    expect(stdout.replaceAll(" ", "")).toBe(hexLines([packets[1]]));
  },
);

test("a table labels an older reading, unless its values fit the header", async () => {
  const cellsOf = ({ stdout }) =>
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => line.trim().split(/ {2,}/));
  expect(cellsOf(await decode(["--format", "table"]))).toEqual([
    ["room", "node 1", "t 70.5 °F", "volts 3.27 V", "light 512", `layout ${older}`],
    ["node", "t", "volts", "door"],
    ["°C", "V"],
    ["2", "21.37", "3.3", "true"],
  ]);
  const fewer = changed(room({ volts: BEFORE.messages.room.fields.volts }), AFTER);
  const { stdout } = await decode(
    ["--format", "table"],
    [fewer.old.encode("room", { node: 1, volts: 3.27 })],
    fewer.cwd,
  );
  const [header, , row] = stdout.split("\n");
  expect(row.slice(0, header.indexOf("volts") + 5)).toMatch(/^ +1 +3\.27$/);
});

test("the page has one panel, with a card for each name and unit, which rounds no value", () => {
  const [{ history, add }, decoder] = [historyFor(layout), new Decoder(layout)];
  for (const [reading] of packets.map((packet) => decoder.decode(packet)))
    add(reading, decoder.messageOf(reading), String(reading.values.node));
  expect(JSON.parse(history.rows.after(0))).toEqual([
    [0, "1", 1, [], 3.27, [], 70.5, 512],
    [0, "2", 2, 21.37, 3.3, true],
  ]);
  expect(history.rows.panels).toMatchObject([
    {
      name: "room",
      fields: [
        { name: "t", unit: "°C" },
        { name: "volts", unit: "V", decimals: 2 },
        { name: "door" },
        { name: "t (°F)", unit: "°F" },
        { name: "light" },
      ],
    },
  ]);
  expect([...history.csv()].join("")).toBe(CSV);
});

testWith("mosquitto")(
  "a node that changes its layout keeps its topic, and no entity takes another unit",
  async () => {
    const broker = await mosquitto();
    const { heard } = await broker.subscriber("#");
    const again = now.encode("room", { ...NEW, node: 1 });
    await decode(["--mqtt", broker.url, "--home-assistant"], [packets[0], again, packets[0], again]);
    const on = (wanted) =>
      heard.filter(([topic]) => topic.startsWith(wanted)).map(([, text]) => JSON.parse(text));
    await until(() => on("motepack/room/1").length === 4);
    expect(
      on("motepack/room/1")
        .map(({ values, meta }) => [values.t, meta?.layout])
        .slice(0, 2),
    ).toEqual([
      [70.5, older],
      [21.37, undefined],
    ]);
    const layoutsIn = (template) => /get\('layout', ''\) in (\[.*?\])/.exec(template)?.[1];
    expect(
      on("homeassistant").map((entity) => [
        entity.name,
        entity.unit_of_measurement,
        layoutsIn(entity.value_template),
      ]),
    ).toEqual([
      ["t (°F)", "°F", `['${older}']`],
      ["volts", "V", undefined],
      ["light", undefined, `['${older}']`],
      ["t", "°C", "['']"],
      ["door", undefined, "['']"],
    ]);
  },
);

testWith("mosquitto")("a topic's bare payloads may have an older layout's size", async () => {
  const broker = await mosquitto();
  const { client } = await broker.subscriber("none");
  // These bytes spell hex digits, which is how they would be read if no message had their size.
  const project = changed(
    { messages: { m: { id: 0x61, fields: { v: "u24" } } } },
    { messages: { m: { id: 2, fields: { v: "u8" } } } },
  );
  const monitor = start(["monitor", "--port", `${broker.url}/up`, "--count", "1"], { cwd: project.cwd });
  await until(() => monitor.stderr.includes("subscribed"));
  client.publish("up", "a000");
  expect(readingsIn((await monitor.done).stdout)[0].values).toEqual({ v: 0x303030 });
});

test("a recording holds the lock, and --schema does not correct the layouts that were older already", async () => {
  const monitor = await monitorOn(["--record", "day.rec", "--count", "2"], { cwd });
  monitor.board.write(frames);
  const live = readingsIn((await monitor.done).stdout);
  expect(plain(live)).toEqual(BOTH);
  const elsewhere = scratch({ "day.rec": readFileSync(join(cwd, "day.rec")), "copy.yaml": AFTER });
  for (const args of [[], ["--schema", "copy.yaml"]])
    expect(readingsIn((await motepack(["decode", "day.rec", ...args], { cwd: elsewhere })).stdout)).toEqual(
      live,
    );
});

test("--explain marks a packet and a frame by their own layout", async () => {
  for (const input of [hexLines(packets), frames]) {
    const { stdout } = await motepack(["decode", "--explain"], { cwd, input });
    expect(stdout).toMatch(
      new RegExp(`room \\(older layout ${older}\\)[^]*70\\.5 °F[^]*room, [^]*21\\.37 °C`),
    );
  }
});

test("ReadingParser gives both", async () => {
  const readings = await Readable.from([frames])
    .pipe(new ReadingParser(loadSchema(AFTER, { lock })))
    .toArray();
  expect(readings).toEqual([{ ...BOTH[0], meta: { layout: older } }, BOTH[1]]);
});

test.each([
  ["a log", packets.map((packet) => `boot ok\nReceived: ${hexOf(packet)}\n`).join("")],
  ["payloads back to back", Buffer.concat(packets)],
  ["padded records", Buffer.concat(packets.map((packet) => Buffer.concat([packet], 32)))],
])("both are found in %s", async (_, input) => {
  expect(plain(readingsIn((await motepack(["decode"], { cwd, input })).stdout))).toEqual(BOTH);
});

test("a raw line gives the older layouts that have their own id, and doubts the others", async () => {
  const raw = (id, step) => ({
    serial: "raw",
    messages: {
      m: { id, fields: { v: { type: "u8", step }, _crc: { type: "u16", check: "crc16-modbus" } } },
    },
  });
  const marked = changed(raw("auto", 1), raw("auto", 2));
  const input = Buffer.concat([
    marked.old.encode("m", { v: 7 }),
    Buffer.of(0),
    marked.now.encode("m", { v: 8 }),
  ]);
  const { stdout } = await motepack(["decode"], { cwd: marked.cwd, input });
  expect(readingsIn(stdout).map(({ values }) => values.v)).toEqual([7, 8]);
  const same = changed(raw(0xaa, 1), raw(0xaa, 2));
  const doubted = await motepack(["decode"], {
    cwd: same.cwd,
    input: Buffer.from(same.old.encode("m", { v: 7 })),
  });
  expect(doubted.stderr).toMatch(/v is 14 by the current layout, .* where it would be 7/);
  expect((await motepack(["check"], { cwd: same.cwd })).stderr).toContain("a raw frame of the older layout");
});

test("a reflash is no loss, and the summary names the nodes whose latest packet is older", async () => {
  const counted = (type) => room({ n: { type, role: "counter" } });
  const project = changed(counted("u8"), counted("u16"));
  const from = (schema, node, ...counts) => counts.map((n) => schema.encode("room", { node, n }));
  const list = [
    ...from(project.old, 1, 2, 3),
    ...from(project.old, 10, 0, 2),
    ...from(project.now, 1, 40, 41),
    ...from(project.now, 9, 0),
    ...from(project.old, 9, 0),
  ];
  expect((await decode([], list, project.cwd)).stderr).toContain(
    `8 readings, 0 damaged, 5 of an older layout, 1 lost, 0 repeated; room ${project.older} still runs on nodes 9, 10\n`,
  );
});

test("the older nodes that are followed, and named, are bounded", () => {
  const { pipeline, summary } = pipelineFor(layout);
  pipeline.counts.older = 1;
  for (let node = 0; node < LIMITS.nodes + 5; node++)
    pipeline.senders.find(String(node)).hear(layout.older[0], layout);
  expect(summary()).toContain(
    `1000 nodes not followed past the limit of 10000; room ${older} still runs on nodes 1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007 and 8997 more`,
  );
});
