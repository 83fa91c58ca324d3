import { InvalidArgumentError, Option } from "commander";
import type { Command } from "commander";

export const DEFAULT_SCHEMA = "motepack.yaml";
export const SIMULATOR = "sim";

export interface SchemaOption {
  schema?: string;
}

export interface ReadingOptions extends SchemaOption {
  format?: "table" | "jsonl" | "csv";
  count?: number;
  fport?: number;
}

export interface MonitorOptions extends ReadingOptions {
  port?: string;
  baud?: number;
  board?: string;
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() ? Number(text) : NaN;
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const top = max < Number.MAX_SAFE_INTEGER ? `to ${max}` : "up";
    throw new InvalidArgumentError(`It must be a whole number from ${min} ${top}.`);
  };
}

export function schemaOption(): Option {
  return new Option("-s, --schema <file>", `the schema (default: ${DEFAULT_SCHEMA})`);
}

export function boardOption(): Option {
  return new Option("-b, --board <name>", "the board: see motepack boards");
}

export function withReadingOptions(command: Command): Command {
  const format = new Option("-f, --format <format>", "default: a table on a terminal, jsonl in a pipe");
  return command
    .addOption(schemaOption())
    .addOption(format.choices(["table", "jsonl", "csv"]))
    .option("-n, --count <n>", "stop after this many readings", wholeNumber(1))
    .option("--fport <n>", "the LoRaWAN port of packets that name none", wholeNumber(0, 255));
}

export function withMonitorOptions(command: Command): Command {
  return withReadingOptions(
    command
      .option(
        "-p, --port <port>",
        `a serial port, or ${SIMULATOR} for the simulator (default: the one on USB)`,
      )
      .option("--baud <n>", "the line's speed (default: the board's, or 9600)", wholeNumber(50, 20_000_000))
      .addOption(boardOption()),
  );
}
