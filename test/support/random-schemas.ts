import { seeded } from "./random.ts";
import { addConditions, addEnding, halfField, lettersField } from "./random-additions.ts";

// Random fields, each with a maker of values. Values are worked out from the field as it is written,
// not from its layout. A maker gives [what is packed, what it must read back as].

const CHARACTERS = {
  utf8: ["a", "Z", "°", "世", "😀", '"'],
  ascii: ["a", "~", " "],
  latin1: ["a", "é", "ÿ"],
};
// Espruino's == takes these texts for the values that they spell.
const LOOKALIKES = ["null", "undefined", "NaN", "0", "false"];
const same = (value) => [value, value];

/** `wild` adds what only a board takes: numbers out of range, NaN for null, and text that is too long. */
function numberMaker(random, spec, { min, max, step = 1n, offset = 0n, decimals = 0, isWide, nullRaw }) {
  const valueOf = (raw) => (isWide ? raw : Number(`${raw * step + offset}e-${decimals}`));
  return (wild) => {
    const raw = random.big(min, max);
    if (raw === nullRaw || ((spec.optional || "missing" in spec) && random.chance(0.2)))
      return [wild ? random.pick(NaN, null, undefined) : null, null];
    if (wild && !isWide && random.chance(0.2)) {
      const beyond = random.pick(2 * Number(step) * 10 ** -decimals, 1e20, Infinity);
      return random.chance(0.5)
        ? [valueOf(max) + beyond, valueOf(max)]
        : [valueOf(min) - beyond, valueOf(min)];
    }
    return same(valueOf(raw));
  };
}

function rangeField(random, { rangeBits = 32 }) {
  const decimals = random.int(0, 3);
  const step = BigInt(random.pick(1, 1, 2, 5, 25));
  const offset = BigInt(random.pick(0, random.int(-5000, 5000), random.int(-50, 50) * Number(step)));
  const optional = random.chance(0.25);
  const max = random.big(
    1n,
    2n ** BigInt(random.pick(rangeBits, random.int(2, rangeBits))) - (optional ? 2n : 1n),
  );
  const decimal = (whole) => Number(`${whole}e-${decimals}`);
  const spec = { range: [decimal(offset), decimal(offset + max * step)], step: decimal(step), optional };
  return { spec, make: numberMaker(random, spec, { min: 0n, max, step, offset, decimals }) };
}

function integerField(random, { widest = 53, scaledBits = 40 }) {
  const bits = random.pick(32, 8 * random.int(1, 4), random.int(2, 32), random.int(2, widest), widest);
  const sign = random.pick("u", "u", "i", "i", "magnitude");
  const spec = { type: `${sign === "u" ? "u" : "i"}${bits}`, optional: random.chance(0.25) };
  const half = 2n ** BigInt(bits - 1);
  const limits =
    sign === "u"
      ? { min: 0n, max: 2n * half - 1n }
      : { min: (sign === "i" ? 0n : 1n) - half, max: half - 1n };
  if (sign === "magnitude") spec.sign = sign;
  if (spec.optional)
    Object.assign(limits, sign === "u" ? { max: limits.max - 1n } : { min: limits.min + 1n });
  if (!spec.optional && bits > 2 && bits <= 53 && random.chance(0.2)) {
    limits.nullRaw = random.big(1n, limits.max - 1n);
    spec.missing = Number(limits.nullRaw);
  }
  if (bits % 8 === 0 && random.chance(0.4))
    spec.endian = random.pick("big", "little", ...(bits === 32 ? ["cdab", "badc"] : []));
  if (bits <= scaledBits && random.chance(0.5)) {
    const decimals = random.int(0, 2);
    const [step, offset] = [random.pick(1, 5, -2), random.pick(0, random.int(-99, 99))];
    Object.assign(spec, { step: Number(`${step}e-${decimals}`), offset: Number(`${offset}e-${decimals}`) });
    const flip = (raw) => (step < 0 ? -raw : raw);
    const [min, max] = [flip(limits.min), flip(limits.max)].sort((a, b) => Number(a - b));
    Object.assign(limits, { min, max, step: BigInt(Math.abs(step)), offset: BigInt(offset), decimals });
    limits.nullRaw &&= flip(limits.nullRaw);
  }
  return { spec, make: numberMaker(random, spec, { ...limits, isWide: bits > 53 }) };
}

function floatField(random) {
  const spec = { type: random.pick("f32", "f64"), optional: random.chance(0.3) };
  if (!spec.optional && random.chance(0.2)) spec.missing = 1;
  if (random.chance(0.3))
    spec.endian = random.pick("big", "little", ...(spec.type === "f32" ? ["cdab"] : []));
  const short = () => Number(`${random.int(-99999, 99999)}e${random.int(-30, 30)}`);
  const number = () =>
    spec.type === "f32" ? short() : (random.fraction() - 0.5) * 10 ** random.int(-200, 200);
  return {
    spec,
    make: () =>
      same(
        (spec.optional || spec.missing) && random.chance(0.2) ? null : random.pick(0, 1, number(), number()),
      ),
  };
}

function enumField(random) {
  const names = ["idle", "run", "très chaud", "a/*b"].slice(0, random.int(1, 4));
  const isSigned = random.chance(0.3);
  const coded = Object.fromEntries(names.map((name, i) => [3 * i - (isSigned ? 4 : 0), name]));
  const spec = isSigned ? { type: "i5", values: coded } : { values: random.pick(names, coded) };
  spec.optional = random.chance(0.3);
  if (isSigned && !spec.optional && random.chance(0.5)) spec.missing = 9;
  return {
    spec,
    make: () => same((spec.optional || spec.missing) && random.chance(0.3) ? null : random.pick(...names)),
  };
}

function stringField(random, _, isLast) {
  const encoding = random.pick("utf8", "utf8", "ascii", "latin1", "utf16le");
  const room = 2 * random.int(1, 5);
  const length = random.pick(room, "u8", "u16", "nul", ...(isLast ? ["rest"] : []));
  const sizeOf = (text) => Buffer.byteLength(text, encoding);
  const make = (wild) => {
    const all = random.chance(0.2)
      ? [...random.pick(...LOOKALIKES)]
      : random.many(random.int(0, room), () => random.pick(...(CHARACTERS[encoding] ?? CHARACTERS.utf8)));
    const fitting = all.filter((_, i) => sizeOf(all.slice(0, i + 1).join("")) <= room).join("");
    return [wild ? all.join("") : fitting, fitting];
  };
  return { spec: { type: "string", encoding, length, ...(length === room ? {} : { max: room }) }, make };
}

function bytesField(random, _, isLast) {
  const room = random.int(1, 6);
  const length = random.pick(room, "u8", "u32", ...(isLast ? ["rest"] : []));
  const make = () =>
    same(Buffer.from(random.bytes(length === room ? room : random.int(0, room))).toString("hex"));
  return { spec: { type: "bytes", length, ...(length === room ? {} : { max: room }) }, make };
}

function bcdField(random) {
  const digits = 2 * random.int(1, 4);
  return {
    spec: { type: "bcd", digits },
    make: () => same(random.many(digits, () => random.int(0, 9)).join("")),
  };
}

const boolField = (random) => ({ spec: { type: "bool" }, make: () => same(random.chance(0.5)) });
const NUMBERS = [rangeField, rangeField, integerField, integerField, boolField, floatField, enumField];

/** Gives a length or a count a field of its own. `sizeOf` is given for one that may be reported. */
function measure(random, parts, name, spec, key, sizeOf) {
  const offset = random.pick(0, 0, -2);
  const source = sizeOf && random.chance(0.5) ? `n_${name}` : `_n_${name}`;
  parts.fields[source] = random.pick(
    { type: "u5", offset },
    { range: [offset, 20] },
    { type: "u16", endian: "big" },
  );
  if (random.chance(0.3)) parts.fields[`_between_${name}`] = "u2";
  if (source[0] === "n") parts.sizes[source] = (values) => sizeOf(values[name]);
  spec[key] = source;
}

function repeated(random, parts, name, { spec, make }, options, isLast) {
  const most = spec.max ?? random.int(1, 3);
  const fillsBytes = ["f32", "f64", "bcd"].includes(spec.type) || (spec.endian && !spec.length);
  const rest = isLast && fillsBytes ? ["rest", "rest", "rest"] : [];
  spec.count = options.numbersOnly ? most : random.pick(most, "u8", "field", ...rest);
  if (spec.count !== most) spec.max = most;
  if (spec.count === "field") measure(random, parts, name, spec, "count", (list) => list.length);
  return (wild) => {
    const pairs = random.many(spec.count === most ? most : random.int(0, most), () => make(wild));
    return [0, 1].map((side) => pairs.map((pair) => pair[side]));
  };
}

function group(random, options, depth) {
  const parts = { fields: {}, makers: {}, sizes: {}, spreads: [] };
  const { fields, makers, sizes } = parts;
  if (!depth && random.chance(0.2)) {
    fields.node = { type: "u6", role: "node" };
    makers.node = () => same(random.int(0, 63));
  }
  if (!depth && random.chance(0.2)) {
    // A board counts by itself, so each case has the next count.
    let count = 0;
    fields.count = { type: "u3", role: "counter" };
    makers.count = () => same(count++ % 8);
  }
  const anyField = () =>
    random.pick(...NUMBERS, stringField, bytesField, lettersField, halfField)(random, options, false);
  if (options.additions) addConditions(random, parts, anyField);
  const ending = options.additions && !depth && random.pick("rest", "items", "check", "check", false);
  const size = random.int(1, depth ? 3 : 6);
  for (let i = 0; i < size; i++) {
    if (random.chance(0.1))
      fields[`_pad${i}`] = random.pick(
        "u3",
        { type: "u5", const: 21 },
        { type: "u40", const: 2 ** 39 + 5 },
        ...(options.numbersOnly
          ? []
          : [
              { type: "bytes", length: 3 },
              { type: "u3", count: 2 },
            ]),
      );
    const [name, isArray, isLast] = [
      `f${i}_`,
      random.chance(0.2),
      !depth && i === size - 1 && (!ending || ending === "check"),
    ];
    const others = options.numbersOnly
      ? []
      : [stringField, bytesField, bcdField, ...(options.additions ? [lettersField, halfField] : [])];
    const nested = depth < 2 ? [() => group(random, options, depth + 1)] : [];
    const field = random.pick(...NUMBERS, ...others, ...nested)(random, options, isLast && !isArray);
    const { spec } = field;
    if (!isArray && spec.length === "u8" && random.chance(0.6))
      measure(random, parts, name, spec, "length", (text) =>
        spec.alphabet ? text.length : Buffer.byteLength(text, spec.encoding ?? "hex"),
      );
    makers[name] = isArray ? repeated(random, parts, name, field, options, isLast) : field.make;
    fields[name] = spec;
  }
  if (ending) addEnding(random, parts, anyField, ending);
  const make = (wild) => {
    const pairs = Object.entries(makers).map(([name, maker]) => [name, maker(wild)]);
    for (const spread of parts.spreads) pairs.push(...spread(wild));
    const [given, values] = [0, 1].map((side) =>
      Object.fromEntries(pairs.map(([name, pair]) => [name, pair[side]])),
    );
    for (const [name, sizeOf] of Object.entries(sizes)) values[name] = sizeOf(values);
    return [given, values];
  };
  return { spec: { fields }, make };
}

/** A schema of many messages, and cases for each: `given` packs as `values` does, and reads back as `values`. */
export function randomSchema(seed, { messages = 30, cases = 6, wild = false, ...options } = {}) {
  const random = seeded(seed);
  const made = random.many(messages, (i) => ({
    name: `m${i}`,
    ...group(random, { numbersOnly: i % 2 === 0, ...options }, 0),
  }));
  const entries = made.map(({ name, spec }, i) => [
    name,
    { port: i + 1, endian: random.pick("little", "big"), ...spec },
  ]);
  return {
    schema: { messages: Object.fromEntries(entries) },
    cases: made.flatMap(({ name, make }, i) =>
      random
        .many(cases, () => make(wild))
        .map(([given, values]) => ({ message: name, port: i + 1, given, values })),
    ),
  };
}
