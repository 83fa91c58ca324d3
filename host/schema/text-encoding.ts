/** UTF-16 by its byte-order mark, or by the zero in every other byte of mostly ASCII text. */
export function detectUtf16(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const sample = head.subarray(0, 512);
  for (const [encoding, low] of [
    ["utf-16le", 0],
    ["utf-16be", 1],
  ] as const) {
    const marked = sample[low] === 0xff && sample[1 - low] === 0xfe;
    const units = (sample.length >> 1) - Number(marked);
    let ascii = 0;
    let control = 0;
    for (let i = 0; i + 1 < sample.length; i += 2) {
      const unit = (sample[i + low] ?? 0) | ((sample[i + 1 - low] ?? 0) << 8);
      if (unit < 9) control++;
      else if (unit < 127) ascii++;
    }
    // Boot noise can start with the bytes of a mark, so a mark alone is not enough.
    if (control === 0 && (marked ? ascii >= units / 2 : units >= 4 && ascii >= units * 0.9)) return encoding;
  }
  return undefined;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8, or where the bytes are not that, the code page that Windows programs save in. */
export function decodeEightBit(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A whole file's text, however an editor or a shell saved it. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeEightBit(bytes);
}
