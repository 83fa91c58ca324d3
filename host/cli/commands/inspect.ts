import { failedError, plural, show, usageError } from "../../base/errors.ts";
import { formatInteger, parseInteger } from "../../base/numbers.ts";
import { listChecks, listDevices } from "../../explain/check-findings.ts";
import { comparePackets, listGuesses } from "../../explain/findings.ts";
import { findChecks } from "../../explain/guess/find-check.ts";
import { findDevices } from "../../explain/guess/find-device.ts";
import { findValue, SEARCHED_BYTES, type Shown } from "../../explain/guess/find-value.ts";
import { inspectPacket } from "../../explain/inspection.ts";
import { deviceLayouts } from "../../io/devices.ts";
import type { Output } from "../../io/output.ts";
import { collectPackets } from "../../sources/captures/collect.ts";
import { inputsOf, type InputOptions } from "../inputs.ts";

interface Options extends InputOptions {
  find?: string[];
  number?: string;
  packet?: number;
  radix?: number;
  width?: number;
}

function shownValue(text: string): Shown {
  const whole = parseInteger(text);
  if (whole !== undefined) return { value: Number(whole), precision: 1 };
  const decimals = /^[+-]?\d*\.(\d+)$/.exec(text)?.[1];
  if (decimals) return { value: Number(text), precision: 10 ** -decimals.length };
  throw usageError(`${show(text)} is not a number`, "Write it as 21.4, 0xff, 0b101 or 36#zz.");
}

function search(packets: Uint8Array[], texts: string[]): string[] {
  const shown = texts
    .flatMap((text) => text.replaceAll("\u2212", "-").split(/[\s,;]+/))
    .filter(Boolean)
    .map(shownValue);
  if (shown.length !== 1 && shown.length !== packets.length) {
    const problem = `--find has ${plural(shown.length, "value")} for ${plural(packets.length, "packet")}`;
    throw usageError(
      problem,
      "Give one value for each packet, or one for all of them. Write decimals with a point, as in 21.4,21.9.",
    );
  }
  const guesses = findValue(
    packets,
    packets.map((_, i) => shown[i] ?? shown[0]!),
  );
  if (guesses.length) return listGuesses(guesses);
  const advice =
    "Check each value against its packet. The sensor may send another unit than it shows, such as °F.";
  throw failedError(`no field in the first ${SEARCHED_BYTES} bytes gives ${texts.join(", ")}`, advice);
}

export async function run(options: Options, output: Output): Promise<number> {
  const style = { radix: options.radix ?? 10, width: options.width ?? 0 };
  const print = (lines: string[]): void => output.write(`${lines.join("\n")}\n`);
  if (options.number !== undefined) {
    const number = parseInteger(options.number);
    if (number === undefined)
      throw usageError(
        `${show(options.number)} is not a whole number`,
        "Write it as 255, 0xff, 0b101 or 36#zz.",
      );
    print([formatInteger(number, style)]);
    return 0;
  }
  const { packets, hasFailed } = await collectPackets(inputsOf(options, output), options, (text) =>
    output.tell(text),
  );
  if (packets.length > 1) print([...comparePackets(packets), ""]);
  if (options.find) {
    print(search(packets, options.find));
  } else {
    const findings = [
      ...listChecks(findChecks(packets)),
      ...listDevices(findDevices(packets, deviceLayouts())),
    ];
    const chosen = options.packet ?? 1;
    const packet = packets[chosen - 1];
    if (!packet) throw usageError(`there is no packet ${chosen}`, `Give --packet 1 to ${packets.length}.`);
    print([
      ...(packets.length > 1 ? findings : []),
      `packet ${chosen}, ${plural(packet.length, "byte")}${packets.length > 1 ? " (--packet N shows another)" : ""}`,
      "",
      ...inspectPacket(packet, style),
      ...(packets.length > 1 || !findings.length ? [] : ["", ...findings.slice(0, -1)]),
    ]);
  }
  return Number(hasFailed);
}
