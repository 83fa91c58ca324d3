import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSchema } from "../host/library/index.ts";
import { printTable, skip, times } from "./report.ts";

const RADIO_BYTES = 32;
const ACCELERATION = { range: [-4, 4], step: 0.001 };
/** Each field, and its column in the file. */
const RECORDINGS: [string, [number, { range: number[]; step: number }][]][] = [
  [
    "motes.csv",
    [
      [4, { range: [-40, 85], step: 0.01 }],
      [3, { range: [0, 100], step: 0.01 }],
    ],
  ],
  ["motion.csv", [4, 5, 6].map((column) => [column, ACCELERATION])],
];

export function benchBatches(folder: string | undefined): void {
  if (!folder) return skip("Batches", "--data FOLDER, with motes.csv and motion.csv in it");
  const rows = RECORDINGS.map(([file, columns]) => {
    const fields = Object.fromEntries(columns.map(([column, field]) => [`c${column}`, field]));
    const schema = loadSchema({ messages: { m: { batch: true, radio: RADIO_BYTES, fields } } });
    const lines = readFileSync(join(folder, file), "utf8").trim().split("\n").slice(1);
    const readings = lines.map((line) =>
      Object.fromEntries(columns.map(([column]) => [`c${column}`, Number(line.split(",")[column])])),
    );
    const packets = schema.encodeAll("m", readings);
    const alone = readings.map((reading) => schema.encode("m", reading));
    assert.deepEqual(
      packets.flatMap((packet) => schema.decode(packet)),
      alone.flatMap((payload) => schema.decode(payload)),
    );
    const bits = columns.reduce(
      (sum, [, { range, step }]) => sum + Math.ceil(Math.log2((range[1]! - range[0]!) / step + 1)),
      0,
    );
    const [batched, packed] = [readings.length / packets.length, Math.floor((8 * RADIO_BYTES) / bits)];
    return [file, batched.toFixed(2), packed, times(batched / packed)];
  });
  printTable(`Readings in a packet of ${RADIO_BYTES} bytes`, [
    ["recording", "batch", "bit-packed", "ratio"],
    ...rows,
  ]);
}
