import { InvalidArgumentError } from "commander";
import { fromHex } from "../base/hex.ts";
import { parseInteger } from "../base/numbers.ts";
import { MODE } from "../framing/parity.ts";
import { addressIn } from "../links/ble/port-name.ts";

// Each of these turns the text that was typed after an option into its value, or refuses it.

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(parseInteger(text));
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const top = max < Number.MAX_SAFE_INTEGER ? `to ${max}` : "up";
    throw new InvalidArgumentError(`It must be a whole number from ${min} ${top}.`);
  };
}

export function hexBytes(text: string): string {
  const digits = text.replace(/\b0x|[\s:,]/gi, "").toLowerCase();
  if (fromHex(digits)?.length) return digits;
  throw new InvalidArgumentError("It must be whole bytes in hex, such as ff or a55a.");
}

export function hexDigits(text: string): string {
  const digits = text.replace(/\b0x|[\s:,]/gi, "").toLowerCase();
  if (/^[\da-f]+$/.test(digits)) return digits;
  throw new InvalidArgumentError("It must be hex, such as 2dd4. Each digit is four bits.");
}

/** Two Modbus answers of one size cannot be told apart, so requests in turn could give a field another's number. */
export function onlyRequest(text: string, earlier: string | undefined): string {
  if (earlier === undefined) return hexBytes(text);
  throw new InvalidArgumentError(
    "A monitor sends only one request, so give --poll once. On Modbus, ask for one run of registers that has all the values.",
  );
}

function secondsIn(text: string): number {
  const [, number, unit = "s"] = /^(\d*\.?\d+) ?(ms|s|min|h|d)?$/.exec(text) ?? [];
  return Number(number) * { ms: 0.001, s: 1, min: 60, h: 3600, d: 86_400 }[unit]!;
}

export function expiry(text: string): number {
  if (text === "never") return Infinity;
  const seconds = secondsIn(text);
  if (seconds >= 1 && seconds <= 365 * 86_400) return seconds;
  throw new InvalidArgumentError("It must be from 1s to 365d, such as 90, 10min or 2h, or never.");
}

export function interval(text: string): number {
  const seconds = secondsIn(text);
  if (seconds >= 0.01 && seconds <= 86_400) return seconds;
  throw new InvalidArgumentError("It must be from 10ms to 24h, such as 5, 0.5, 200ms or 2min.");
}

export function serialMode(text: string): string {
  if (MODE.test(text.toUpperCase())) return text.toUpperCase();
  throw new InvalidArgumentError(
    "It must be 5 to 8 data bits, N, E or O for the parity, and 1 or 2 stop bits, such as 7E1.",
  );
}

export function durableName(text: string): string {
  if (/^\w[\w.-]{0,39}$/.test(text)) return text;
  throw new InvalidArgumentError("It must be up to 40 letters, digits, dots or dashes, such as barn.");
}

export function encodingName(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw new InvalidArgumentError(
      "It must be a code page such as windows-1250, shift_jis, gbk or utf-16le.",
    );
  }
}

export function bluetoothAddress(text: string): string {
  const address = addressIn(text);
  if (address) return address;
  throw new InvalidArgumentError(
    "It must be six bytes, such as c0:ff:ee:12:34:56, or the UUID that macOS gives.",
  );
}
