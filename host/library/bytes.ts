export type Bytes = Uint8Array | DataView | ArrayBuffer;

/** A view of the bytes, if these are bytes. It goes by their tag, since a frame or a sandbox has its own classes. */
export function viewOf(given: unknown): Uint8Array | undefined {
  const tag = (given as Bytes | undefined)?.[Symbol.toStringTag];
  if (tag === "ArrayBuffer") return new Uint8Array(given as ArrayBuffer);
  if (tag !== "Uint8Array" && tag !== "DataView") return undefined;
  const { buffer, byteOffset, byteLength } = given as DataView;
  return new Uint8Array(buffer, byteOffset, byteLength);
}
