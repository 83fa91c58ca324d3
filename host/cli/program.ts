import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { Output } from "../sinks/output.ts";
import { boardOption, schemaOption, withMonitorOptions, withReadingOptions } from "./options.ts";

/** A command's work: it gets its arguments and options as one object, and gives the exit code. */
type Run<Options> = (options: Options, output: Output) => Promise<number> | number;

/** Every command with its options. A command's code is loaded only when it runs, for a quick start. */
export function defineProgram(output: Output, exit: (code: number) => void): Command {
  const program = new Command("motepack")
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError("  Add --help to see what it takes.")
    .exitOverride();
  const define = <Options>(
    usage: string,
    description: string,
    examples: string[],
    load: () => Promise<{ run: Run<Options> }>,
  ): Command => {
    const command = program.command(usage).description(description);
    command.addHelpText(
      "after",
      `\nExample:\n${examples.map((example) => `  motepack ${example}`).join("\n")}`,
    );
    return command.action(async () => {
      const named = command.registeredArguments.map((argument, i) => [
        argument.name(),
        command.processedArgs[i],
      ]);
      exit(await (await load()).run({ ...command.opts(), ...Object.fromEntries(named) } as Options, output));
    });
  };

  define(
    "init [dir]",
    "write a project that builds and flashes as it is",
    ["init app --board pico"],
    () => import("./init.ts"),
  ).addOption(boardOption());

  define(
    "check",
    "draw each message's bits, size and fit",
    ["check --schema motepack.yaml"],
    () => import("./check.ts"),
  )
    .addOption(schemaOption())
    .option("--json", "print the figures as JSON");

  define(
    "build [entry]",
    "build the firmware, and print its size",
    ["build main.ts --board pico --out firmware.js"],
    () => import("./build.ts"),
  )
    .addOption(boardOption())
    .option("-o, --out <file>", "where it goes (default: standard output)");

  withMonitorOptions(
    define(
      "flash [entry]",
      "build, upload and verify",
      ["flash --monitor", "flash --port sim --monitor --count 5"],
      () => import("./flash.ts"),
    )
      .option("--ram", "run it from RAM as a trial, and leave the saved code alone")
      .option("-m, --monitor", "go on as monitor"),
  );

  withMonitorOptions(
    define(
      "monitor",
      "show live readings",
      ["monitor --port /dev/ttyACM0 --format csv"],
      () => import("./monitor.ts"),
    ),
  );

  withReadingOptions(
    define(
      "decode [files...]",
      "turn captured packets into readings",
      ["decode capture.txt --format csv", "decode --hex f9d716f70610d000"],
      () => import("./decode.ts"),
    )
      .option("--hex <text>", "a packet to decode")
      .option("-i, --input <kind>", "what the capture is, if it is not recognised"),
  );

  define(
    "encode [file]",
    "turn JSON Lines records or CSV rows into payloads",
    ["encode readings.csv --message weather"],
    () => import("./encode.ts"),
  )
    .addOption(schemaOption())
    .option("-m, --message <name>", "the message of records that name none")
    .option("--frames", "write serial frames, not hex");

  define("ports", "list the serial ports", ["ports"], () => import("./ports.ts"));
  define("boards", "list the boards and radios", ["boards"], () => import("./boards.ts"));
  return program;
}
