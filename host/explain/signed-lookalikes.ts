import { plural } from "../base/errors.ts";
import { adviceOnRetiring } from "../codec/older-layouts.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import {
  allMessages,
  bytesFor,
  differInConstants,
  type Layout,
  type Message,
  type SignatureByte,
} from "../schema/layout.ts";
import { endOf } from "../schema/measure.ts";
import { signatureIn } from "../schema/signatures.ts";

// A signature covers a run of bytes and nothing else: no port, no fingerprint, and no byte outside the run.
// So it holds for any message whose run could be the same, and a longer one can be cut to fit.

interface SignedRun {
  message: Message;
  from: number;
  fewestBytes: number;
  mostBytes: number;
  /** The constants in the run, counted from its start. */
  signature: SignatureByte[];
}

function signedRunOf(message: Message): SignedRun[] {
  const field = signatureIn(message);
  if (!field) return [];
  const { from } = field;
  const before = message.fields.slice(0, message.fields.indexOf(field));
  const fewestBytes = bytesFor(endOf(before, 0, "min")) - from;
  const mostBytes = bytesFor(endOf(before, 0, "max")) - from;
  const signature = message.signature
    .map((byte) => ({ ...byte, index: byte.index - from }))
    .filter(({ index }) => index >= 0 && index < fewestBytes);
  return [{ message, from, fewestBytes, mostBytes, signature }];
}

function couldBeEqual(a: SignedRun, b: SignedRun): boolean {
  return a.fewestBytes <= b.mostBytes && b.fewestBytes <= a.mostBytes && !differInConstants(a, b);
}

function adviceFor(run: SignedRun, lookalike: SignedRun): string {
  if (lookalike.message.isOlder)
    return `${run.message.hasAutoId ? "" : "Add id: auto to the message. "}${adviceOnRetiring(lookalike.message)}`;
  const from = run.from || lookalike.from ? ", and remove from so that the signature covers it" : "";
  return `A port or a frame's fingerprint is not signed. Give each message an id of its own, such as id: auto${from}.`;
}

/** For each signed message that another's packet could pass for, with no need of the key. */
export function signedLookalikeWarnings(layout: Layout): string[] {
  const runs = allMessages(layout).flatMap(signedRunOf);
  return runs.flatMap((run, i) => {
    if (run.message.isOlder) return [];
    const [lookalike, ...others] = runs.slice(i + 1).filter((other) => couldBeEqual(run, other));
    if (!lookalike) return [];
    const { name, isOlder, fingerprint } = lookalike.message;
    const named = isOlder ? `the older layout ${formatFingerprint(fingerprint)} of ${name}` : name;
    const more = others.length ? ` (and ${plural(others.length, "other")})` : "";
    return `${run.message.where} warning: signed packets of ${run.message.name} and ${named}${more} could pass for each other, with no need of the key\n  ${adviceFor(run, lookalike)}`;
  });
}
