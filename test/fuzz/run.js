// Coverage-guided fuzzing with Jazzer.js: npm run fuzz -- TARGET SECONDS
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { buildSync } from "esbuild";

const [target = "capture", seconds = "60"] = process.argv.slice(2);
const corpus = join(".scratch", `corpus-${target}`);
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
    '{"motepack":"recording","version":1}\n{"session":{"schema":"messages: {m: {fields: {v: u8}}}"}}\n{"port":"p","bytes":"fg=="}\n{"packet":"01"}',
    "00000000  01 02 03 04 05 06 07 08  01 02 03 04 05 06 07 08  |..|\n*\n00000030\n",
    ...["d4c3b2a1", "0a0d0d0a1c0000004d3c2b1a", "6274736e6f6f700000000001000003ea"].map((magic) =>
      Uint8Array.from(magic.padEnd(160, "0").match(/../g), (pair) => parseInt(pair, 16)),
    ),
  ],
  records: [
    'message,t,s,w,g,d\na,1.5,"x",-1,,\nb,,,,"[{""x"":1,""m"":""p""}]",12\n',
    '{"message":"d","values":{"u":"a","f":1,"r":[1]}}',
  ],
};

mkdirSync(corpus, { recursive: true });
SEEDS[target].forEach((seed, i) => writeFileSync(join(corpus, `seed${i}`), seed));
if (target === "capture") cpSync("test/fixtures/captures", corpus, { recursive: true });
buildSync({
  entryPoints: ["test/fuzz/targets.ts"],
  bundle: true,
  packages: "external",
  platform: "node",
  outfile: ".scratch/fuzz.cjs",
});

const jazzer = [
  "exec",
  "--yes",
  "--package=@jazzer.js/core@4",
  "--",
  "jazzer",
  ".scratch/fuzz.cjs",
  corpus,
  "--sync",
  "--disable_bug_detectors=.*",
];
const libFuzzer = [
  `-max_total_time=${seconds}`,
  "-max_len=2048",
  `-artifact_prefix=test/fixtures/fuzz/${target}-`,
];
const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...jazzer, "--", ...libFuzzer], {
  stdio: "inherit",
  env: { ...process.env, FUZZ_TARGET: target },
});
process.exit(status ?? 1);
