import { failedError, type MotepackError } from "../base/errors.ts";
import { FrameReader } from "../framing/frame-reader.ts";
import { TO_NODE } from "../framing/gateway.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { allMessages, isSealed, type Layout, type Message } from "../schema/layout.ts";
import { signatureIn } from "../schema/signatures.ts";
import type { Outgoing } from "./outgoing.ts";

export interface Delivery {
  /** True if Espruino's console confirmed it. */
  isConfirmed: boolean;
  /** All that the board sent meanwhile, a byte to a character. */
  heard: string;
  /** The part of it that came after the message. */
  answer: string;
}

/** A board's answer to a frame that it does not take, with the fingerprints that it would. */
export const REFUSAL = /motepack: not taken by((?: [\da-f]{1,8})+)\r?\n/;

/** A gateway's answer to a command for a node. */
export const GATEWAY_ANSWER = /motepack: (not )?taken for a node\r?\n/;

/** Espruino confirms an event even when its handler was broken off. */
const BROKEN_OFF = "Execution Interrupted during event processing";

const FLASH_AGAIN = "Flash it again, or give the schema that it was built with: --schema FILE.";

function notTaken({ name }: Message, reason: string, advice: string): MotepackError {
  return failedError(`the board did not take ${name}: ${reason}`, advice);
}

function runsOlder(message: Message, older: Message): MotepackError {
  const [theirs, ours] = [older, message].map(({ fingerprint }) => formatFingerprint(fingerprint));
  return notTaken(message, `it runs the older layout ${theirs}, and the current one is ${ours}`, FLASH_AGAIN);
}

export function passesNothingOn({ message }: Outgoing): MotepackError {
  return notTaken(
    message,
    "it passes no commands on to nodes, or none so long",
    "Call relayCommands in the gateway's code, or motepack_relay_commands in a sketch. If the command is for this board itself, leave out --to.",
  );
}

function refusal(layout: Layout, message: Message, all: readonly number[]): MotepackError {
  const listed = all.filter((fingerprint) => fingerprint !== TO_NODE);
  if (!listed.length)
    return notTaken(
      message,
      "it is a gateway, which takes only commands for its nodes",
      "Name the node: --to 5.",
    );
  if (listed.includes(message.fingerprint))
    return signatureIn(message)
      ? notTaken(
          message,
          "it knows this message, so it may have a different key",
          "Use the key that it was flashed with, and check that its code handles the message.",
        )
      : notTaken(
          message,
          "it knows this message, but its code ignored it",
          "Handle the message in the board's code, and flash again.",
        );
  const known = allMessages(layout).filter(({ fingerprint }) => listed.includes(fingerprint));
  const older = known.find(({ name }) => name === message.name);
  if (older) return runsOlder(message, older);
  if (known.length < listed.length)
    return notTaken(message, "it runs another layout, which motepack.lock does not record", FLASH_AGAIN);
  return notTaken(
    message,
    `it has no handler for this message, only for ${[...new Set(known.map(({ name }) => name))].join(", ")}`,
    "Handle the message in the board's code, and flash again.",
  );
}

function fingerprintsIn(heard: string, layout: Layout): Set<number> {
  const found = new Set<number>();
  if (!isSealed(layout.serial)) return found;
  const events = {
    payload: (_: Uint8Array, fingerprint: number) => found.add(fingerprint),
    foreign: (fingerprint: number) => found.add(fingerprint),
    text() {},
    damaged() {},
  };
  new FrameReader(layout, events, layout.serial).push(Buffer.from(heard, "latin1"));
  // What a gateway relays says nothing of its own layout.
  found.delete(0);
  return found;
}

/** Throws if what a board said shows that it dropped a message. Gives a warning if it shows that it may have. */
function judgeSending(layout: Layout, message: Message, heard: string, answer: string): string | undefined {
  const listed = REFUSAL.exec(answer)?.[1]!.trim().split(" ");
  if (listed)
    throw refusal(
      layout,
      message,
      listed.map((digits) => parseInt(digits, 16)),
    );
  if (answer.includes(BROKEN_OFF))
    throw notTaken(message, "its handler was broken off", "It may have run out of stack or memory.");
  const sent = fingerprintsIn(heard, layout);
  for (const { fingerprint } of layout.messages) sent.delete(fingerprint);
  const older = layout.older.filter(({ fingerprint }) => sent.has(fingerprint));
  const own = older.find(({ name }) => name === message.name);
  if (own) throw runsOlder(message, own);
  if (!sent.size) return undefined;
  const [what, fingerprint] = older[0]
    ? [`${older[0].name} in the older layout`, older[0].fingerprint]
    : ["frames of another layout,", [...sent][0]!];
  return `warning: the board sends ${what} ${formatFingerprint(fingerprint)}, so it does not run the current schema\n  If ${message.name} has changed too since it was flashed, it may be dropped: flash the board again.`;
}

/** Only the gateway can answer, so nothing here says that the node has it. */
function reportHandingOver(outgoing: Outgoing, port: string, { answer }: Delivery): string[] {
  const { message, to } = outgoing;
  const [answered, isRefused] = GATEWAY_ANSWER.exec(answer) ?? [];
  if (isRefused)
    throw failedError(
      `the gateway did not take ${message.name} for node ${to}`,
      "Its code has refused it. Check the address, and that the gateway has room for the command.",
    );
  if (!answered && REFUSAL.test(answer)) throw passesNothingOn(outgoing);
  const lines = [
    answered
      ? `handed ${message.name} to the gateway on ${port}, for node ${to}; whether it reaches the node is not known`
      : `sent ${message.name} for node ${to} to ${port}, but no gateway has confirmed it\n  A gateway drops it unless its code calls relayCommands or motepack_relay_commands, and has room for it.`,
  ];
  if (signatureIn(message) && !message.node)
    lines.push(
      `warning: the address is not signed, so any node with the key would obey a copy of this ${message.name}\n  Give the message a field with role: node, and let each node check it.`,
    );
  return lines;
}

/** What to tell of a message that was written to a port. Throws if the board dropped it. */
export function reportSending(layout: Layout, outgoing: Outgoing, port: string, delivery: Delivery): string {
  const { message, to, rounded } = outgoing;
  const [outcome, warning] =
    to === undefined
      ? [
          `sent ${message.name} to ${port}${delivery.isConfirmed ? ", whose console has taken it" : ""}`,
          judgeSending(layout, message, delivery.heard, delivery.answer),
        ]
      : reportHandingOver(outgoing, port, delivery);
  return [outcome, rounded.length && `  rounded to ${rounded.join(", ")}`, warning]
    .filter(Boolean)
    .join("\n");
}
