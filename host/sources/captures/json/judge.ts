import { fromHex, toHex } from "../../../base/hex.ts";
import { missingBitsOf } from "../bit-rows.ts";
import { factsOf } from "../facts.ts";
import type { Fit } from "../kind.ts";
import { looksLikeLoRaWan, reasonAgainstFrame } from "../lorawan.ts";
import { fromBase64, type Spelled } from "../text/literals.ts";
import type { Candidate, Found, Unread, Uplink } from "./found.ts";

export const UNREAD: Record<Unread, { what: string; advice: string }> = {
  encrypted: {
    what: "encrypted LoRaWAN frame",
    advice: "Give each sender's appskey and nwkskey with --senders FILE. motepack inspect lists the senders.",
  },
  undecrypted: {
    what: "encrypted payload",
    advice:
      "Only a whole frame can be decrypted. Save the uplinks from the application server, which has the key.",
  },
  join: { what: "LoRaWAN join", advice: "They hold no readings." },
  bad: { what: "bad frame", advice: "The receiver reports that their CRC failed." },
  downlink: { what: "downlink", advice: "They were sent to a device, so they are not readings." },
  doubtful: {
    what: "doubtful payload",
    advice:
      "They may be words, numbers or settings. If they are packets, name the member payload_hex or payload_base64.",
  },
  overlong: {
    what: "overlong payload",
    advice:
      "More bytes follow the message. --skip N drops a header, and decode --input json reads them as they are.",
  },
};

const MOST_REMEMBERED = 1024;
const WORD = /^(?:[A-Z]?[a-z_ /-]+\d{0,4}|[A-Z_ /-]+\d{0,4})$/;
const NUMBER = /^-?(?:0|[1-9]\d{0,10})(?:\.\d+)?$/;

/** True for text that is unlikely to be anything but bytes. */
function spellsBytes(text: string): boolean {
  if (NUMBER.test(text)) return false;
  if (/^(?:0x)?[\da-f]+$/i.test(text)) return /\d/.test(text) || text.length >= 6;
  if (/^[[(]?(?:(?:0x)?[\da-f]{1,3}[ ,:-]+)+(?:0x)?[\da-f]{1,3} ?[\])]?$|^b['"]|^<Buffer |\\x/i.test(text))
    return !/^\d{1,2}:\d\d(?::\d\d)?$/.test(text);
  return !!fromBase64(text) && !WORD.test(text) && (/[\d+/=]/.test(text) || text.length >= 16);
}

function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  if (map.size === MOST_REMEMBERED && !map.has(key)) map.delete(map.keys().next().value!);
  map.set(key, value);
}

/** Decides which candidates are packets, by what their whole file or topic has shown. */
export class Judge {
  /** For each shape of object and length of text: true once it has held bytes, else the words that it has held. */
  private readonly members = new Map<string, true | Set<string>>();
  /** For each length of a gateway's packets, how many more were plain than looked like LoRaWAN. */
  private readonly plainLead = new Map<string, number>();
  private readonly events = new Map<string, string>();
  private lastGuess: { shape: string; device: unknown; hex: string } | undefined;

  /** With `isTrusting`, the user has said that the payloads are packets. */
  constructor(
    private readonly fit: (bytes: Uint8Array) => Fit,
    private readonly isTrusting = false,
    private readonly takesFrames = false,
  ) {}

  learn(found: Found): void {
    if (typeof found === "string") return;
    const { payload, guess, isOffTheAir } = found;
    if (isOffTheAir && payload.kind === "bytes" && typeof payload.bytes !== "string") {
      const key = String(payload.bytes.length);
      remember(
        this.plainLead,
        key,
        (this.plainLead.get(key) ?? 0) + (looksLikeLoRaWan(payload.bytes) ? -1 : 1),
      );
    }
    if (!guess || payload.kind !== "text") return;
    const { text } = payload;
    const key = `${guess.shape} ${text.length}`;
    const words = this.members.get(key) ?? new Set<string>();
    if (words === true) return;
    // Short base64 is often letters alone, but then it keeps changing.
    if (!WORD.test(text) && !NUMBER.test(text) && fromBase64(text)) words.add(text);
    remember(this.members, key, spellsBytes(text) || words.size > 2 || words);
  }

  /** False for a text that may as well be a word or a number. */
  believes({ payload, guess }: Candidate): boolean {
    if (!guess || payload.kind !== "text") return true;
    if (/hex|b(?:ase)?64|frm|payload(?:raw|data)/.test(guess.name)) return true;
    return this.members.get(`${guess.shape} ${payload.text.length}`) === true || spellsBytes(payload.text);
  }

  /** Undefined for an uplink that another event has given already. */
  decide(found: Found, fromText: (text: string) => Spelled): Uplink | Unread | undefined {
    if (typeof found === "string") return found;
    if (!this.believes(found)) return "doubtful";
    const { time, meta, port, aliases, guess, isOffTheAir } = found;
    const bytes = this.bytesOf(found, fromText);
    if (typeof bytes !== "string") {
      const isLikelyFrame =
        isOffTheAir && looksLikeLoRaWan(bytes) && (this.plainLead.get(String(bytes.length)) ?? 0) <= 0;
      if (found.isLorawanFrame || isLikelyFrame) return this.frameOf(found, bytes);
      if ((guess || isOffTheAir) && !this.isTrusting && this.fit(bytes) === "extra") return "overlong";
      if (this.isRepeat(found, bytes)) return undefined;
    }
    return { bytes, missingBits: missingBitsOf(bytes), time, meta, port, aliases };
  }

  /** A frame names its own sender, whatever its topic says. */
  private frameOf(found: Candidate, bytes: Uint8Array): Uplink | Unread | undefined {
    const reason = reasonAgainstFrame(bytes, this.takesFrames);
    if (reason || this.isRepeat(found, bytes)) return reason;
    const { time, meta: { rssi, snr } = {} } = found;
    return { bytes, time, meta: factsOf(undefined, { rssi, snr }).meta, isLorawanFrame: true };
  }

  private bytesOf({ payload, guess }: Candidate, fromText: (text: string) => Spelled): Spelled {
    switch (payload.kind) {
      case "bytes":
        return payload.bytes;
      case "text": {
        const named = /64|frm/.test(guess!.name) && !fromHex(payload.text) && fromBase64(payload.text);
        return named || (guess!.name.includes("hex") && fromHex(payload.text)) || fromText(payload.text);
      }
      case "hexOrBase64": {
        const ways = [fromHex(payload.text), fromBase64(payload.text)].filter((way) => !!way);
        const isWhole = (bytes: Uint8Array): boolean => ["exact", "padded"].includes(this.fit(bytes));
        return ways.find(isWhole) ?? ways[0] ?? "the payload is neither hex nor base64";
      }
    }
  }

  /** A program's log may print one packet at each stage of its work, in an object of another shape. */
  private isEcho(shape: string, device: unknown, hex: string): boolean {
    const last = this.lastGuess;
    if (last?.hex === hex && last.shape !== shape && (!device || !last.device || device === last.device))
      return true;
    this.lastGuess = { shape, device, hex };
    return false;
  }

  private isRepeat({ event, meta, guess, isLorawanFrame }: Candidate, bytes: Uint8Array): boolean {
    if (guess) return this.isEcho(guess.shape, meta?.["device"], toHex(bytes));
    if (!event || (meta?.["counter"] === undefined && !isLorawanFrame)) return false;
    const key = `${meta?.["device"]} ${meta?.["counter"]} ${toHex(bytes)}`;
    const first = this.events.get(key);
    if (first === undefined) remember(this.events, key, event);
    return first !== undefined && first !== event;
  }
}
