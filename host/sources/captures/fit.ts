import { MotepackError } from "../../base/errors.ts";
import { Decoder } from "../../codec/decode.ts";
import { bytesToDecode } from "../../codec/partial-byte.ts";
import { unwrapper, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import type { SourceEvents } from "../../pipeline/events.ts";
import { allMessages, NO_MESSAGES, type Layout } from "../../schema/layout.ts";
import { signatureIn } from "../../schema/signatures.ts";
import { missingBitsOf } from "./bit-rows.ts";
import type { Fit } from "./kind.ts";

const BEST_FIRST: readonly Fit[] = ["exact", "padded", "extra", "short", "refused"];

/** A gateway has no key, so it reads signed packets as it would with no schema. */
export function layoutToTry(layout: Layout, { takesAnyLayout }: SourceEvents): Layout {
  return takesAnyLayout && allMessages(layout).some(signatureIn) ? NO_MESSAGES : layout;
}

export function fitFor(layout: Layout, options: Wrapping & { fport?: number }): (packet: Uint8Array) => Fit {
  if (layout.alternatives) {
    const fits = layout.alternatives.map((one) => fitFor(one, options));
    return (packet) => BEST_FIRST[Math.min(...fits.map((fit) => BEST_FIRST.indexOf(fit(packet))))]!;
  }
  const decoder = new Decoder(layout);
  const unwrap = unwrapper(options);
  return (packet) => {
    try {
      const bytes = bytesToDecode(
        layout,
        unwrap({ bytes: packet, missingBits: missingBitsOf(packet), port: options.fport }),
      );
      if (decoder.decode(bytes, options.fport).at(-1)!.extra) return "extra";
      return decoder.consumed < bytes.length ? "padded" : "exact";
    } catch (error) {
      if (error instanceof MotepackError) return error.kind === "short" ? "short" : "refused";
      throw error;
    }
  };
}
