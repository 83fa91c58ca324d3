import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { benchAvr } from "./avr.ts";
import { benchBatches } from "./batches.ts";
import { benchCommands } from "./commands.ts";
import { benchDecoders } from "./decoders.ts";
import { benchEspruino } from "./espruino.ts";
import { benchLogger } from "./logger.ts";
import { benchMessages } from "./messages.ts";
import { benchNative } from "./native.ts";
import { benchScale } from "./scale.ts";
import { benchSoak } from "./soak.ts";

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  options: { data: text, nanopb: text, megabytes: text },
  allowPositionals: true,
});
const folder = mkdtempSync(join(tmpdir(), "motepack-"));
const benchmarks: Record<string, () => unknown> = {
  decoders: benchDecoders,
  messages: benchMessages,
  commands: () => benchCommands(folder),
  batches: () => benchBatches(values.data),
  espruino: () => benchEspruino(folder),
  logger: () => benchLogger(folder),
  native: () => benchNative(folder),
  avr: () => benchAvr(folder, values.nanopb),
  scale: () => benchScale(folder, Number(values.megabytes ?? 200)),
  soak: () => benchSoak(folder),
};

console.log(`Node ${process.version} on ${cpus()[0]?.model}`);
try {
  // The last two take many minutes, so they run only when they are named.
  for (const name of positionals.length ? positionals : Object.keys(benchmarks).slice(0, -2)) {
    if (!benchmarks[name])
      throw new Error(`no benchmark is named ${name}: choose from ${Object.keys(benchmarks).join(", ")}`);
    await benchmarks[name]();
  }
} finally {
  rmSync(folder, { recursive: true });
}
