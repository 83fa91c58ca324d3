import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { failedError, type MotepackError } from "../../base/errors.ts";
import { packageFile } from "../../io/package-root.ts";
import { findProgram, runProgram } from "../arduino/programs.ts";
import { inWorkFolder } from "../arduino/work-folder.ts";

const GCC = "arm-none-eabi-gcc";
const OBJCOPY = "arm-none-eabi-objcopy";
const SECONDS = 120;
/** They differ in every byte that an address could, so code that holds one comes out differently. */
const ORIGINS = ["0x20000000", "0x11111118"];

const COMPILING = [
  ...["-std=gnu11", "-Os", "-fPIE", "-fvisibility=hidden", "-ffreestanding", "-fno-strict-aliasing"],
  ...["-ffunction-sections", "-fdata-sections", "-fno-unwind-tables", "-fno-stack-protector"],
  // Else memset would become a call to itself.
  "-fno-tree-loop-distribute-patterns",
  // A board may be set to trap what is not aligned.
  "-mno-unaligned-access",
];

export function requireCompiler(): void {
  const missing = [GCC, OBJCOPY].find((name) => !findProgram(name));
  if (!missing) return;
  throw failedError(
    `--native needs ${missing}, which is not on the PATH`,
    "Install the Arm GNU Toolchain (on Debian and Ubuntu: sudo apt install gcc-arm-none-eabi), or leave out --native.",
  );
}

function unusable(reason: string): MotepackError {
  return failedError(`the machine code could not be built: ${reason}`, "Leave out --native.");
}

async function run(program: string, args: string[]): Promise<void> {
  const { ok, text } = await runProgram(program, args, SECONDS);
  if (!ok) throw unusable(text.trim().split(/\r?\n/).slice(0, 10).join("\n"));
}

async function compileIn(folder: string, source: string, core: string): Promise<Uint8Array> {
  const file = (name: string): string => join(folder, name);
  const target = [`-mcpu=${core}`, "-mthumb", "-mfloat-abi=soft"];
  const linkAt = async (origin: string): Promise<Buffer> => {
    const script = packageFile("firmware", "native", "image.ld");
    const linking = [
      "-nostdlib",
      "-Wl,--gc-sections",
      `-Wl,--defsym=motepack_origin=${origin}`,
      "-T",
      script,
    ];
    await run(GCC, [...target, ...linking, file("code.o"), "-lgcc", "-o", file("code.elf")]);
    await run(OBJCOPY, ["-O", "binary", "-j", ".text", file("code.elf"), file("code.bin")]);
    return readFileSync(file("code.bin"));
  };
  writeFileSync(file("code.c"), source);
  const includes = ["-I", packageFile("firmware"), "-I", packageFile("firmware", "native")];
  await run(GCC, [...target, ...COMPILING, ...includes, "-c", file("code.c"), "-o", file("code.o")]);
  const code = await linkAt(ORIGINS[0]!);
  if (!code.equals(await linkAt(ORIGINS[1]!))) throw unusable("it would run at only one address");
  return code;
}

/** Thumb code that starts with its entry, runs at any multiple of 4, and uses no floating-point unit. */
export function compileThumb(source: string, core: string): Promise<Uint8Array> {
  return inWorkFolder((folder) => compileIn(folder, source, core));
}
