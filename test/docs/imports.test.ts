import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";

/** C's grammar and its types are recursive, and so are the files that read them. */
const RECURSIVE =
  /^host\/structs\/(attributes|constants|declarations|enums|specifiers|struct-body|scope|types)\.ts$/;

function importsOf(file: string): string[] {
  const found = readFileSync(file, "utf8").matchAll(/(?:from |import[ (])"(\.[^"]+\.ts)"/g);
  return [...found].map(([, path]) => posix.join(posix.dirname(file), path!));
}

function circlesAmong(files: string[]): string[] {
  const circles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, way: string[]) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of importsOf(file)) visit(next, [...way, file]);
  };
  for (const file of files) visit(file, []);
  return circles;
}

test("only the reader of C's grammar has circles of imports, of values or of types", () => {
  const circles = circlesAmong(globSync("host/**/*.ts").sort());
  expect(circles.length).toBeGreaterThan(0);
  expect(circles.filter((circle) => !circle.split(" → ").every((file) => RECURSIVE.test(file)))).toEqual([]);
});
