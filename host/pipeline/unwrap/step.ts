import type { Packet } from "../../codec/reading.ts";

/** Undoes one thing that a radio has done to a payload. */
export interface Step<Setting> {
  /** Its setting in a recording's session, if that is one. */
  settingIn(value: unknown): Setting | undefined;
  /** Throws a MotepackError for a packet that it cannot take. */
  with(setting: Setting): (packet: Packet) => Packet;
  /** How many bytes it takes off the start, where that is fixed. */
  headerBytes?(setting: Setting): number;
}

export function wholeBytes({ bytes, missingBits }: Packet): number {
  return bytes.length - (missingBits ? 1 : 0);
}
