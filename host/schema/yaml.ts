import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  Parser,
  visit,
  type Document,
  type Node,
  type Pair,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { isSafe } from "./ratio.ts";

const DEEPEST = 2 * LIMITS.groupDepth + 16;

/** An error at a place in a schema. `fault` is its problem without the place. */
export class SchemaFault extends MotepackError {
  constructor(
    where: string,
    readonly fault: string,
    advice?: string,
  ) {
    super("schema", `${where} ${fault}`, advice);
  }
}

/** The file that places lie in. */
interface Locator {
  /** `within` counts the characters into a text value. */
  where(path: readonly string[], part: "key" | "value", within?: number): string;
  offset(path: readonly string[]): number;
}

/** A spot in a schema file, which can report an error at its line and column. */
export class Place {
  constructor(
    private readonly locator: Locator,
    private readonly path: readonly string[] = [],
  ) {}

  at(...keys: string[]): Place {
    return new Place(this.locator, [...this.path, ...keys]);
  }

  get where(): string {
    return this.locator.where(this.path, "key");
  }

  /** A mapping's keys as they stand in the file. An object puts those that are numbers in rising order. */
  inOrder(keys: readonly string[]): string[] {
    const offsets = new Map(keys.map((key) => [key, this.locator.offset([...this.path, key])]));
    return [...keys].sort((a, b) => offsets.get(a)! - offsets.get(b)!);
  }

  /** An error at the key. */
  error(problem: string, advice?: string): MotepackError {
    return new SchemaFault(this.where, problem, advice);
  }

  valueError(problem: string, advice?: string, within?: number): MotepackError {
    return new SchemaFault(this.locator.where(this.path, "value", within), problem, advice);
  }
}

const pairsByKey = new WeakMap<YAMLMap, Map<string, Pair>>();

function pairOf(map: YAMLMap, key: string): Pair | undefined {
  if (!pairsByKey.has(map))
    pairsByKey.set(
      map,
      new Map(map.items.map((pair) => [String(isScalar(pair.key) && pair.key.value), pair])),
    );
  return pairsByKey.get(map)!.get(key);
}

function nodeAt(document: Document, path: readonly string[], part: "key" | "value"): Node | undefined {
  let key: unknown;
  let node: unknown = document.contents;
  for (const step of path) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    const pair = isMap(parent) ? pairOf(parent, step) : undefined;
    const item = isSeq(parent) ? parent.items[Number(step)] : undefined;
    if (!pair && !item) {
      node = key ?? node;
      break;
    }
    [key, node] = pair ? [pair.key, pair.value] : [item, item];
  }
  return [part === "key" ? key : node, key, node].find((found): found is Node => isNode(found));
}

/** Where a node starts, or a character of its text if that stands in the file as it is. */
function offsetOf(node: Node | undefined, text: string, within: number | undefined): number {
  const [start = 0, end] = node?.range ?? [];
  if (within === undefined || !isScalar(node)) return start;
  const found = text.slice(start, end).indexOf(String(node.value));
  return found < 0 ? start : start + found + within;
}

function adviceFor(error: YAMLError): string {
  if (error.code === "TAB_AS_INDENT") return "Indent with spaces.";
  if (
    error.code === "MULTILINE_IMPLICIT_KEY" ||
    (error.code === "MISSING_CHAR" && /map values/.test(error.message))
  )
    return "Check that each key has a colon and then a space after it.";
  if (error.code === "MULTIPLE_DOCS") return "Keep one schema in a file.";
  return 'Check the indentation and the brackets, and put text such as "%" in quotes.';
}

/** The parser's own stack shows the depth before anything recurses into it. */
function nestsTooDeep(text: string): boolean {
  const parser = new Parser();
  let depth = 0;
  const push = parser.stack.push.bind(parser.stack);
  parser.stack.push = (...tokens) => {
    depth = push(...tokens);
    if (depth > DEEPEST) throw new RangeError("too deep");
    return depth;
  };
  try {
    Array.from(parser.parse(text));
  } catch (error) {
    if (depth <= DEEPEST) throw error;
  }
  return depth > DEEPEST;
}

/** Aliases can make a short file huge, or endless, once they are followed. */
function expandsTooFar(data: unknown): boolean {
  let budget: number = LIMITS.schemaNodes;
  const exceeds = (value: unknown, depth: number): boolean =>
    --budget < 0 ||
    depth > DEEPEST ||
    (typeof value === "object" && !!value && Object.values(value).some((item) => exceeds(item, depth + 1)));
  return exceeds(data, 0);
}

/** YAML text → plain data, and the place of its root. */
export function parseSource(source: string, file: string): { data: unknown; place: Place } {
  const refuse = (problem: string, advice: string, where = `${file}:1:1`): never => {
    throw new SchemaFault(where, problem, advice);
  };
  if (source.length > LIMITS.schemaBytes) {
    refuse(`the schema is over the limit of ${LIMITS.schemaBytes} bytes`, "Is this the right file?");
  }
  const text = source.replace(/^\uFEFF/, "").replace(/\r+\n?/g, "\n");
  if (nestsTooDeep(text)) {
    refuse(`the schema nests past the limit of ${LIMITS.groupDepth} groups`, "Flatten it.");
  }

  const lineCounter = new LineCounter();
  const position = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${Math.max(line, 1)}:${col}`;
  };
  // The library's own check for repeated keys takes quadratic time.
  const options = { lineCounter, intAsBigInt: true, merge: true, prettyErrors: false, uniqueKeys: false };
  const document = parseDocument(text, { ...options, logLevel: "error" });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) refuse(fault.message, adviceFor(fault), position(fault.pos[0]));

  let aliases = 0;
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === "bigint" && isSafe(node.value)) node.value = Number(node.value);
    },
    Alias(_, node) {
      const where = position(node.range?.[0] ?? 0);
      if (++aliases > LIMITS.aliases) {
        refuse(`the schema has more than the limit of ${LIMITS.aliases} aliases`, "Use count.", where);
      }
    },
    Map(_, node) {
      const seen = new Set<string>();
      for (const { key } of node.items) {
        const where = position(isNode(key) ? (key.range?.[0] ?? 0) : 0);
        if (!isScalar(key)) return refuse("a key must be a plain name", "Check the brackets.", where);
        const name = String(key.value);
        if (seen.has(name)) refuse(`${name} is given twice`, "Rename or remove one of the two.", where);
        seen.add(name);
      }
      return undefined;
    },
  });

  const tooLarge = `with its aliases expanded, the schema is over the limit of ${LIMITS.schemaNodes} nodes`;
  const useFewer = "Use fewer aliases, and none that holds itself.";
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: LIMITS.schemaNodes });
  } catch (error) {
    const cause = error instanceof Error ? error.message : "";
    if (error instanceof RangeError || cause.includes("Excessive")) refuse(tooLarge, useFewer);
    refuse(cause, "Set each anchor (&name) on a mapping before its alias (*name).");
  }
  if (expandsTooFar(data)) refuse(tooLarge, useFewer);
  const locator: Locator = {
    where: (path, part, within) => position(offsetOf(nodeAt(document, path, part), text, within)),
    offset: (path) => nodeAt(document, path, "key")?.range?.[0] ?? 0,
  };
  return { data, place: new Place(locator) };
}
