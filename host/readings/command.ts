import { usageError } from "../base/errors.ts";
import { messageNamed } from "../codec/encode.ts";
import { parseAddress, type Address } from "../framing/gateway.ts";
import type { Layout, Message } from "../schema/layout.ts";
import { valuesOfAssignments } from "./assignments.ts";

/** A message that somebody wants a running monitor to write to a board. */
export interface Command {
  message: Message;
  values: object;
  /** It may be left out where there is only one. */
  port?: string;
  /** A node behind the gateway on that port. */
  to?: Address;
}

/** What became of a command, in the words that `send` uses. */
export interface Outcome {
  isSent: boolean;
  text: string;
}

/** Where commands are handed in. */
export interface Commands {
  readonly layout: Layout;
  /** Those that can be written to. */
  readonly ports: readonly string[];
  /** Sends the command that `read` gives, and tells the terminal what became of it. `origin` is named there. */
  send(read: () => Command, origin?: string): Promise<Outcome>;
}

/** A list or a group in JSON, whose quotes and spaces are its own. It ends where the next word of a command starts. */
const JSON_START = /^[^\s="']+=[[{]/;
const JSON_END = /[\]}](?=\s+(?:@|--to\b|[a-z_][\w.[\]]*=)|$)/i;
const WORD = /^(?:[^\s"']|"[^"]*"|'[^']*')+/;

/** Parts a line at its spaces. Quotes keep spaces in a word, as in a shell, and nothing is expanded. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (let rest = line.trim(); rest;) {
    const isJson = JSON_START.test(rest);
    const word = isJson ? rest.slice(0, rest.search(JSON_END) + 1) : WORD.exec(rest)?.[0];
    if (isJson && !word)
      throw usageError(
        "a bracket is not closed",
        'If text starts with a bracket, put it in quotes: label="[on".',
      );
    if (!word || /["']/.test(rest.charAt(word.length)))
      throw usageError("a quote is not closed", `Write text as label="it's on".`);
    words.push(isJson ? word : word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    rest = rest.slice(word.length).trimStart();
  }
  return words;
}

/** The one address among those that were given, if any was. */
export function addressOf(given: readonly unknown[]): Address | undefined {
  const [to, second] = given.filter((one) => one !== undefined).map(parseAddress);
  if (second !== undefined)
    throw usageError("a command goes to one node", "Send the command once for each node.");
  return to;
}

/** `lamp on=true`, with `@PORT` and `--to NODE` before or among its words. */
export function commandOfWords(layout: Layout, typed: readonly string[]): Command {
  const all = typed.flatMap((word) =>
    word.startsWith("--to=") ? ["--to", word.slice("--to=".length)] : word,
  );
  const to = addressOf(all.map((word, i) => (word === "--to" ? (all[i + 1] ?? "") : undefined)));
  const words = all.filter((word, i) => word !== "--to" && all[i - 1] !== "--to");
  const [port, second] = words.filter((word) => word.startsWith("@"));
  if (second) throw usageError("a command goes to one port", "Send the command once for each port.");
  const [name = "", ...assignments] = words.filter((word) => word !== port);
  const message = messageNamed(layout, name, "usage");
  return { message, values: valuesOfAssignments(message, assignments), port: port?.slice(1), to };
}
