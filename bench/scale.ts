import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DECODE } from "./commands.ts";
import { printTable, times } from "./report.ts";
import { WEATHER_SCHEMA } from "./weather.ts";

const HEX = "f9d716f70610d000";
const BASE64 = "+dcW9wYQ0AA=";
const FRAME = "~+dcW9wYQ0ABQScVT\n";
const hex = (text: string): Buffer => Buffer.from(text.replaceAll(" ", ""), "hex");
const ADVERTISEMENT = `04 3e 18 02 01 03 01 010000eeffc0 0c 0b ff 9005 ${HEX} c4`;
const SESSION = JSON.stringify({ session: { schema: WEATHER_SCHEMA, ports: 1 } });

/** What a file starts with, and one packet of it. */
const KINDS: Record<string, [string | Buffer, string | Buffer]> = {
  frames: ["", FRAME],
  cobs: ["", hex(`0008 f9d716f70610d0 05 5049c553 00`)],
  hex: ["", `${HEX}\n`],
  "a serial monitor's log": ["", "10:15:01.250 -> Received: F9 D7 16 F7 6 10 D0 0 \r\n"],
  decimal: ["", "[249, 215, 22, 247, 6, 16, 208, 0]\n"],
  base64: ["", `${BASE64}\n`],
  dump: ["", "00000000: f9d7 16f7 0610 d000                      ........\n"],
  csv: ["time,rssi,payload\n", `2026-03-02T10:15:00Z,-70,${HEX}\n`],
  "a JSON array on one line": [
    "[",
    `{"time":"2026-03-02T10:15:00Z","deviceInfo":{"deviceName":"a"},"fPort":1,"data":"${BASE64}"},`,
  ],
  "a JSON array of strings": ["[", `"${HEX}",`],
  records: ["", hex(HEX)],
  xbee: ["", hex(`7e 0014 90 0013a20040a1b2c3 7d84 01 ${HEX} 9f`)],
  pcap: [
    hex("d4c3b2a1 02000400 00000000 00000000 ffff0000 bb000000"),
    hex(`00000060 00000000 1b000000 1b000000 ${ADVERTISEMENT}`),
  ],
  recording: [
    `{"motepack":"recording","version":1}\n${SESSION}\n`,
    `{"time":"2026-03-02T10:15:00.000Z","port":"p","bytes":"${btoa(FRAME)}"}\n`,
  ],
};

function decode(
  folder: string,
  [start, packet]: (typeof KINDS)[string],
  megabytes: number,
): { seconds: number; peak: number } {
  const file = join(folder, "capture");
  const count = Math.round(1e6 / packet.length);
  writeFileSync(file, start);
  for (let i = 0; i < megabytes; i++) appendFileSync(file, Buffer.alloc(count * packet.length, packet));
  const began = performance.now();
  const args = ["--import", pathToFileURL(join(folder, "peak.mjs")).href, ...DECODE, file];
  const { stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  rmSync(file);
  assert(stderr.includes(`${count * megabytes} readings, 0 damaged`), stderr.slice(0, 500));
  return { seconds: (performance.now() - began) / 1000, peak: Number(/peak (\d+)/.exec(stderr)![1]) / 1000 };
}

export function benchScale(folder: string, megabytes: number): void {
  writeFileSync(
    join(folder, "peak.mjs"),
    'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));',
  );
  const rows = Object.entries(KINDS).map(([name, kind]) => {
    const [small, large] = [decode(folder, kind, megabytes / 10), decode(folder, kind, megabytes)];
    return [name, large.peak.toFixed(0), large.seconds.toFixed(1), times(large.seconds / small.seconds)];
  });
  printTable(`Decoding a capture of ${megabytes} MB`, [
    ["kind", "peak MB", "seconds", "against a tenth of it"],
    ...rows,
  ]);
}
