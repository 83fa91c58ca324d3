import type { Stream } from "./frames.ts";

interface Facts {
  device?: number | string | ArrayLike<number>;
  rssi?: number;
  snr?: number;
}

/** Hundredths in two bytes. What is missing or does not fit is sent as not known. */
function signalBytes(decibels: unknown): number[] {
  const code = typeof decibels === "number" && Math.abs(decibels) < 327 ? Math.round(100 * decibels) : 0x8000;
  return [code, code >> 8];
}

/** A packet behind its sender's address and its signal. A number goes as text, which takes the least code. */
export function behindFacts(packet: unknown, facts: Facts = {}): Uint8Array {
  const { device } = facts;
  const isBinary = typeof device === "object" && device !== null;
  const text = isBinary ? device : device || device === 0 ? "" + device : "";
  const address = E.toString(text).substr(0, 127);
  const first = address.length + (isBinary ? 128 : 0);
  return E.toUint8Array(first, address, signalBytes(facts.rssi), signalBytes(facts.snr), packet);
}

/** Gives a command and its address to the handler, and tells the computer whether that has taken it. */
export function nodeTaker(
  handler: (packet: Uint8Array, device: number | string) => unknown,
  stream?: Stream,
): (payload: string) => boolean {
  return (payload) => {
    const end = payload.charCodeAt(0) - 127;
    const pairs: string[] = [];
    for (let i = 1; i < end; i++) pairs.push((256 + payload.charCodeAt(i)).toString(16).substr(1));
    const device = end > 5 ? pairs.join(":") : parseInt(pairs.join(""), 16);
    const isTaken = end > 1 && handler(E.toUint8Array(payload.substr(end)), device) !== false;
    const answer = "motepack: " + (isTaken ? "" : "not ") + "taken for a node";
    if (stream) stream.write(answer + "\n");
    else print(answer);
    return true;
  };
}
