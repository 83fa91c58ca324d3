import { dirname, resolve } from "node:path";
import { isMap, isScalar, LineCounter, parseDocument, type Node } from "yaml";
import { MotepackError, suggest, usageError } from "../base/errors.ts";
import { fromHex } from "../base/hex.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../base/text-encoding.ts";
import { readWhole } from "../io/files.ts";
import { spellingOf, type SenderEntry } from "./sender-list.ts";
import type { ModelLoader } from "./load-models.ts";

const DECODERS = ["device", "schema", "codec"] as const;
const MEMBERS = ["name", ...DECODERS, "key", "appskey", "nwkskey"];
const EXAMPLE = "Write a line for each sender, such as a4:c1:38:8d:18:b2: { name: kitchen }.";
const KEY_BYTES = 16;

/** A slip can put a key anywhere in the file, so no error shows anything that could be one. */
function withoutKeys(text: string): string {
  return text.replace(/(?:[\da-f]{2}[ :,-]?){10,}/gi, "…");
}

async function entryOf(
  sender: string,
  members: Map<string, string>,
  folder: string,
  load: ModelLoader,
): Promise<SenderEntry> {
  const keyIn = (member: string): Uint8Array | undefined => {
    const key = members.has(member) ? fromHex(members.get(member)!.replace(/0x|[\s:,-]/gi, "")) : undefined;
    if (members.has(member) && key?.length !== KEY_BYTES)
      throw usageError(
        `its ${member} is not 32 hex digits`,
        "Copy the whole key. MiBeacon's older keys of 24 digits cannot be used.",
      );
    return key;
  };
  const [key, appskey, nwkskey, name] = [
    keyIn("key"),
    keyIn("appskey"),
    keyIn("nwkskey"),
    members.get("name"),
  ];
  if (!appskey !== !nwkskey)
    throw usageError("appskey and nwkskey come as a pair", "Give both of the session's keys.");
  if (name && sender.includes("*"))
    throw usageError(
      "a name cannot stand for several senders",
      "Give each its own line, or leave the name out.",
    );
  const [kind, other] = DECODERS.filter((member) => members.has(member));
  if (other) throw usageError(`it has both a ${kind} and a ${other}`, "Keep one.");
  const given = kind && members.get(kind)!;
  const model = kind && (await load[kind](kind === "device" ? given! : resolve(folder, given!)));
  return { sender, name, model, key, session: appskey && nwkskey && { appskey, nwkskey } };
}

/** Reads the file of `--senders`. All of it is text, so that an address such as 26011e10 is no number. */
export async function readSenders(file: string, load: ModelLoader): Promise<SenderEntry[]> {
  const lineCounter = new LineCounter();
  const text = decodeText(readWhole(file, LIMITS.sendersBytes, "a list of senders"));
  const { contents, errors } = parseDocument(text, { schema: "failsafe", lineCounter, uniqueKeys: false });
  const at = (offset = 0): string => `${file}:${lineCounter.linePos(offset).line}`;
  const refuse = (node: unknown, problem: string, advice = EXAMPLE): never => {
    throw usageError(withoutKeys(`${at((node as Node | null)?.range?.[0])} ${problem}`), withoutKeys(advice));
  };
  if (errors[0])
    throw usageError(
      `${at(errors[0].pos[0])} this is not valid YAML`,
      `${EXAMPLE} A sender that starts with * needs quotes.`,
    );
  const textOf = (node: unknown, near: unknown): string =>
    (isScalar(node) && String(node.value)) || refuse(near, "a word is lacking here");
  if (!isMap(contents)) return refuse(contents, "this is no list of senders");
  if (contents.items.length > LIMITS.nodes)
    refuse(
      contents,
      `the list is over the limit of ${LIMITS.nodes} senders`,
      "Use * for the senders that are alike.",
    );
  const [entries, taken] = [[] as SenderEntry[], new Set<string>()];
  for (const { key: node, value } of contents.items) {
    const members = new Map<string, string>();
    if (!isMap(value) && !(isScalar(value) && !value.value))
      refuse(node, "a sender's members go between braces");
    for (const pair of isMap(value) ? value.items : []) {
      const member = textOf(pair.key, node);
      if (!MEMBERS.includes(member) || members.has(member))
        refuse(pair.key, `${member} is no member of a sender, or stands twice`, suggest(member, MEMBERS));
      members.set(member, textOf(pair.value, pair.key));
    }
    const entry = await entryOf(textOf(node, node), members, dirname(file), load).catch((error: unknown) =>
      error instanceof MotepackError ? refuse(node, error.problem, error.advice) : Promise.reject(error),
    );
    for (const word of [`the sender ${spellingOf(entry.sender)}`, entry.name && `the name ${entry.name}`]) {
      if (word && taken.has(word))
        refuse(node, `${word} stands twice`, "Give each sender one line, and a name of its own.");
      if (word) taken.add(word);
    }
    entries.push(entry);
  }
  return entries;
}
