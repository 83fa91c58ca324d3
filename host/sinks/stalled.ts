import { plural } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Output } from "../io/output.ts";
import type { Sink } from "../pipeline/sink.ts";

/** A live source cannot wait, so what a stalled reader has not taken is kept up to a limit, and the rest is counted. */
export function unlessStalled(sink: Sink, output: Output): Sink {
  let dropped = 0;
  let isDropping = false;
  return {
    ...sink,
    packet:
      sink.packet &&
      ((...given) => (output.backlog > LIMITS.stalledBytes ? undefined : sink.packet!(...given))),
    reading(reading, origin) {
      if (!output.backlog) isDropping = false;
      if (output.backlog <= LIMITS.stalledBytes) return sink.reading?.(reading, origin);
      if (!isDropping)
        output.tell("nothing reads the output, so new readings are dropped from it until it is read again");
      isDropping = true;
      dropped++;
    },
    async close() {
      const isWhole = (await sink.close?.()) ?? true;
      if (dropped)
        output.tell(`the output lacks ${plural(dropped, "reading")}, which came while nothing read it`);
      return isWhole && !dropped;
    },
  };
}
