// Conditions, items, checks and the smaller additions, for random-schemas.ts. A spread gives the
// [name, [given, value]] pairs of fields that are not always there.

const same = (value) => [value, value];

/** Left out is not null: a board must be given null for a field that is there and has none. */
const whenThere = ([given, value]) => [given === undefined ? null : given, value];

export function lettersField(random) {
  const alphabet = random.pick(" ab", "-0123456789", ' ABCDEFGHIJKLMNOPQRSTUVWXYZ"\\?*/');
  const room = random.int(1, 7);
  const length = random.pick(room, "u8");
  const make = (wild) => {
    const text = random
      .many(random.int(0, room), () => random.pick(...alphabet.slice(length === room ? 1 : 0)))
      .join("");
    return [wild && text.length === room ? text + alphabet[1] : text, text];
  };
  return { spec: { type: "string", alphabet, length, ...(length === room ? {} : { max: room }) }, make };
}

export function halfField(random) {
  const spec = { type: "f16", optional: random.chance(0.3) };
  const make = (wild) => {
    if (spec.optional && random.chance(0.2)) return same(null);
    if (wild && random.chance(0.2))
      return random.pick([1e6, 65504], [2049, 2048], [2051, 2052], [2 ** -25, 0], [3 * 2 ** -25, 2 ** -23]);
    return same(random.int(-2047, 2047) * 2 ** random.int(-24, 5) + 0);
  };
  return { spec, make };
}

/** Each is a formula on `a` and `b`, and the same in JavaScript. */
const CONDITIONS = [
  ["a > 2.5", (a) => a > 2.5],
  ["a <= -1.1 || b == 3", (a, b) => a <= -1.1 || b === 3],
  ["b & 2", (_, b) => b & 2],
  ["!(b >> 1 & 1) && a != 0", (a, b) => !((b >> 1) & 1) && a !== 0],
  ["b * 3 - 7 >= b % 4", (_, b) => b * 3 - 7 >= b % 4],
  ["a < b", (a, b) => a < b],
  ["sqrt(b) > 1.5", (_, b) => Math.sqrt(b) > 1.5],
  ["_twice > 5", (_, b) => 2 * b > 5],
];

export function addConditions(random, { fields, spreads }, anyField) {
  const pairOf = (name, { make }, wild) => [name, whenThere(make(wild))];
  if (random.chance(0.4)) {
    const field = anyField();
    Object.assign(fields, { _has: "bool", flagged: { ...field.spec, if: "_has" } });
    spreads.push((wild) => (random.chance(0.5) ? [pairOf("flagged", field, wild)] : []));
  }
  if (random.chance(0.3)) {
    const variants = { door: anyField(), level: anyField() };
    fields.variant = { values: ["door", "level", "neither"] };
    for (const [name, { spec }] of Object.entries(variants))
      fields[`as_${name}`] = { if: `variant == '${name}'`, flat: true, fields: { [name]: spec } };
    spreads.push((wild) => {
      const name = random.pick("door", "level", "neither");
      return [["variant", same(name)], ...(variants[name] ? [pairOf(name, variants[name], wild)] : [])];
    });
  }
  if (random.chance(0.4)) {
    const [formula, holds] = random.pick(...CONDITIONS);
    const field = anyField();
    fields.a = { type: random.pick("i7", "i32"), step: 0.1, optional: true };
    Object.assign(fields, { _hasB: "bool", b: { type: "u3", if: "_hasB" }, _twice: { value: "2 * b" } });
    fields.decided = { ...field.spec, if: formula };
    spreads.push((wild) => {
      const a = random.pick(null, 2.5, -1.1, random.int(-60, 60) / 10);
      const b = random.chance(0.8) ? random.int(0, 7) : undefined;
      const isKnown =
        (a !== null || !/\ba\b/.test(formula)) && (b !== undefined || !/\bb\b|_twice/.test(formula));
      return [
        ["a", same(a)],
        ...(b === undefined ? [] : [["b", same(b)]]),
        ...(isKnown && holds(a, b) ? [pairOf("decided", field, wild)] : []),
      ];
    });
  }
}

function addItems(random, { fields, spreads }, anyField) {
  const items = random.many(random.int(1, 4), (i) => ({ name: `item${i}`, ...anyField() }));
  const flat = random.chance(0.5);
  fields.sensors = {
    flat,
    tag: random.pick("u8", "u4", { type: "u16", endian: "big" }),
    ...(random.chance(0.3) && { size: 16 }),
    items: Object.fromEntries(items.map(({ name, spec }, i) => [3 * i + 1, { [name]: spec }])),
  };
  spreads.push((wild) => {
    const pairs = items
      .filter(() => random.chance(0.6))
      .map(({ name, make }) => [name, whenThere(make(wild))]);
    const sides = [0, 1].map((side) => Object.fromEntries(pairs.map(([name, pair]) => [name, pair[side]])));
    return flat ? pairs : [["sensors", sides]];
  });
}

const CHECKS = [
  ["u8", "sum"],
  ["u16", "negsum"],
  ["u8", "xor"],
  ["u16", "fletcher8"],
  ["u8", "crc8-maxim"],
  ["u16", "crc16-ccitt-false"],
  ["u24", "crc24-ble"],
  ["u32", "crc32"],
  ["u32", "crc32-bzip2"],
  ["u8", "sum", 0xa5],
  ["u32", "negsum", 0xfffffff0],
  ["u8", "xor", 0x5a],
  ["u5", { poly: 5, init: 31, reflect: true, xorout: 31 }],
];

export function addEnding(random, parts, anyField, ending) {
  const { fields, spreads } = parts;
  if (ending === "rest") {
    Object.assign(fields, { added: { type: "u16", if: "rest" }, later: { type: "i8", if: "rest" } });
    spreads.push(() =>
      [
        ["added", same(random.int(0, 3))],
        ["later", same(random.int(-1, 1))],
      ].slice(0, random.int(0, 2)),
    );
    return;
  }
  if (ending === "items") addItems(random, parts, anyField);
  if (ending === "check" || random.chance(0.5)) {
    const [type, check, init] = random.pick(...CHECKS);
    fields._check = { type, check, ...(init && { init }) };
  }
}
