import { failedError, show } from "../../base/errors.ts";
import { printable } from "../../base/escape.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Value, Values } from "../../codec/reading.ts";
import type { Field, Layout } from "../../schema/layout.ts";
import { loadLayout } from "../../schema/load.ts";

export const MESSAGE = "uplink";

/** A field of each kind, to be copied under a codec's names, which a schema could not spell. */
const PATTERNS = `messages:
  ${MESSAGE}:
    fields:
      _has: bool
      a_number: { type: f64, if: _has }
      a_boolean: { type: bool, if: _has }
      a_string: { type: string, length: u16, if: _has }
      a_object: { fields: { any: u8 }, if: _has }
      a_list: { type: string, length: u16, count: rest, if: _has }`;

/** All that one name has held. Null is of no kind. */
interface Shape {
  kinds: Set<string>;
  members: Map<string, Shape>;
}

function isGroup(value: Value): value is Values {
  return typeof value === "object" && !!value && !Array.isArray(value);
}

function kindOf(value: Value): string | undefined {
  if (value === null) return undefined;
  return Array.isArray(value) ? "list" : typeof value;
}

function isDeeperThan(depth: number, value: Value): boolean {
  if (typeof value !== "object" || !value) return false;
  return !depth || Object.values(value).some((member) => isDeeperThan(depth - 1, member));
}

/** The same object if the value brings nothing new. It is never changed, so a refused packet leaves no trace. */
function grown(shape: Shape | undefined, value: Value): Shape {
  const kind = kindOf(value);
  const changed = Object.entries(isGroup(value) ? value : {})
    .map(([name, member]) => [name, grown(shape?.members.get(name), member)] as const)
    .filter(([name, member]) => member !== shape?.members.get(name));
  if (shape && !changed.length && (!kind || shape.kinds.has(kind))) return shape;
  return {
    kinds: new Set([...(shape?.kinds ?? []), ...(kind ? [kind] : [])]),
    members: new Map([...(shape?.members ?? []), ...changed]),
  };
}

/** The layout of a codec's `data`: one message, which gains a field for each new name. */
export class DataLayout {
  layout: Layout;
  private readonly patterns = loadLayout(PATTERNS, "a codec's data");
  private shape = grown(undefined, {});

  constructor(private readonly file: string) {
    this.layout = this.layoutOf(this.shape);
  }

  /** Throws a MotepackError for values that the outputs could not show whole. */
  fit(values: Values): void {
    if (isDeeperThan(LIMITS.groupDepth, values))
      this.refuse(`values over the limit of ${LIMITS.groupDepth} levels`);
    const shape = grown(this.shape, values);
    if (shape === this.shape) return;
    this.layout = this.layoutOf(shape);
    this.shape = shape;
  }

  private layoutOf(shape: Shape): Layout {
    const fields = this.fieldsOf(shape, "", new Set());
    const message = { ...this.patterns.messages[0]!, fields, where: this.file, slots: [], grows: true };
    return { ...this.patterns, messages: [{ ...message, decodeOnly: "a codec decodes it" }] };
  }

  /** A name that has held several kinds gets a field of each, which the outputs then spell as JSON. */
  private fieldsOf({ members }: Shape, prefix: string, labels: Set<string>): Field[] {
    return [...members].flatMap(([name, shape]) => {
      const label = prefix + name;
      this.check(name, label, labels);
      labels.add(label);
      const fields = this.fieldsOf(shape, `${label}.`, labels);
      return [...(shape.kinds.size ? shape.kinds : ["number"])].map((kind): Field => {
        const pattern = this.patterns.messages[0]!.fields.find((field) => field.name === `a_${kind}`)!;
        return { ...pattern, name, label, ...(kind === "object" && { fields }) };
      });
    });
  }

  private check(name: string, label: string, labels: ReadonlySet<string>): void {
    if (labels.size === LIMITS.codecNames)
      this.refuse(`names over the limit of ${LIMITS.codecNames}, with those of earlier packets`);
    if (label.length > LIMITS.codecNameLength)
      this.refuse(`a name over the limit of ${LIMITS.codecNameLength} characters`);
    if (!name || name === "__proto__" || name !== printable(name) || /\p{Surrogate}/u.test(name))
      this.refuse(`the name ${printable(show(name))}, which no column can have`);
    if (labels.has(label)) this.refuse(`two values that would share the column ${show(label)}`);
  }

  private refuse(what: string): never {
    throw failedError(`${this.file} gives ${what}`, "Change what the codec puts in its data.");
  }
}
