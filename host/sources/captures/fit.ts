import { MotepackError } from "../../base/errors.ts";
import { Decoder } from "../../codec/decode.ts";
import { payloadFinder, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import type { Layout } from "../../schema/layout.ts";
import type { Fit } from "./kind.ts";

export function fitFor(layout: Layout, options: Wrapping & { fport?: number }): (packet: Uint8Array) => Fit {
  const decoder = new Decoder(layout);
  const payloadIn = payloadFinder(options);
  return (packet) => {
    const bytes = payloadIn(packet);
    try {
      if (decoder.decode(bytes, options.fport).at(-1)!.extra) return "extra";
      return decoder.consumed < bytes.length ? "padded" : "exact";
    } catch (error) {
      if (error instanceof MotepackError) return error.kind === "short" ? "short" : "refused";
      throw error;
    }
  };
}
