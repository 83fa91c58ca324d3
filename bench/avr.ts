import { createHmac } from "node:crypto";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageFile } from "../host/io/package-root.ts";
import { avrChip } from "../host/simulators/avr-chip.ts";
import { loadLayout } from "../host/schema/load.ts";
import { PLATFORM } from "../host/toolchain/arduino/avr-flags.ts";
import { generateHeader } from "../host/toolchain/arduino/header-file.ts";
import { findProgram } from "../host/toolchain/arduino/programs.ts";
import { printTable, skip, times } from "./report.ts";
import { WEATHER_SCHEMA } from "./weather.ts";

export interface Cost {
  flash: number;
  /** Static data and the deepest stack. */
  ram: number;
  cycles: number;
  hex: string;
  usesFloats: boolean;
}

const GPIOR = { bytes: 0x3e, end: 0x4a, start: 0x4b };
const PAYLOAD = "f9d716f70610d000";
const KEY = Uint8Array.from({ length: 16 }, (_, i) => 17 * i + 1);
export const SIGNATURE = "      _mac: { type: bytes, length: 8, check: hmac-sha256 }\n";
const MOST_CYCLES = 1_000_000;

function measure(cwd: string, flags: string[]): Cost {
  const run = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { cwd, encoding: "utf8" });
  const optimise = [
    "-mmcu=atmega328p",
    "-Os",
    "-flto",
    "-ffunction-sections",
    "-fdata-sections",
    "-Wl,--gc-sections",
    "-w",
  ];
  run(
    "avr-gcc",
    ...optimise,
    "-std=gnu++11",
    "-I.",
    packageFile("bench", "avr", "weather.cpp"),
    ...flags,
    "-o",
    "a.elf",
    "-lm",
  );
  run("avr-objcopy", "-O", "ihex", "a.elf", "a.hex");
  const [text, data, bss] = run("avr-size", "a.elf").split("\n")[1]!.trim().split(/\s+/).map(Number) as [
    number,
    number,
    number,
  ];
  const { cpu, run: step } = avrChip(readFileSync(join(cwd, "a.hex"), "utf8"), "atmega328p");
  const seen = { bytes: [] as number[], start: 0, end: 0, stack: 0 };
  cpu.writeHooks[GPIOR.bytes] = (byte) => {
    seen.bytes.push(byte);
  };
  cpu.writeHooks[GPIOR.start] = () => {
    seen.start = cpu.cycles;
  };
  cpu.writeHooks[GPIOR.end] = () => {
    seen.end = cpu.cycles;
  };
  for (; cpu.cycles < (seen.end ? seen.end + 1000 : MOST_CYCLES); step(1))
    if (seen.start) seen.stack = Math.max(seen.stack, cpu.data.length - cpu.SP);
  const usesFloats = /sf[23]\b|__fp_/.test(run("avr-nm", "a.elf"));
  return {
    flash: text + data,
    ram: data + bss + seen.stack,
    cycles: seen.end - seen.start,
    hex: Buffer.from(seen.bytes).toString("hex"),
    usesFloats,
  };
}

/** Gives a function that says what one way of bench/avr/weather.cpp adds to the empty program. */
export function avrScales(folder: string, serial = "text", moreFields = ""): (...flags: string[]) => Cost {
  writeFileSync(
    join(folder, "motepack.h"),
    generateHeader(loadLayout(`serial: ${serial}\n${WEATHER_SCHEMA}${moreFields}`, "", { key: () => KEY }))
      .text,
  );
  const empty = measure(folder, []);
  return (...flags) => {
    const cost = measure(folder, flags);
    return {
      ...cost,
      flash: cost.flash - empty.flash,
      ram: cost.ram - empty.ram,
      cycles: cost.cycles - empty.cycles,
    };
  };
}

function nanopbFlags(folder: string, sources: string): string[] {
  execFileSync("protoc", [`-I${packageFile("bench", "avr")}`, `--nanopb_out=${folder}`, "weather.proto"]);
  const options = ["NANOPB", "PB_BUFFER_ONLY", "PB_NO_ERRMSG", "PB_WITHOUT_64BIT"].map(
    (macro) => `-D${macro}`,
  );
  return [
    ...options,
    `-I${sources}`,
    "weather.pb.c",
    join(sources, "pb_encode.c"),
    join(sources, "pb_common.c"),
  ];
}

export function benchAvr(folder: string, nanopb: string | undefined): void {
  if (!findProgram("avr-gcc")) return skip("AVR", "avr-gcc");
  const hexOf = (text: string): string => Buffer.from(text).toString("hex");
  const core = join(PLATFORM, "cores", "arduino");
  const weigh = avrScales(folder);
  const ways: [string, Cost, string][] = [
    ["motepack, from steps", weigh("-DPACK"), PAYLOAD],
    ["by hand, with clamping", weigh("-DHAND"), PAYLOAD],
    ["motepack, from floats", weigh("-DUNITS"), PAYLOAD],
    ["motepack, with a text frame", weigh("-DSEND"), hexOf("~+dcW9wYQ0ABQScVT\n")],
    [
      "Serial.print as CSV",
      weigh(
        "-DCSV",
        "-DF_CPU=16000000L",
        `-I${core}`,
        `-I${join(PLATFORM, "variants", "standard")}`,
        join(core, "Print.cpp"),
      ),
      hexOf("2137,91,10132,512,66\n"),
    ],
  ];
  if (nanopb)
    ways.push(["nanopb", weigh(...nanopbFlags(folder, resolve(nanopb))), "08b221105b18944f2080042842"]);
  ways.splice(4, 0, [
    "motepack, with a COBS frame",
    avrScales(folder, "cobs")("-DSEND"),
    "0008f9d716f70610d0055049c55300",
  ]);
  ways.splice(5, 0, [
    "motepack, from steps, with a signature of 8 bytes",
    avrScales(folder, "text", SIGNATURE)("-DPACK"),
    PAYLOAD + createHmac("sha256", KEY).update(PAYLOAD, "hex").digest("hex").slice(0, 16),
  ]);
  for (const [name, { hex }, expected] of ways) assert.equal(hex, expected, name);
  const rows = ways.map(([name, { flash, ram, cycles, hex }]) => [
    name,
    flash,
    times(flash / ways[0]![1].flash),
    ram,
    cycles,
    hex.length / 2,
  ]);
  printTable("ATmega328P at -Os: what encoding the weather message adds", [
    ["way", "flash", "ratio", "RAM", "cycles", "bytes out"],
    ...rows,
  ]);
  if (!nanopb) skip("nanopb", "--nanopb FOLDER, with the sources that Debian's apt-get source nanopb gives");
}
