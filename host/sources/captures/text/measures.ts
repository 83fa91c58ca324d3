import { timeIn } from "../timestamps.ts";

/** What a log says of a packet, as it says it. */
export interface LineFacts {
  time?: string;
  device?: string;
  port?: string;
  counter?: string;
  rssi?: string | number;
  snr?: string;
}

/** The facts that are looked for in a log of no known form. */
export const FACTS = ["time", "device", "port", "rssi", "snr"] as const;
export type Fact = (typeof FACTS)[number];

export const MEASURE =
  /\b(?:(?:rx|last|pkt|packet)_?)?(rssi|snr|f?_?port)(?:_?value)?(?: {0,12}[:=]\s{0,12}| is:? | )(-?\d{1,3}(?:\.\d+)?)(?:\b|(?=dB))(?: ?dBm?\b(?! [\da-f]{1,2}\b))?/gi;
export const SENDER =
  /\b(?:from|sender|src|node)(?: (?:node|address|addr|mac|id))?(?: ?[:=] ?| #?)([\da-f]{2}(?:[:-][\da-f]{2}){5,7}|0x[\da-f]{1,16}|[\da-f]{12,16}|\d{1,5}|(?<=: )\d{6,10}$)\b(?![-.:]\w| ?bytes?\b)/i;
export const SIGNAL = /(?<![\w.])(-\d{2,3}(?:\.\d+)?) ?dBm\b/;
export const DATED = /\b20\d\d[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?/;
export const MODEM_PORT = /\bmac tx (?:un)?cnf +(\d+)/;

/** The facts that a text of no known form names in so many words. */
export function measuresIn(text: string): LineFacts {
  const facts: LineFacts = {};
  for (const [, name, value] of text.matchAll(MEASURE))
    facts[name!.toLowerCase().replace(/^f?_?/, "") as "rssi" | "snr" | "port"] = value;
  const device = SENDER.exec(text)?.[1];
  const port = MODEM_PORT.exec(text)?.[1];
  const rssi = facts.rssi ?? SIGNAL.exec(text)?.[1];
  const time = timeIn(DATED.exec(text)?.[0]);
  if (rssi) facts.rssi = rssi;
  if (time) facts.time = time;
  if (device) facts.device = device;
  if (port) facts.port = port;
  return facts;
}
