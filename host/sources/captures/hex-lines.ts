import { fromHex } from "../../codec/hex.ts";
import { decoding, lines, TOO_LONG } from "../text-input.ts";
import type { CaptureKind } from "./kind.ts";

export const hexLines: CaptureKind = {
  name: "hex",
  about: "a packet on each line, in hex",
  recognises: () => true,
  open: ({ head, file, events }) =>
    decoding(
      head.bytes,
      lines({
        line(text, number) {
          const bytes = fromHex(text.replace(/0x|[\s,:]/g, ""));
          if (!bytes) events.damaged(`${file}:${number} this is not hex`);
          else if (bytes.length) events.packet({ bytes, where: () => `${file}:${number}` });
        },
        tooLong: (number) => events.damaged(`${file}:${number} the line ${TOO_LONG}`),
      }),
    ),
};
