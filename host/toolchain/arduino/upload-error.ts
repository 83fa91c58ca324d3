import { failedError, type MotepackError } from "../../base/errors.ts";
import { openingError } from "../../links/serial-port.ts";

/** What avrdude says when no bootloader answers. */
export const SILENT = /not in sync|not responding|timeout|timed out/gi;

/** What esptool, bossac, avrdude and OpenOCD say once they have checked the flash. */
export const VERIFIED = /Hash of data verified|Verify successful|bytes of flash verified|\*\* Verified OK/;

/** What the advice on an upload depends on. */
export interface UploadTarget {
  title: string;
  isAvr: boolean;
  isOwnUsb: boolean;
  /** Where the user chose it, such as `--board`. */
  namedBy: string;
}

export function uploadOutcome(isVerified: boolean): string {
  return isVerified
    ? "uploaded and verified"
    : "uploaded; this board's uploader reported no check of what it wrote";
}

const DOUBLE_RESET =
  "Press the board's reset button twice, quickly, and flash again. Its port may then differ.";

/** Each uploader has its own words, and its boards their own cure: [its words, the problem, the advice]. */
function faultsOf(
  { title, isAvr, isOwnUsb, namedBy }: UploadTarget,
  port: string,
): [RegExp, string, string][] {
  const silence = `no bootloader answers on ${port}`;
  const faults: [RegExp, string, string][] = [
    [
      /expected signature|This chip is \S+ not/i,
      `the chip on ${port} is not that of ${title}`,
      `Nothing was written. Check ${namedBy}.`,
    ],
    [
      /verification (error|mismatch)|MD5 of file does not match|Verify failed/i,
      "the upload failed its check",
      "Check the cable and the power, and flash again.",
    ],
    [
      /Failed to connect to (ESP|Espressif)/,
      silence,
      "Hold the BOOT button (FLASH on an ESP8266), tap EN or RST, let go, and flash again.",
    ],
    [/No drive to deploy/, silence, "Hold BOOTSEL while you plug the board in, and flash again."],
    [/No device found on/, silence, DOUBLE_RESET],
  ];
  if (isOwnUsb) return [...faults, [SILENT, silence, DOUBLE_RESET]];
  if (!isAvr) return faults;
  return [
    ...faults,
    [SILENT, silence, `Check --port and ${namedBy}, and that nothing is wired to pins 0 and 1.`],
  ];
}

export function uploadError(text: string, board: UploadTarget, port: string): MotepackError {
  // esptool guesses at the cause on one line, and gives the system's words on the next.
  const unopened = /(?:can't|cannot|could not) (?:open|exclusively lock) (?:device|port).*/i.exec(text)?.[0];
  if (unopened) return openingError(port, unopened);
  const [, problem, advice] = faultsOf(board, port).find(([pattern]) => text.match(pattern)) ?? [];
  const lastLines = text
    .trim()
    .split(/[\r\n]+/)
    .slice(-8);
  return failedError(problem ?? `the upload failed:\n${lastLines.join("\n")}`, advice);
}
