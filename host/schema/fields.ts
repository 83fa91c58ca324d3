import { show, suggest } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { checkField, HMAC, signatureField } from "./check-fields.ts";
import { bcdNumberField, decimalField } from "./digit-fields.ts";
import { extentOf } from "./extents.ts";
import { addNames } from "./formula/names.ts";
import { parseFormula } from "./formula/parse.ts";
import {
  constField,
  enumField,
  missingCode,
  parseIntegerType,
  rangeField,
  stepFor,
  typedField,
  wordFor,
  type Draft,
} from "./integer-fields.ts";
import { itemsField } from "./items.ts";
import {
  extentsOf,
  hasWord,
  type ComputedField,
  type Field,
  type FloatField,
  type GroupField,
  type LettersField,
  type StringField,
} from "./layout.ts";
import { assignRole } from "./roles.ts";
import type { Scope } from "./scope.ts";
import { fieldShape, validate, type FieldSpec } from "./shapes.ts";
import { ReportedNames } from "./shared-names.ts";
import { wordOf } from "./words.ts";
import type { Place } from "./yaml.ts";

interface Form {
  name: string;
  keys: (keyof FieldSpec)[];
  /** True if it cannot be an array. */
  isSingle?: boolean;
  build(draft: Draft, scope: Scope): Field;
}

const NAMED_TYPES = ["bool", "f32", "f64", "string", "bytes", "bcd"];
/** Types that a field may be named after, since schemas did so before they were types. */
const LATER_TYPES = ["f16", "decimal"];
const C_TYPES: Record<string, string> = {
  float: "f32",
  double: "f64",
  byte: "u8",
  boolean: "bool",
  text: "string",
};
const COMMON_KEYS = ["unit", "doc", "if"];
const ARRAY_KEYS = ["count", "max"];
const QUIET_NANS = { 16: 0x7e00n, 32: 0x7fc00000n, 64: 0x7ff8000000000000n };
const NULL_KEYS = ["optional", "missing"] as const;
const INTEGER_KEYS = [...NULL_KEYS, "const", "endian", "role", "epoch", "once"] as const;

function required<Key extends keyof FieldSpec>(
  draft: Draft,
  key: Key,
  example: string,
): NonNullable<FieldSpec[Key]> {
  const value = draft.spec[key];
  if (value === undefined) throw draft.place.error(`${draft.base.label} has no ${key}`, `Add ${example}.`);
  return value;
}

function floatField(draft: Draft): FloatField {
  const bits = Number(draft.spec.type!.slice(1)) as keyof typeof QUIET_NANS;
  const quietNaN = QUIET_NANS[bits];
  const missing = missingCode(draft, bits, quietNaN);
  const word = wordFor(draft, bits);
  return { ...draft.base, kind: "float", aligned: true, word, missing, optional: missing === quietNaN };
}

function lengthOf(draft: Draft, scope: Scope): StringField["length"] {
  required(draft, "length", "length: 8, or length: u8 with max: 20");
  const length = extentOf(draft, "length", scope.earlier);
  if (draft.spec.endian && length.kind !== "prefix") {
    throw draft.place
      .at("endian")
      .error(`${draft.base.label} has no length prefix, so endian has no effect on it`, "Remove endian.");
  }
  if (length.kind === "prefix") wordFor(draft, length.word.bits);
  return length;
}

function stringField(draft: Draft, scope: Scope): StringField {
  const encoding = draft.spec.encoding ?? "utf8";
  const unitBytes = encoding === "utf16le" ? 2 : 1;
  const length = lengthOf(draft, scope);
  if (Number.isFinite(length.max) && length.max % unitBytes) {
    throw draft.place.error(
      `${draft.base.label} is UTF-16 in ${length.max} bytes`,
      "Use an even number of bytes.",
    );
  }
  return { ...draft.base, kind: "string", aligned: true, length, encoding, unitBytes };
}

function lettersField(draft: Draft, scope: Scope): LettersField {
  const { base, spec, place } = draft;
  const alphabet = spec.alphabet!;
  if (spec.type !== "string")
    throw place.error(`${base.label} has an alphabet, so it is text`, "Add type: string.");
  if (
    alphabet.length < 2 ||
    new Set(alphabet).size !== alphabet.length ||
    /[\0\p{Surrogate}]/u.test(alphabet)
  ) {
    const advice = "List two or more characters, each once. NUL and emoji cannot be among them.";
    throw place.at("alphabet").valueError(`${show(alphabet)} is not an alphabet`, advice);
  }
  const length = lengthOf(draft, scope);
  if (length.kind === "nul" || length.kind === "rest")
    throw place
      .at("length")
      .valueError(
        `text in an alphabet cannot end at ${length.kind}`,
        "Give it a number, a prefix such as u8, or an earlier field.",
      );
  const word = wordOf(Math.ceil(Math.log2(alphabet.length)), scope.bigEndian);
  return { ...base, kind: "letters", length, alphabet, word };
}

function computedField(draft: Draft, scope: Scope): ComputedField {
  const { base, spec, place } = draft;
  if (spec.type !== undefined && (spec.type !== "bool" || spec.step !== undefined))
    throw place
      .at("type")
      .error(`${base.label} is computed, so it takes no bits`, "Give it a step, or type: bool, or neither.");
  const step = spec.step === undefined ? undefined : stepFor(draft);
  if (step && step.top < 0n)
    throw place.at("step").valueError(`the step of ${base.label} is ${spec.step}`, "Use a step above 0.");
  const formula = parseFormula(spec.value!, scope.named, place.at("value"));
  return { ...base, kind: "computed", formula, step, isFlag: spec.type === "bool" };
}

/** The scope of the fields in a group or in items. */
function inside({ base, spec, place }: Draft, scope: Scope): Scope {
  if (scope.depth >= LIMITS.groupDepth)
    throw place.error(`${base.name} nests past the limit of ${LIMITS.groupDepth} groups`, "Flatten it.");
  if (spec.flat && spec.count !== undefined)
    throw place.at("flat").error(`${base.label} is an array, so it cannot be flat`, "Remove flat or count.");
  const isRepeated = scope.isRepeated || spec.count !== undefined || !!spec.items;
  return {
    ...scope,
    groups: spec.flat ? scope.groups : [...scope.groups, base.name],
    depth: scope.depth + 1,
    isKey: scope.isKey && !!spec.flat && !isRepeated,
    isRepeated,
    reported: base.reported,
  };
}

function groupField(draft: Draft, scope: Scope): GroupField {
  const { base, spec, place } = draft;
  const fields = buildFields(spec.fields!, place.at("fields"), inside(draft, scope));
  if (fields.length === 0) throw place.error(`${base.label} has no fields`, "Add one, or remove the group.");
  return { ...base, kind: "group", fields, flat: !!spec.flat };
}

const FORMS = {
  group: { name: "a group", keys: ["fields", "flat"], build: groupField },
  items: {
    name: "a run of items",
    keys: ["items", "tag", "head", "suffix", "size", "flat"],
    isSingle: true,
    build: (draft, scope) => itemsField(draft, inside(draft, scope), buildFields),
  },
  computed: {
    name: "computed",
    keys: ["value", "step", "type", "role", "epoch"],
    isSingle: true,
    build: computedField,
  },
  check: {
    name: "a check",
    keys: ["check", "type", "from", "init", "endian"],
    isSingle: true,
    build(draft, scope) {
      if (!scope.isRepeated) return checkField(draft);
      throw draft.place.error(
        `${draft.base.label} is a check in an array or an item`,
        "Make it a field of the message, with its own from.",
      );
    },
  },
  signature: {
    name: "a signature",
    keys: ["check", "type", "length", "from"],
    isSingle: true,
    build(draft, { depth, key }) {
      if (!depth && !draft.base.condition) return signatureField(draft, key);
      throw draft.place.error(
        `${draft.base.label} is a signature that a packet could do without`,
        "Make it a field of the message, with no if.",
      );
    },
  },
  letters: { name: "text in an alphabet", keys: ["type", "alphabet", "length", "role"], build: lettersField },
  range: { name: "a range", keys: ["range", "step", ...INTEGER_KEYS], build: rangeField },
  values: {
    name: "a field with values",
    keys: ["values", "type", "sign", ...INTEGER_KEYS],
    build: enumField,
  },
  integer: {
    name: "an integer",
    keys: ["type", "step", "offset", "sign", ...INTEGER_KEYS],
    build: typedField,
  },
  bool: {
    name: "a bool",
    keys: ["type", "const"],
    build: (draft) => ({ ...draft.base, kind: "bool", word: wordFor(draft, 1) }),
  },
  float: { name: "a float", keys: ["type", "endian", ...NULL_KEYS], build: floatField },
  string: { name: "a string", keys: ["type", "length", "encoding", "endian", "role"], build: stringField },
  bytes: {
    name: "a bytes field",
    keys: ["type", "length", "endian", "role"],
    build: (draft, scope) => ({
      ...draft.base,
      kind: "bytes",
      aligned: true,
      length: lengthOf(draft, scope),
    }),
  },
  bcd: {
    name: "a BCD field",
    keys: ["type", "digits", "step", "role"],
    build: (draft) => ({
      ...draft.base,
      kind: "bcd",
      aligned: true,
      digits: required(draft, "digits", "digits: 10"),
    }),
  },
  bcdNumber: {
    name: "a number in BCD",
    keys: ["type", "digits", "step", "offset", "endian", "role", "epoch"],
    build: (draft) => bcdNumberField(draft, required(draft, "digits", "digits: 4")),
  },
  decimal: {
    name: "a decimal",
    keys: ["type", "length", "step", "offset", "role", "epoch"],
    build: decimalField,
  },
} satisfies Record<string, Form>;

function typeAdvice(type: string): string {
  const [, unsigned, bits] = /^(u?)int(\d+)(?:_t)?$/i.exec(type) ?? [];
  const meant = bits ? `${unsigned ? "u" : "i"}${bits}` : new Map(Object.entries(C_TYPES)).get(type);
  const hint = meant
    ? `Did you mean ${meant}?`
    : suggest(type, [...NAMED_TYPES, "decimal", "u8", "i8", "u16", "i16", "u32", "i32"]);
  return `${hint.replace(/ Known.*/, "")} The types are u1 to u64, i2 to i64, ${NAMED_TYPES.join(", ").replace("f32", "f16, f32")}, decimal.`;
}

function formOf({ base, spec, place }: Draft): Form {
  const { type } = spec;
  if (type !== undefined && !LATER_TYPES.includes(type) && !isTypeName(type)) {
    const at = place.at("type");
    throw at.valueError(`${base.label} has the unknown type ${show(type)}`, typeAdvice(type));
  }
  if (spec.items) return FORMS.items;
  if (spec.value !== undefined) return FORMS.computed;
  if (spec.check) return spec.check === HMAC ? FORMS.signature : FORMS.check;
  if (spec.alphabet !== undefined) return FORMS.letters;
  if (spec.fields) return FORMS.group;
  if (spec.range) return FORMS.range;
  if (spec.values) return FORMS.values;
  if (type === undefined)
    throw place.error(`${base.label} has no type`, "Give it a type, a range, values or fields.");
  if (type === "f16" || type === "f32" || type === "f64") return FORMS.float;
  if (type === "bcd" && (spec.step ?? spec.offset) !== undefined) return FORMS.bcdNumber;
  return type === "bool" || type === "decimal" || type === "string" || type === "bytes" || type === "bcd"
    ? FORMS[type]
    : FORMS.integer;
}

/** True for a type that no field may be named after. */
export function isTypeName(name: string): boolean {
  return NAMED_TYPES.includes(name) || !!parseIntegerType(name);
}

export function checkName(name: string, place: Place): void {
  if (name === "") throw place.error("YAML reads this name as null", "Put it in quotes.");
  if (!/^[A-Za-z_][A-Za-z0-9_]*$/.test(name)) {
    throw place.error(
      `${show(name)} is not a name`,
      "Use letters, digits and _, and do not start with a digit.",
    );
  }
  if (isTypeName(name)) throw place.error(`${name} is a type, so it cannot be a name`, "Rename it.");
}

function checkKeys({ base, spec, place }: Draft, form: Form): void {
  const allowed = [...form.keys, ...COMMON_KEYS, ...(form.isSingle ? [] : ARRAY_KEYS)];
  const stray = Object.keys(spec).find((key) => !allowed.includes(key));
  if (stray) {
    throw place
      .at(stray)
      .error(`${base.label} is ${form.name}, which takes no ${stray}`, `It takes ${allowed.join(", ")}.`);
  }
  const clash = spec.const === undefined ? undefined : NULL_KEYS.find((key) => key in spec);
  if (clash)
    throw place.at(clash).error(`${base.label} is a constant, so it is never null`, `Remove ${clash}.`);
}

function buildField(name: string, data: unknown, place: Place, scope: Scope): Field {
  checkName(name, place);
  const label = [...scope.groups, name].join(".");
  const example = `Write it as ${name}: u16, or as ${name}: { range: [0, 100] }.`;
  const spec = validate(fieldShape, typeof data === "string" ? { type: data } : data, place, {
    name: label,
    example,
  });
  const reported = scope.reported && !name.startsWith("_") && spec.const === undefined;
  const base = { name, label, reported, unit: spec.unit, doc: spec.doc, aligned: !!spec.endian };
  const condition = spec.if === undefined ? undefined : parseFormula(spec.if, scope.named, place.at("if"));
  const draft: Draft = { base: { ...base, condition }, spec, place, bigEndian: scope.bigEndian };
  const form = formOf(draft);
  checkKeys(draft, form);

  let field = form.build(draft, scope);
  if (spec.const !== undefined && hasWord(field)) {
    field = constField(draft, { word: field.word, sign: "sign" in field ? field.sign : "unsigned" });
  }
  if (spec.count !== undefined) field.count = extentOf(draft, "count", scope.earlier);
  if (spec.max !== undefined && extentsOf(field).every((extent) => extent.kind === "fixed")) {
    throw place
      .at("max")
      .error(`${label} has no varying length or count for max to limit`, "For a number, use range.");
  }
  assignRole(field, draft, scope);
  scope.places.set(field, place);
  return field;
}

export function buildFields(specs: Record<string, unknown>, place: Place, scope: Scope): Field[] {
  const earlier = new Map(scope.earlier);
  const named = new Map(scope.named);
  const reported = new ReportedNames(scope.places);
  const fields = Object.entries(specs).map(([name, data]) => {
    const field = buildField(name, data, place.at(name), { ...scope, earlier, named });
    earlier.set(name, field);
    reported.add(field);
    addNames(named, field);
    return field;
  });
  reported.checkNumbered();
  return fields;
}
