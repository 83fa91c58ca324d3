import { withParity } from "../framing/parity.ts";

/** Fewer different bytes than this could all have the same parity by chance. */
const FEWEST_VALUES = 12;

/** What to say of a line on which these bytes came, if they all have the same parity. */
export function hintOnParity(bytes: ReadonlySet<number>): string | undefined {
  if (bytes.size < FEWEST_VALUES) return undefined;
  const mode = ["7E1", "7O1"].find((one) => [...bytes].every((byte) => withParity(byte, one) === byte));
  return mode && `every byte seems to have a parity bit\n  Try --mode ${mode}.`;
}
