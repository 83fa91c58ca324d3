import type { Arithmetic } from "../../plan/arithmetic.ts";
import { bytesFor, type Message } from "../../schema/layout.ts";
import type { MessageBuffer } from "./buffer.ts";
import { PURE, type Script } from "./script.ts";

// The statements that end a send function.

const BASE64_DIGITS = '"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"';

/** CRC-32 of each four bits. */
const NIBBLE_CRCS = Array.from({ length: 16 }, (_, nibble) => {
  let crc = nibble;
  for (let bit = 0; bit < 4; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function shallowText(
  script: Script,
  { bytes, lead }: MessageBuffer,
  size: number,
  takesStream: boolean,
): string {
  const digits = script.constant(BASE64_DIGITS);
  const padding = (3 - (size % 3)) % 3;
  return `var line = "~";
for (i = ${lead}; i < ${lead + size}; ) work = ${bytes}[i++] << 16, work |= ${bytes}[i++] << 8, work |= ${bytes}[i++], line += ${digits}[work >> 18], line += ${digits}[work >> 12 & 63], line += ${digits}[work >> 6 & 63], line += ${digits}[work & 63];
${padding ? `line = line.substr(0, line.length - ${padding}) + "${"=".repeat(padding)}";` : ""}
${takesStream ? 'if (stream) stream.write(line + "\\n");\nelse ' : ""}print(line);
return true;`;
}

function shallowWrite(data: string, takesStream: boolean): string {
  return `var port = ${takesStream ? "stream || " : ""}global[E.getConsole()];
if (port) port.write(${data});
return !!port;`;
}

/** `work` is where the length of the open block goes. No message here is long enough to fill one. */
function shallowCobs({ bytes, lead }: MessageBuffer, size: number, takesStream: boolean): string {
  return `var line = new Uint8Array(${size + 3}), end = 2;
for (work = 1, i = ${lead}; i < ${lead + size}; i++) line[end] = ${bytes}[i], line[work] = end - work, work = line[end] ? work : end, end++;
line[work] = end - work;
${shallowWrite("line", takesStream)}`;
}

/** A small board has no E.CRC32 or btoa, and may have no stack for a call to a function that does their work. */
function shallowFrame(script: Script, message: Message, buffer: MessageBuffer, takesStream: boolean): string {
  const { bytes, lead } = buffer;
  const size = bytesFor(message.maxBits);
  if (script.framing === "raw") return shallowWrite(buffer.payload(size), takesStream);
  const crcs = script.constant(`${PURE} new Int32Array([${NIBBLE_CRCS.join(", ")}])`);
  const step = `work = work >>> 4 ^ ${crcs}[work & 15]`;
  return `var work = -1, i;
for (i = ${lead}; i < ${lead + size}; i++) work ^= ${bytes}[i], ${step}, ${step};
${buffer.checkWord} = work ^ ${~message.fingerprint};
${script.framing === "text" ? shallowText(script, buffer, size + 4, takesStream) : shallowCobs(buffer, size + 4, takesStream)}`;
}

function written(script: Script, body: string, takesStream: boolean): string {
  if (script.framing === "text" && !takesStream) return `return !print("~" + base64(${body}));`;
  return `return ${script.frameWriter}(${body}${takesStream ? ", stream" : ""});`;
}

export function frameStatements(
  script: Script,
  message: Message,
  buffer: MessageBuffer,
  end: Arithmetic,
  takesStream: boolean,
): string {
  if (script.isShallow || (script.isSmall && message.fixed && script.framing === "text"))
    return shallowFrame(script, message, buffer, takesStream);
  if (script.framing === "raw") return written(script, buffer.payload(end), takesStream);
  const payload = buffer.payload(end);
  const check = (bytes: string): string => `crc32(${bytes}) ^ ${message.fingerprint | 0}`;
  if (message.fixed)
    return `${buffer.checkWord} = ${check(payload)};\n${written(script, buffer.body, takesStream)}`;
  const body = "E.toString(payload, check, check >> 8, check >> 16, check >> 24)";
  return `var payload = ${payload}, check = ${check("payload")};\n${written(script, body, takesStream)}`;
}
