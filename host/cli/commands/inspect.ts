import { plural, show, usageError } from "../../base/errors.ts";
import { formatInteger, parseInteger } from "../../base/numbers.ts";
import { listChecks, listDevices } from "../../explain/check-findings.ts";
import { comparePackets } from "../../explain/findings.ts";
import { findChecks } from "../../explain/guess/find-check.ts";
import { findDevices } from "../../explain/guess/find-device.ts";
import { inspectPacket } from "../../explain/inspection.ts";
import { deviceLayouts } from "../../io/devices.ts";
import type { Output } from "../../io/output.ts";
import { reportFields } from "../find.ts";
import { inspected, type SurveyOptions } from "../survey/inspected.ts";

interface Options extends SurveyOptions {
  find?: string[];
  number?: string;
  packet?: number;
  radix?: number;
  width?: number;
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
  const collected = await inspected(options, output);
  if (collected.survey) {
    print(collected.survey);
    return Number(collected.hasFailed);
  }
  const packets = collected.packets.map(({ bytes }) => bytes);
  if (packets.length > 1) print([...comparePackets(packets), ""]);
  if (options.find) {
    reportFields(options.find, collected, options, print);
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
  return Number(collected.hasFailed);
}
