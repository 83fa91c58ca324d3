import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Encoder } from "../../host/codec/encode.ts";
import { loadSchema } from "../../host/library/index.ts";
import { packCommand } from "../../host/monitor/outgoing.ts";
import { reportSending } from "../../host/monitor/send-outcome.ts";
import { lineReader } from "../../host/pipeline/line-reader.ts";
import { entryOfPacket } from "../../host/pipeline/packet-entry.ts";
import { commandOfWords, wordsOf } from "../../host/readings/command.ts";
import { readSchema } from "../../host/io/schema-file.ts";
import { NO_MESSAGES } from "../../host/schema/layout.ts";
import { packetOfEntry } from "../../host/sources/recording/format.ts";
import { motepack } from "../support/cli.ts";
import { build, linesOf, testOnBoth } from "../support/firmware.ts";
import { fromNode, toNode } from "../support/gateway-frames.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const SCHEMA = {
  messages: {
    soil: { id: 1, fields: { level: "u8" } },
    config: { id: 2, fields: { interval: { range: [0, 2550], step: 10 }, list: { type: "u8", count: 2 } } },
  },
};
const layoutOf = (schema) => readSchema(join(scratch({ "motepack.yaml": schema }), "motepack.yaml")).layout;
const layout = layoutOf(SCHEMA);
const MAC = [0x24, 0x6f, 0x28, 0x0a, 0, 0xfc];
const NONE = [0, 0x80];
/** -67 dBm is -6700 hundredths, or 0xe5d4. */
const RSSI = [0xd4, 0xe5];
const textOf = (text) => [text.length, ...Buffer.from(text)];
const fromFive = fromNode([0x81, 5, ...RSSI, ...NONE, 1, 9]);

async function read(schema, bytes) {
  const heard = [];
  for await (const reading of loadSchema(schema).read(bytes, { onFault: (fault) => heard.push(fault.kind) }))
    heard.push(reading);
  return heard;
}

test.each([
  [[0x81, 0, ...RSSI, ...NONE], { device: 0, rssi: -67 }],
  [[0x84, 0xff, 0, 0, 1, ...NONE, 0xe7, 0xff], { device: 4278190081, snr: -0.25 }],
  [[0x86, ...MAC, ...NONE, ...NONE], { device: "24:6f:28:0a:00:fc" }],
  [[...textOf("24:6F:28:0A:00:FC random"), ...NONE, ...NONE], { device: "24:6f:28:0a:00:fc" }],
  [[...textOf("007"), ...NONE, ...NONE], { device: "007" }],
  [[0, ...RSSI, ...NONE], { rssi: -67 }],
  [[0, ...NONE, ...NONE], undefined],
])("the header %j gives the meta %j", async (header, meta) => {
  for (const serial of ["text", "cobs"])
    expect(await read({ ...SCHEMA, serial }, fromNode([...header, 1, 9], serial))).toEqual([
      { message: "soil", values: { level: 9 }, meta },
    ]);
});

test("a frame that is too short for its header, or that is a command, gives no reading", async () => {
  for (const frame of [fromNode([]), fromNode([0x86, 1, 9]), toNode([0x81, 5, 1, 9])])
    expect(await read(SCHEMA, frame)).toEqual(["damaged"]);
});

function twoGateways(settings, frames) {
  const { pipeline, readings } = pipelineFor(layout, settings);
  const packets = [];
  pipeline.sinks.push({
    packet: (packet) => packets.push(JSON.parse(JSON.stringify(entryOfPacket(packet)))),
  });
  const events = pipeline.open({ layout });
  for (const name of ["A", "B"])
    lineReader(settings.raw ? NO_MESSAGES : layout, events, () => ({ time: timeOf(100) }), name).push(frames);
  return { pipeline, readings, packets };
}

test("two gateways that hear two nodes send the same bytes give two senders, and a reading of each", () => {
  const frames = Buffer.concat([fromFive, fromNode([0x81, 6, ...RSSI, ...NONE, 1, 9])]);
  const metas = [5, 6].map((device) => ({ device, rssi: -67, gateway: "A" }));
  const { pipeline, readings } = twoGateways({ unique: true }, frames);
  expect(readings.map(({ meta }) => meta)).toEqual(metas);
  expect(pipeline.senders.all().map(({ id, signal }) => [id, signal.rssi])).toEqual([
    ["5", -67],
    ["6", -67],
  ]);
  const { packets } = twoGateways({ unique: true, raw: true }, frames);
  expect(packets.map((entry) => packetOfEntry(entry).meta)).toEqual(metas);
});

test("what an older monitor publishes of such a frame is read with its facts", () => {
  const entry = { packet: "8105d4e500800109", fingerprint: "4d4f5246", lone: true };
  expect(packetOfEntry(entry)).toMatchObject({ bytes: Uint8Array.of(1, 9), meta: { device: 5, rssi: -67 } });
});

const pack = (line, of = layout) => packCommand(of, commandOfWords(of, wordsOf(line)), new Encoder());

test.each([
  ["config interval=600 list=[1,2] --to 5", [0x81, 5]],
  ["--to=0 config interval=600 list=1,2", [0x81, 0]],
  ["config --to 0x3ff interval=600 list=1,2", [0x82, 3, 0xff]],
  ["config interval=600 list=1,2 --to 24-6F-28-0A-00-FC", [0x86, ...MAC]],
])("%s has its address before its payload", (line, address) => {
  expect(pack(line)).toMatchObject({
    fingerprint: 0x45444f4e,
    payload: Uint8Array.of(...address, 2, 60, 1, 2),
  });
});

test.each([
  "--to",
  "--to -1",
  "--to 1.5",
  "--to 05",
  "--to 4294967296",
  "--to barn",
  "--to 24:6f",
  "--to 1 --to 2",
])("%s is refused", (words) =>
  expect(() => pack(`soil level=1 ${words}`)).toThrow(/not the address of a node|goes to one node/),
);

test("a report says no more than the gateway's answer shows", () => {
  const report = (line, answer) =>
    reportSending(layout, pack(line), "A", { isConfirmed: true, heard: answer, answer });
  const refusal = "motepack: not taken by 1234\n";
  expect(report("soil level=1 --to 5", "")).toMatch(
    /^sent soil for node 5 to A, but no gateway has confirmed it/,
  );
  expect(report("soil level=1 --to 5", `${refusal}motepack: taken for a node\r\n`)).toMatch(
    /^handed soil to the gateway/,
  );
  expect(() => report("soil level=1 --to 5", refusal)).toThrow("it passes no commands on");
  expect(() => report("soil level=1 --to 5", "motepack: not taken for a node\n")).toThrow(
    "did not take soil for node 5",
  );
  expect(report("config interval=604 list=1,2.2", "")).toContain(
    "rounded to interval=600 (not 604), list[1]=2 (not 2.2)",
  );
  expect(report("config interval=600.0 list=1,2", "")).not.toContain("rounded");
});

testOnBoth("relayFrom and relayCommands keep to the wire format", async (run) => {
  const commands = [toNode([0x82, 3, 0xff, 7, 0]), toNode([0x86, ...MAC, 8]), toNode([0x81, 0, 9]), fromFive];
  const { code } = await build({
    "main.ts": `import { relayCommands, relayFrom } from "motepack/gateway";
      relayFrom([1, 9], { device: 0, rssi: -67, snr: -0.25 });
      relayFrom("\\x01\\x09", { device: new Uint8Array([${MAC}]), rssi: NaN });
      relayFrom([1, 9], { rssi: 1000 });
      relayFrom(undefined, { device: 1 });
      relayCommands((packet, device) => (print(JSON.stringify(device), packet.join()), device !== 0), {
        on: (_, hear) => hear(${JSON.stringify(commands.join(""))}),
        write: (line) => print(line),
      });`,
  });
  expect(linesOf(await run(code))).toEqual([
    ...[
      [...textOf("0"), ...RSSI, 0xe7, 0xff],
      [0x86, ...MAC, ...NONE, ...NONE],
      [0, ...NONE, ...NONE],
    ].map((header) => String(fromNode([...header, 1, 9])).trim()),
    "1023 7,0",
    "motepack: taken for a node",
    '"24:6f:28:0a:00:fc" 8',
    "motepack: taken for a node",
    "0 9",
    "motepack: not taken for a node",
  ]);
});

for (const serial of ["text", "cobs"])
  testWith("gcc")(`their twins in C do too, in ${serial} frames of any length`, async () => {
    const lengths = [0, 1, 2, 240, 241, 242, 243, 244, 600];
    const cwd = scratch({
      "motepack.yaml": { ...SCHEMA, serial },
      "main.c": `#include <stdio.h>\n#include "motepack.h"
        static void put(uint8_t byte, void *file) { fputc(byte, file); }
        static bool take(const motepack_command *c) { return printf("%lu %d %d\\n", (unsigned long)c->device, c->mac ? c->mac[5] : -1, (int)c->length); }
        int main(void) {
          static motepack_relay_inbox inbox;
          uint8_t payload[600], mac[] = {${MAC}};
          size_t lengths[] = {${lengths}};
          for (int i = 0; i < 600; i++) payload[i] = 7;
          for (int i = 0; i < ${lengths.length}; i++) motepack_relay_from(payload, lengths[i], 70000, -67, put, stdout);
          motepack_relay_from(payload, 1, MOTEPACK_NO_DEVICE, 0, put, stdout);
          motepack_relay_from_mac(payload, 1, mac, -67, put, stdout);
          for (int byte; (byte = getchar()) >= 0;) motepack_relay_commands(&inbox, (uint8_t)byte, take, put, stdout);
        }`,
    });
    await motepack(["generate", "c", "--out", "motepack.h"], { cwd });
    const strict =
      "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -fsanitize=address,undefined main.c";
    execFileSync("gcc", strict.split(" "), { cwd });
    const commands = [
      [0x83, 1, 0x11, 0x70, 1],
      [0x86, ...MAC],
      [0x86, 1],
      [],
      [0x81, 5, ...Array(99).fill(1)],
    ];
    const input = Buffer.concat(commands.map((bytes) => toNode(bytes, serial)));
    const frames = [
      ...lengths.map((length) => [0x84, 0, 1, 0x11, 0x70, ...RSSI, ...NONE, ...Array(length).fill(7)]),
      [0x80, ...NONE, ...NONE, 7],
      [0x86, ...MAC, ...RSSI, ...NONE, 7],
    ].map((bytes) => fromNode(bytes, serial).toString("latin1"));
    const [taken, refused] = ["", "not "].map((not) => `motepack: ${not}taken for a node\n`);
    expect(execFileSync(join(cwd, "a.out"), { input, encoding: "latin1" })).toBe(
      `${frames.join("")}70000 -1 1\n${taken}4294967295 252 0\n${taken}${refused}${refused}`,
    );
  });
