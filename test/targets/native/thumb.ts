import { execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { afterFile, ROOT, scratch } from "../../support/scratch.ts";

const MACHINES = {
  "cortex-m0plus": ["-M", "microbit", "-global", "nrf51-soc.sram-size=262144"],
  "cortex-m3": ["-M", "mps2-an385"],
  "cortex-m4": ["-M", "mps2-an386"],
};

/** Starts a core. Gives a function that puts `memory` at `address`, makes a call, and takes the memory back. */
export function startCore(core) {
  const cwd = scratch();
  const compiling = "-mcpu=cortex-m0 -mthumb -Os -ffreestanding -nostdlib -o harness.elf";
  const linking = "-Wl,--section-start=.vectors=0,-Ttext=0x100,--entry=start";
  execFileSync(
    "arm-none-eabi-gcc",
    [...compiling.split(" "), linking, join(ROOT, "test/targets/native/harness.c")],
    {
      cwd,
    },
  );
  execFileSync("mkfifo", ["in", "out"], { cwd });
  // The reads below block, so code that never returns can only be ended from outside.
  // QEMU takes no notice of SIGTERM while it waits for input.
  const options = "-nodefaults -display none -semihosting -kernel harness.elf".split(" ");
  const script = 'exec 3<>in 4>out; exec timeout --kill-after=1 1200 qemu-system-arm "$@"';
  const qemu = spawn("sh", ["-c", script, "sh", ...MACHINES[core], ...options], { cwd, stdio: "ignore" });
  const [input, output] = [openSync(join(cwd, "in"), "w"), openSync(join(cwd, "out"), "r")];
  afterFile(() => ([input, output].forEach(closeSync), qemu.kill()));
  const fill = (bytes) => {
    for (let at = 0, count; at < bytes.length; at += count) {
      count = readSync(output, bytes, at, bytes.length - at);
      if (!count) throw new Error(`the ${core} faulted`);
    }
    return bytes;
  };
  return (memory, address, entry, args) => {
    writeSync(input, Uint32Array.of(address, memory.length, entry, ...args));
    writeSync(input, memory);
    const result = fill(Buffer.alloc(4)).readInt32LE();
    fill(memory);
    return result;
  };
}
