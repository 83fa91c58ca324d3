// Coverage-guided fuzzing: npm run fuzz -- TARGET SECONDS
import { Buffer } from "node:buffer";
import { createHash, randomInt } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { instrument } from "./instrument.js";

const [target = "capture", seconds = "60"] = process.argv.slice(2);
const LONGEST_INPUT = 2048;
const SLOW_MS = 3000;
const NUMBERS = ["0", "-1", "255", "65536", "4294967296", "1e400", "0.1", "9".repeat(20)];
const vectors = ["core", "foreign"].flatMap((name) =>
  JSON.parse(readFileSync(`test/fixtures/vectors/${name}.json`, "utf8")),
);
const SEEDS = {
  schema: [
    readFileSync("examples/rn2483/motepack.yaml"),
    ...vectors.map(({ schema }) => JSON.stringify(schema).replaceAll('"', "").replaceAll(":", ": ")),
  ],
  packet: [1, 2, 3, 4].map((id) => new Uint8Array(24).fill(id, 0, 1)),
  capture: [
    ...readdirSync("test/fixtures/captures").map((name) => readFileSync(`test/fixtures/captures/${name}`)),
    '{"motepack":"recording","version":1}\n{"session":{"schema":"messages: {m: {fields: {v: u8}}}"}}\n{"port":"p","bytes":"fg=="}\n{"packet":"01"}',
    "00000000  01 02 03 04 05 06 07 08  01 02 03 04 05 06 07 08  |..|\n*\n00000030\n",
    ...["d4c3b2a1", "0a0d0d0a1c0000004d3c2b1a", "6274736e6f6f700000000001000003ea"].map((magic) =>
      Uint8Array.from(magic.padEnd(160, "0").match(/../g), (pair) => parseInt(pair, 16)),
    ),
  ],
  raw: [
    "aa05af0a",
    "b50200aa0517aa05af0a",
    "2c0701026869002c00",
    "ff0101126f",
    "b5ff07aa05af0a2447500d0a",
  ].map((hex) => Buffer.from(hex, "hex")),
  wires: [
    "c0aa05af0ac0c0b50100dbdc74c0",
    "7eaa7d31bb0a7e",
    "05aa05af0a0068690d0a05aa05af0a00",
    "7e0000060200010200005281",
    "b12d303ab18d0a",
  ].map((hex) => Buffer.from(hex, "hex")),
  formula: [
    "a * 3.3 / 1023 - b ** 2 % 7",
    "kind == 'door' && !on ? w >> 4 & 0xff : -opt << 1 | rest ^ may",
    "min(abs(f), max(1.5e-3, sqrt(half)), floor(log(a)), ceil(log10(w)), round(exp(b)))",
    "(a <= 2 || b >= 1) != (w < 3) > 0",
    "constructor + __proto__ + bytes + this.a[0]",
    "a",
  ],
  readings: [
    'message,t,s,w,g,d\na,1.5,"x",-1,,\nb,,,,"[{""x"":1,""m"":""p""}]",12\n',
    '{"message":"d","values":{"u":"a","f":1,"r":[1]}}',
  ],
};

const [bundled] = buildSync({
  entryPoints: ["test/fuzz/targets.ts"],
  bundle: true,
  packages: "external",
  platform: "node",
  define: { "import.meta.url": JSON.stringify(pathToFileURL("dist/cli.js").href) },
  write: false,
}).outputFiles;
const { code, branches, words } = instrument(bundled.text);
const [hits, seen, module] = [new Uint32Array(branches), new Uint32Array(branches), {}];
new Function("module", "require", "$hits", code)(module, createRequire(import.meta.url), hits);

const corpus = SEEDS[target].map((seed) => Buffer.from(seed));
const pick = (list) => list[randomInt(list.length)];
const sliceOf = (bytes, at = randomInt(bytes.length + 1)) =>
  bytes.subarray(at, at + randomInt(pick([4, 40, 400])));
const PIECES = [
  () => [],
  () => [randomInt(256)],
  () => [pick([0, 10, 32, 44, 127, 255])],
  () => pick(words),
  () => pick(NUMBERS),
  () => sliceOf(pick(corpus)),
];

function mutate(bytes) {
  const at = randomInt(bytes.length + 1);
  const piece = Buffer.from(pick(PIECES)());
  const mutated = Buffer.concat([
    bytes.subarray(0, at),
    piece,
    bytes.subarray(at + pick([0, piece.length, piece.length, randomInt(12)])),
  ]);
  return randomInt(3) ? mutated.subarray(0, LONGEST_INPUT) : mutate(mutated);
}

/** True if some branch ran a number of times, by powers of two, that it has not before. */
function isNews() {
  let isNew = false;
  for (let i = 0; i < branches; i++) {
    const bucket = hits[i] && 1 << Math.min(8, 31 - Math.clz32(hits[i]));
    isNew ||= !!(bucket & ~seen[i]);
    seen[i] |= bucket;
  }
  return isNew;
}

const faults = new Set();
let runs = 0;
for (const end = Date.now() + 1000 * seconds; Date.now() < end; runs++) {
  const input = mutate(pick(corpus));
  const began = Date.now();
  hits.fill(0);
  try {
    module.exports.attempt(target, input);
    if (Date.now() - began > SLOW_MS) throw new Error("too slow");
    if (isNews()) corpus.push(input);
  } catch (error) {
    const kind = /^ +at .*/m.exec(error.stack)?.[0];
    if (faults.has(kind)) continue;
    faults.add(kind);
    const file = `test/fixtures/fuzz/${target}-${createHash("sha256").update(input).digest("hex").slice(0, 8)}`;
    writeFileSync(file, input);
    process.stdout.write(`${file}: ${error.message.slice(0, 300)}\n${kind}\n`);
  }
}
process.stdout.write(
  `${runs} runs reached ${seen.filter(Boolean).length} branches, and found ${faults.size} faults\n`,
);
process.exit(faults.size ? 1 : 0);
