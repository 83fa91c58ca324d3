import { registerOf, type Digest } from "../../schema/digests.ts";

/** A check's value, by the functions of firmware/shared/digests.ts. `call` gives each its bytes. */
export function digestText(digest: Digest, call: (name: string, ...more: number[]) => string): string {
  const kept = (whole: string): string =>
    digest.bits < 32 ? `${whole} & ${2 ** digest.bits - 1}` : `${whole} >>> 0`;
  const started = (name: string, operator: string): string =>
    digest.init ? `(${call(name)} ${operator} ${digest.init})` : call(name);
  switch (digest.kind) {
    case "sum":
      return kept(started("sumOf", "+"));
    case "negsum":
      return kept(`-${started("sumOf", "+")}`);
    case "xor":
      return kept(started("xorOf", "^"));
    case "fletcher8":
      return kept(call("fletcherOf"));
    case "crc": {
      const { poly, init, spare } = registerOf(digest);
      const register = call(digest.reflect ? "crcDown" : "crcUp", poly, init);
      return `(${register} >>> ${spare} ^ ${digest.xorout | 0}) >>> 0`;
    }
  }
}
