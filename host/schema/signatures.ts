import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { MotepackError } from "../base/errors.ts";
import { fromHex } from "../base/hex.ts";
import { allFields, allMessages, type Layout, type Message, type SignatureField } from "./layout.ts";

/** Gives the key when it is first needed, or throws. A layout holds only this, so that no output can hold the key. */
export type KeySource = () => Uint8Array;

const BLOCK_BYTES = 64;
export const MAKE_A_KEY = `node -e "console.log(crypto.randomBytes(16).toString('hex'))" > motepack.key`;

/** `find` gives the key's text and where it is from. An error never shows the text. */
export function keySource(
  find: () => { text: string; origin: string } | undefined,
  advice: string,
): KeySource {
  let key: Uint8Array | undefined;
  const read = (): Uint8Array => {
    const found = find();
    if (!found)
      throw new MotepackError("usage", "the schema's packets are signed, and there is no key", advice);
    const bytes = fromHex(found.text.trim());
    if (!bytes?.length)
      throw new MotepackError("usage", `the key in ${found.origin} is not pairs of hex digits`, advice);
    // HMAC does this to a long key, so no board need do it.
    return bytes.length > BLOCK_BYTES ? sha256(bytes) : bytes;
  };
  return () => (key ??= read());
}

export function signatureIn({ fields }: Message): SignatureField | undefined {
  return allFields(fields).find((field) => field.kind === "signature");
}

/** The key of a layout that has signed messages. */
export function keyOf(layout: Layout): Uint8Array | undefined {
  return allMessages(layout).map(signatureIn).find(Boolean)?.key();
}

/** The signature of a payload's bytes up to `at`. */
export function signatureFor(
  { key, from, bytes: length }: SignatureField,
  payload: Uint8Array,
  at: number,
): Uint8Array {
  return hmac(sha256, key(), payload.subarray(from, at)).subarray(0, length);
}

/** It takes as long wherever the signatures differ. */
export function isSigned(field: SignatureField, payload: Uint8Array, at: number): boolean {
  return (
    signatureFor(field, payload, at).reduce(
      (difference, byte, i) => difference | (byte ^ payload[at + i]!),
      0,
    ) === 0
  );
}

/** For code that was generated from these layouts. */
export function keyWarnings(layouts: readonly Layout[], file = "this output"): string[] {
  const isSignedAnywhere = layouts.some((layout) => allMessages(layout).some(signatureIn));
  return isSignedAnywhere
    ? [`warning: ${file} holds the key\n  Keep it as secret as the key, and out of git.`]
    : [];
}
