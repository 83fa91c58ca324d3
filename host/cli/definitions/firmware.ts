import type { Option } from "commander";
import { repeated } from "../option-values.ts";
import { DEFAULT_SCHEMA } from "../options.ts";
import { group, option, RepeatableOption, type Definition } from "./definition.ts";
import {
  baudOption,
  boardOption,
  deviceOption,
  envOption,
  fqbnOption,
  MONITORING,
  outOption,
  PORTS,
  schemaOption,
} from "./shared-options.ts";

const ENTRY =
  "The program's file or folder. The default is the `main.ts`, `main.js`, sketch or PlatformIO project in the current folder.";

const SKETCH_SCHEMA = `Build a sketch with the schema in this file. The default is the \`${DEFAULT_SCHEMA}\` beside the sketch. An Espruino program imports its own schema.`;

function boardOptions(): Option[] {
  return [
    boardOption(
      "Build for this board, such as `pico` or `uno`. The default is the board that `init` wrote into `package.json`.",
    ),
    fqbnOption(),
    envOption(),
  ];
}

function nativeOption(): Option {
  return option(
    "--native",
    "Pack messages with machine code, which is faster than JavaScript. This needs an Espruino board with a Cortex-M chip, and `arm-none-eabi-gcc`.",
  );
}

const init: Definition = {
  name: "init",
  summary: "Start a project with an example schema and program.",
  description: [
    "Writes a project that you can flash without changing it: a schema, and a program that sends readings. The program is TypeScript for an Espruino board, and a sketch for an Arduino. Files that already exist are kept.",
    "Name the board with `--board` or `--fqbn`. To add motepack to a PlatformIO project, run `init` there with neither.",
  ],
  arguments: {
    "[dir]": "The project's folder, which is made if need be. The default is the current folder.",
  },
  groups: [
    group("Options", boardOption("Write the project for this board, such as `pico` or `uno`."), fqbnOption()),
  ],
  examples: ["init app --board pico", "init app --fqbn esp32:esp32:XIAO_ESP32C3"],
  page: "boards.md",
  load: () => import("../commands/init.ts"),
};

const build: Definition = {
  name: "build",
  summary: "Build a program's firmware without uploading it.",
  description: [
    "Builds the firmware for a board, writes it out and reports its size. No board needs to be plugged in. A compiled sketch is not printed on a terminal, so give `--out` to keep it.",
  ],
  arguments: { "[entry]": ENTRY },
  groups: [
    group("Choosing the board", ...boardOptions()),
    group("Options", schemaOption(SKETCH_SCHEMA), nativeOption(), outOption("the firmware", "firmware.js")),
  ],
  examples: ["build main.ts --board pico --out firmware.js"],
  page: "flashing.md",
  load: () => import("../commands/build.ts"),
};

const flash: Definition = {
  name: "flash",
  summary: "Build a program and upload it to a board.",
  description: [
    "Builds the firmware, uploads it to the board and verifies the upload.",
    "With `--monitor`, `--web`, `--mqtt`, `--record` or `--commands`, it then shows the board's readings as `motepack monitor` does. The options about readings and payloads apply only then.",
  ],
  arguments: { "[entry]": ENTRY },
  groups: [
    group(
      "Choosing the board",
      option(
        "-p, --port <port>",
        `Upload through this port: ${PORTS}. The default is the one board on USB.`,
        repeated,
      ),
      baudOption("whichever of 9600 and 115200 an Espruino answers at"),
      ...boardOptions(),
    ),
    group(
      "Options",
      option("-m, --monitor", "Show the board's readings after the upload, until you press Ctrl-C."),
      option(
        "--ram",
        "Run an Espruino program from RAM until the next reset. The program that is saved on the board stays as it is.",
      ),
      nativeOption(),
      schemaOption(`${SKETCH_SCHEMA} Readings are decoded by this file too.`),
    ),
    ...MONITORING,
  ],
  examples: ["flash --monitor", "flash --port sim --monitor --count 5"],
  page: "flashing.md",
  load: () => import("../commands/flash.ts"),
};

const generate: Definition = {
  name: "generate",
  summary: "Write a C header, a LoRaWAN codec or TypeScript types.",
  description: ["Writes the code for a schema's messages, for you to use outside motepack's own builds."],
  arguments: {
    "<target>":
      "`c` writes a header that packs and unpacks the messages in C or C++. `lorawan` writes the JavaScript codec that a LoRaWAN network server runs. `types` writes the type `Messages` for the library.",
  },
  groups: [
    group(
      "Options",
      schemaOption(),
      deviceOption(),
      outOption("the code", "motepack.h"),
      option(
        "--gateway",
        "With the target `c`, write a header for a board that only relays packets. It needs no schema.",
      ),
    ),
  ],
  examples: [
    "generate c --out motepack.h",
    "generate lorawan --out codec.js",
    "generate types --out messages.ts",
  ],
  page: "arduino.md",
  load: () => import("../commands/generate.ts"),
};

const importStruct: Definition = {
  name: "import",
  summary: "Make a schema from a C struct, or from a log of printed values.",
  description: [
    "Reads a struct that a sketch already sends, and prints a schema for the same bytes. The sketch does not change.",
    "Sizes and padding differ between chips, so you must name the board that sends the struct, with `--board` or `--fqbn`.",
    "Given a log or a recording of lines such as `temp:21.5,hum:40`, it drafts a schema with roomy ranges for those values.",
  ],
  arguments: { "<file>": "The sketch or header that declares the struct, or the log." },
  groups: [
    group(
      "Choosing the board",
      boardOption("Lay the struct out as this board does, such as `uno`."),
      fqbnOption(),
    ),
    group(
      "Options",
      option(
        "--struct <name>",
        "Import the struct of this name, such as `Reading`, if the file has several.",
      ),
      new RepeatableOption(
        "-D, --define <name[=text]>",
        "Define a macro that comes from a library or a build flag, such as `SIZE=8`. Repeat the option for more macros.",
      ),
      new RepeatableOption(
        "-U, --undefine <name>",
        "Say that a macro which the file tests is not defined anywhere, such as `DEBUG`. Repeat the option for more macros.",
      ),
      new RepeatableOption(
        "--line <pattern>",
        "In a log, take the values that this pattern names, such as `'T={temp:number}'`.",
      ),
      outOption("the schema", DEFAULT_SCHEMA),
    ),
  ],
  examples: [
    "import node.ino --board uno --out motepack.yaml",
    "import packets.h --board arduino-esp32 --struct Reading",
  ],
  page: "working-sketch.md",
  load: () => import("../commands/import.ts"),
};

const check: Definition = {
  name: "check",
  summary: "Check a schema, and draw each message's bits.",
  description: [
    "Reports any mistake in a schema. If there is none, it draws where each field lies in its message, gives each message's size, and says whether the message fits its radio.",
  ],
  groups: [
    group(
      "Options",
      schemaOption(),
      deviceOption(),
      option("--json", "Print the figures as JSON, in place of the drawing."),
    ),
  ],
  examples: ["check", "check --schema weather.yaml --json"],
  page: "schema.md",
  load: () => import("../commands/check.ts"),
};

export const FIRMWARE_COMMANDS: Definition[] = [init, importStruct, check, build, flash, generate];
