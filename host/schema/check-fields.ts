import { show, suggest } from "../base/errors.ts";
import { CRC_ALIASES, NAMED_CRCS, SUMS, type Digest } from "./digests.ts";
import { parseIntegerType, wordFor, type Draft } from "./integer-fields.ts";
import type { CheckField, SignatureField } from "./layout.ts";

export const HMAC = "hmac-sha256";

function digestFor({ base, spec, place }: Draft, bits: number): Digest {
  const check = spec.check!;
  const at = place.at("check");
  if (typeof check === "object") {
    const { poly, init = 0, reflect = false, xorout = 0 } = check;
    if (!poly || Math.max(poly, init, xorout) >= 2 ** bits)
      throw at.valueError(
        `the CRC of ${base.label} does not fit its ${bits} bits`,
        "Give poly without its top bit, as in 0x31 for x⁸ + x⁵ + x⁴ + 1.",
      );
    return { kind: "crc", bits, poly, init, reflect, xorout };
  }
  const name = check.toLowerCase().replace(/^crc-/, "crc").replace(/[/_]/g, "-");
  const sum = SUMS.find((kind) => kind === name);
  if (sum) return { kind: sum, bits: sum === "fletcher8" ? 16 : bits };
  const crc = NAMED_CRCS.get(CRC_ALIASES.get(name) ?? name);
  if (crc) return crc;
  const advice = `${suggest(name, [...SUMS, HMAC, ...NAMED_CRCS.keys()])} Any other CRC is { poly, init, reflect, xorout }.`;
  throw at.valueError(`there is no check ${show(check)}`, advice);
}

function withInit({ base, spec: { init }, place }: Draft, digest: Digest): Digest {
  if (init === undefined) return digest;
  const at = place.at("init");
  if (digest.kind === "crc" || digest.kind === "fletcher8")
    throw at.error(
      `the check of ${base.label} is not sum, negsum or xor, so it takes no init beside it`,
      digest.kind === "crc" ? "Write the CRC as check: { poly, init, reflect, xorout }." : "Remove init.",
    );
  if (init < 2 ** digest.bits) return { ...digest, init };
  throw at.valueError(
    `init: ${init} does not fit ${base.label}'s ${digest.bits} bits`,
    "Lower it, or use a wider type.",
  );
}

export function checkField(draft: Draft): CheckField {
  const { base, spec, place } = draft;
  const type = parseIntegerType(spec.type);
  if (type?.sign !== "unsigned" || type.bits > 32)
    throw place.error(
      `${base.label} is a check, so it needs an unsigned type of at most 32 bits`,
      "Add one such as type: u16.",
    );
  const digest = digestFor(draft, type.bits);
  if (digest.bits !== type.bits)
    throw place
      .at("type")
      .valueError(`the check of ${base.label} has ${digest.bits} bits`, `Use type: u${digest.bits}.`);
  return {
    ...base,
    kind: "check",
    reported: false,
    aligned: true,
    word: wordFor(draft, type.bits),
    digest: withInit(draft, digest),
    from: spec.from ?? 0,
  };
}

export function signatureField({ base, spec, place }: Draft, key: () => Uint8Array): SignatureField {
  const { type, length, from = 0 } = spec;
  if (type !== "bytes" || typeof length !== "number" || length < 4 || length > 32)
    throw place.error(
      `${base.label} is a signature, so it is 4 to 32 bytes`,
      `Write it as { type: bytes, length: 8, check: ${HMAC} }.`,
    );
  return { ...base, kind: "signature", reported: false, aligned: true, bytes: length, from, key };
}
