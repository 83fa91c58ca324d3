import { failedError, type MotepackError } from "../../base/errors.ts";
import { shellWord } from "../../io/shell-word.ts";
import type { ArduinoBoard } from "../boards.ts";
import type { ArduinoCli } from "./find-cli.ts";

/** Vendor → the index that lists its cores. Arduino's own need none. */
const INDEXES = new Map([
  ["esp32", "https://espressif.github.io/arduino-esp32/package_esp32_index.json"],
  ["esp8266", "https://arduino.esp8266.com/stable/package_esp8266com_index.json"],
  [
    "rp2040",
    "https://github.com/earlephilhower/arduino-pico/releases/download/global/package_rp2040_index.json",
  ],
  ["adafruit", "https://adafruit.github.io/arduino-board-index/package_adafruit_index.json"],
]);

/** As the user must type it. The IDE's is not on the PATH. */
export function commandOf(cli: ArduinoCli | undefined): string {
  if (!cli?.isInIde) return "arduino-cli";
  return [cli.program, ...cli.flags].map((word) => shellWord(word)).join(" ");
}

function installAdvice(fqbn: string, cli?: ArduinoCli): string {
  const [vendor = "", architecture] = fqbn.split(":");
  const index = INDEXES.get(vendor);
  const command = `${commandOf(cli)} core install ${vendor}:${architecture}`;
  if (index) return `${command} --additional-urls ${index}`;
  if (vendor === "arduino") return command;
  return `${command} --additional-urls URL\n  The board's maker gives the URL, which ends in _index.json.`;
}

export function missingCore(
  fqbn: string,
  cli: ArduinoCli,
  platform: string = process.platform,
): MotepackError {
  const core = fqbn.split(":", 2).join(":");
  const advice = `Install it${cli.isInIde ? " in the IDE's Boards Manager, or" : ""} with: ${installAdvice(fqbn, cli)}`;
  const isQuoted = platform === "win32" && cli.isInIde;
  const hint = isQuoted ? "\n  In PowerShell, put & before the command." : "";
  return failedError(`the core ${core} is not installed`, advice + hint);
}

export function missingCli({ title, fqbn }: ArduinoBoard): MotepackError {
  const advice = [
    `Install the IDE and build again, or install arduino-cli and run: ${installAdvice(fqbn)}`,
    "Or write the header with motepack generate c --out motepack.h, and build as you usually do.",
  ];
  return failedError(
    `${title} needs arduino-cli, which is neither on the PATH nor in an installed Arduino IDE 2`,
    advice.join("\n  "),
  );
}
