import type { Grid } from "../schema/layout.ts";
import { laneCodes, overwrite } from "./bits.ts";

export function timeCodeIn(payload: Uint8Array, { parts }: Grid, bigEndian: boolean): number {
  return laneCodes(payload, parts, bigEndian).reduce((sum, code, i) => sum + code * 2 ** parts[i]!.shift, 0);
}

export function putTimeCode(payload: Uint8Array, { parts }: Grid, code: number, bigEndian: boolean): void {
  for (const part of parts) overwrite(payload, part, Math.floor(code / 2 ** part.shift), bigEndian);
}

/** The code of the reading after this one. Undefined past the end of a time's range. */
export function nextOnGrid({ step, highest, wraps }: Grid, code: number): number | undefined {
  if (code <= highest - step) return code + step;
  return wraps ? code - (highest + 1 - step) : undefined;
}

export function isNear({ step, highest, wraps }: Grid, code: number, due: number): boolean {
  const distance = Math.abs(code - due);
  return 2 * (wraps ? Math.min(distance, highest + 1 - distance) : distance) <= step;
}
