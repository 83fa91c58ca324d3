import { basename } from "node:path";
import { MotepackError, plural, show, suggest } from "../base/errors.ts";
import { loadLayout } from "../schema/load.ts";
import { AVR, ESP32, SAMD, type Abi } from "./abi.ts";
import { firstDifference } from "./differences.ts";
import { findStructs } from "./find-structs.ts";
import { preprocess, type Source } from "./preprocess.ts";
import { schemaText } from "./schema-text.ts";
import { attempt, doubtful, refusal } from "./tokens.ts";
import type { Shape, StructType } from "./types.ts";

/** One board of each way of laying out, to hold a struct against. */
const OTHER_BOARDS = [AVR, ESP32, SAMD];

/** The name of the only struct there is to choose. A class counts only if there is no struct. */
function onlyName(structs: StructType[], file: string): string {
  const outer = structs.filter(({ isInner, names }) => !isInner && names.length);
  const plain = outer.filter(({ keyword }) => keyword.text !== "class");
  const names = [...new Set((plain.length ? plain : outer).map(({ names }) => names[0]!))];
  if (names.length === 1) return names[0]!;
  if (!names.length) {
    const advice =
      "Name the sketch or header that defines it. Libraries' headers and other tabs are not read.";
    throw new MotepackError("schema", `${file} defines no struct`, advice);
  }
  throw new MotepackError(
    "schema",
    `${file} defines ${names.length} structs: ${names.slice(0, 24).join(", ")}${names.length > 24 ? " and more" : ""}`,
    `Pick the one that is sent, as in --struct ${names.at(-1)}.`,
  );
}

function structNamed(structs: StructType[], name: string, file: string): StructType {
  const [struct, twin] = structs.filter(({ names }) => names.includes(name));
  if (!struct) {
    const known = [...new Set(structs.flatMap(({ names }) => names))];
    const advice = suggest(name, known) || "Name the sketch or header that defines it.";
    throw new MotepackError("schema", `${file} defines no struct ${show(name)}`, advice);
  }
  if (!twin) return struct;
  const doubt = twin.keyword.branch ?? struct.keyword.branch;
  if (doubt) throw doubtful(twin.keyword, `which definition of ${name} is used`, doubt);
  throw refusal(twin.keyword, `${name} is defined at ${struct.keyword.where} too`, "Rename one of them.");
}

function shapeOf({ shape, keyword }: StructType): Shape {
  if (shape instanceof MotepackError) throw shape;
  if (!shape)
    throw refusal(keyword, "this struct has no body that can be read", "Check that the sketch compiles.");
  return shape;
}

function differenceWarning(source: Source, name: string, shape: Shape, abi: Abi): string[] {
  const lines = new Map<string, string[]>();
  for (const other of OTHER_BOARDS.filter(({ title }) => title !== abi.title)) {
    const there = attempt(() =>
      shapeOf(structNamed(findStructs(preprocess(source, other), other), name, "")),
    );
    if (there instanceof MotepackError) continue;
    const difference = firstDifference(shape, there);
    const line = `it is ${plural(there.bits / 8, "byte")}, and ${difference}.`;
    if (difference) lines.set(line, [...(lines.get(line) ?? []), other.title]);
  }
  if (!lines.size) return [];
  return [
    [
      `warning: ${name} is not the same on every board, and this schema is for ${abi.title}`,
      ...[...lines].map(([line, titles]) => `On ${titles.join(" or ")} ${line}`),
      "Name the board that sends it. For the same layout on every board, use types such as int16_t and __attribute__((packed)).",
    ].join("\n  "),
  ];
}

/** The schema of a struct as `abi` lays it out, and what its user should know. */
export function importStruct(
  source: Source,
  abi: Abi,
  wanted?: string,
): { text: string; warnings: string[] } {
  const file = source.main.name;
  const structs = findStructs(preprocess(source, abi), abi);
  const name = wanted ?? onlyName(structs, file);
  const struct = structNamed(structs, name, file);
  const shape = shapeOf(struct);
  const heading = `${name} of ${basename(file)} is ${plural(shape.bits / 8, "byte")} on ${abi.title}.`;
  const text = schemaText(name, shape, heading);
  // A struct within the limits of C may still pass those of a schema.
  loadLayout(text, `the schema of ${name}`);

  const warnings = differenceWarning(source, name, shape, abi).map(
    (line) => `${struct.keyword.where} ${line}`,
  );
  if (struct.ignoredPacked && shape.alignment > 1) {
    warnings.push(
      `${struct.ignoredPacked.where} warning: the compiler ignores packed in this place, and so does this schema\n  To pack the struct, put the attribute straight after the word struct, or after the closing brace.`,
    );
  }
  return { text, warnings };
}
