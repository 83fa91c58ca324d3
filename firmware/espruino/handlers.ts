import { crc32, unbase64 } from "#natives";

interface Source {
  on(event: string, listener: (data: string) => void): void;
}

/** Takes a frame's body, and passes its payload on if the check bytes are this message's. */
function check(body: string, fingerprint: number, take: (payload: string) => void): void {
  const end = body.length - 4;
  const payload = body.substr(0, end);
  const seal = crc32(payload) ^ fingerprint;
  if (end >= 0 && body.substr(end) === E.toString(seal, seal >> 8, seal >> 16, seal >> 24)) take(payload);
}

export function fromText(run: string): string {
  const text = run.substr(run.lastIndexOf("~") + 1).trim();
  return text.length & 3 ? "" : unbase64(text) || "";
}

export function fromCobs(run: string): string {
  let body = "";
  for (let at = 0, code; at < run.length; at += code) {
    code = run.charCodeAt(at);
    body += run.substr(at + 1, code - 1) + (code < 255 && at + code < run.length ? "\0" : "");
  }
  return body;
}

/** On the console, `motepack send` wraps a frame as an event, which the REPL neither runs nor echoes. */
export function listenToConsole(fingerprint: number, take: (payload: string) => void): void {
  E.on("packet", (event) => event.motepack && check(fromText(event.motepack), fingerprint, take));
}

export function listenToStream(
  fingerprint: number,
  take: (payload: string) => void,
  stream: Source | undefined,
  end: string,
  longest: number,
  decode: (run: string) => string,
): void {
  let held = "";
  if (!stream) return;
  stream.on("data", (data) => {
    const runs = (held + data).split(end);
    held = runs.pop() || "";
    held = held.substr(Math.max(0, held.length - longest));
    runs.forEach((run) => check(decode(run), fingerprint, take));
  });
}
