import { makeFrame } from "../../host/framing/frame.ts";

// The numbers are those of docs/wire-format.md.
export const fromNode = (bytes, framing = "text") =>
  Buffer.from(makeFrame(Uint8Array.from(bytes), 0x4d4f5246, framing));
export const toNode = (bytes, framing = "text") =>
  Buffer.from(makeFrame(Uint8Array.from(bytes), 0x45444f4e, framing));
