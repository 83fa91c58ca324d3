import { plural } from "../../base/errors.ts";
import { printable } from "../../base/escape.ts";
import { LIMITS } from "../../base/limits.ts";
import { shellWord } from "../../io/shell-word.ts";
import { ESPRUINO, someOf } from "../../links/ble/choice.ts";
import { macAddressIn } from "../../links/ble/port-name.ts";
import { wrappingIn } from "../../pipeline/unwrap/steps.ts";
import { alignColumns } from "../../readings/value-text.ts";
import type { InputOptions } from "../inputs.ts";
import { DEFAULT_SCHEMA } from "../options.ts";
import { flagsText, readingFlags } from "../reading-flags.ts";
import type { Identified } from "./models.ts";

type Options = InputOptions & { senders?: string };

const SENDERS_FILE = "senders.yaml";
const MOST_IDS = 3;
const MOST_DRAFTED = 5;
const KEY_WORDS = {
  "no key": "encrypted",
  "wrong key": "encrypted, and fails its key",
  decrypted: "decrypted",
};

const COLUMNS: Record<string, (sender: Identified) => string | undefined> = {
  sender: ({ device }) => device || "(not named)",
  name: ({ entry, name, aliases }) => entry?.name ?? name ?? aliases?.join(" "),
  packets: ({ count }) => String(count),
  ids: ({ ids }) => someOf([...ids], MOST_IDS),
  counter: ({ counters }) => counters && [...new Set(counters)].join(" to "),
  device: ({ entry, auto, guess }) => entry?.model?.name ?? (guess ? `perhaps ${guess}` : auto.join(", ")),
  "": ({ keys }) => {
    const worst = (["wrong key", "no key", "decrypted"] as const).find((state) => keys.has(state));
    return worst && KEY_WORDS[worst];
  },
};

function isKnown({ entry, auto }: Identified): boolean {
  return !!entry?.model || auto.length > 0;
}

function isAdvertiser({ samples }: Identified): boolean {
  return [...samples.values()].some(({ advertised }) => advertised);
}

function table(senders: Identified[]): string[] {
  const columns = Object.entries(COLUMNS).filter(([, cellOf]) => senders.some(cellOf));
  const rows = senders.map((sender) => columns.map(([, cellOf]) => cellOf(sender) ?? ""));
  const titles = columns.map(([title]) => title);
  return alignColumns([titles, ...rows], [titles.indexOf("packets")]);
}

/** A command that reads the same files in the same way. */
function command(name: string, options: Options, flags: string[]): string {
  const reading = flagsText({ ...wrappingIn(options), ...readingFlags(options), senders: undefined });
  const quoted = (words: string[]): string[] => words.map((word) => shellWord(word));
  return printable(
    ["  motepack", name, ...quoted(options.files), reading, ...quoted(flags)].filter(Boolean).join(" "),
  );
}

/** Its line for `--senders`, if it needs one that it lacks. */
function draftOf(sender: Identified, isMixed: boolean): string | undefined {
  const { device, keys, isLorawan, guess, entry } = sender;
  const lacksModel = !entry?.model && !isAdvertiser(sender) && (isLorawan || isMixed);
  const members = [
    lacksModel && (guess ? `device: ${guess}` : `schema: ${DEFAULT_SCHEMA}`),
    keys.has("no key") && (isLorawan ? "appskey: …, nwkskey: …" : "key: …"),
  ].filter(Boolean);
  if (!device || !members.length) return undefined;
  return printable(
    `  ${/^\w[\w:.-]*\w$/.test(device) ? device : JSON.stringify(device)}: { ${members.join(", ")} }`,
  );
}

/** The flags that pick one sender's packets. */
function flagsFor(sender: Identified): string[] {
  const id = [...sender.ids][0]?.split(" ") ?? [];
  if (sender.handle !== undefined && !macAddressIn(sender.device)) return id;
  return isAdvertiser(sender) || sender.handle !== undefined
    ? ["--address", sender.device, ...id]
    : ["--from", sender.device];
}

function advice(senders: Identified[], options: Options): string[] {
  const bare = senders.filter(
    (one) => !isKnown(one) && (one.samples.size || one.isLorawan) && !isAdvertiser(one),
  );
  const isMixed = new Set(bare.map(({ guess }) => guess)).size > 1;
  const drafts = senders.flatMap((sender) => draftOf(sender, isMixed) ?? []);
  const isListed = isMixed || bare.some(({ isLorawan }) => isLorawan);
  const hasBoards = senders.some((one) => !isKnown(one) && one.ids.has(ESPRUINO));
  const needsSchema = !isListed && bare[0] && !bare[0].guess;
  const file = options.senders ?? SENDERS_FILE;
  const listed = options.senders === undefined ? [] : ["--senders", file];
  const decoders = [
    ...(senders.some(({ auto }) => auto.length) ? ["--device", "auto"] : []),
    ...(!isListed && bare[0]?.guess ? ["--device", bare[0].guess] : []),
    ...(hasBoards || needsSchema ? ["--schema", DEFAULT_SCHEMA] : []),
  ];
  const unknown = senders.filter((one) => one.device && !isKnown(one) && (one.samples.size || one.handle));
  const example = unknown[0] ?? senders.find(({ device, samples }) => device && samples.size);
  const lines = example
    ? ["To look at one sender's packets:", command("inspect", options, [...listed, ...flagsFor(example)])]
    : [];
  if (drafts.length) {
    const then = isListed || listed.length ? "" : `, and add --senders ${file}`;
    lines.push(
      printable(`Complete a line in ${file} for each of these that is yours${then}:`),
      ...drafts.slice(0, MOST_DRAFTED),
    );
    if (drafts.length > MOST_DRAFTED) lines.push(`  and ${drafts.length - MOST_DRAFTED} more`);
  }
  if (decoders.length || isListed || senders.some(isKnown))
    return [
      ...lines,
      `To decode them${needsSchema ? ", with a schema, or with --device NAME or --codec FILE in its place" : ""}:`,
      command("decode", options, [...decoders, ...(isListed ? ["--senders", file] : listed)]),
    ];
  if (!example) return ["None of them sends manufacturer data, service data or notifications."];
  const flags = ["--schema", DEFAULT_SCHEMA, ...listed, ...flagsFor(example)];
  return [
    ...lines,
    "No device of the catalogue is among them. To decode one with a schema of your own:",
    command("decode", options, flags),
  ];
}

/** A line for each sender, those that can be decoded first, and then the commands to go on with. */
export function surveyLines(found: Identified[], unlisted: number, options: Options): string[] {
  const senders = found.toSorted((a, b) => Number(isKnown(b)) - Number(isKnown(a)) || b.count - a.count);
  const beyond = `${plural(unlisted, "packet")} came from senders beyond the limit of ${LIMITS.nodes}.`;
  return [...table(senders), ...(unlisted ? [beyond] : []), "", ...advice(senders, options)];
}
