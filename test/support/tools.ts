import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "vitest";
import { ROOT } from "./scratch.ts";

export function onPath(name) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export const ESPRUINO = process.env.ESPRUINO_BIN || onPath("espruino-linux");
export const SHARED = join(ROOT, "..", "shared");

const OPTIONAL = {
  jinja2: [
    !!process.env.CI || existsSync("/usr/lib/python3/dist-packages/jinja2"),
    "Debian's python3-jinja2",
  ],
  espruino: [!!ESPRUINO, "the Espruino interpreter (ESPRUINO_BIN, or espruino-linux on PATH)"],
  pico: [!!onPath("espruino-pico"), "the Pico's firmware on an emulator (espruino-pico on PATH)"],
  microbit1: [
    !!onPath("espruino-microbit1"),
    "the micro:bit v1's firmware on an emulator (espruino-microbit1 on PATH)",
  ],
  shared: [existsSync(SHARED), "the reference data in ../shared"],
};

const IS_QUICK = import.meta.env.MODE === "test";
const leftOut = Object.assign(() => {}, { each: () => () => {} });

/** `test`, for one that is too slow for the quick tier, or that needs Linux. */
export const slowTest = IS_QUICK ? leftOut : test;

/** `slowTest`, skipped with a reason where a tool is missing. In CI only the optional ones may be. */
export function testWith(...needs) {
  if (IS_QUICK && needs.length) return leftOut;
  const missing = needs.filter((need) => !(OPTIONAL[need]?.[0] ?? (process.env.CI || onPath(need))));
  if (!missing.length) return test;
  const reason = missing.map((need) => OPTIONAL[need]?.[1] ?? need).join(" and ");
  return (name) => {
    process.stderr.write(`skipped for want of ${reason}: ${name}\n`);
    test.skip(name, () => {});
  };
}
