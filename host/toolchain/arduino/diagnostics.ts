const DIAGNOSTIC = /^\S.*?: (warning|note|error|fatal error): /;
/** Lines that say where the next diagnostic is. */
const CONTEXT = /^(In file included from |\s+from \S+:\d+|\S.*?: (In|At) .*:$|\S.*?:\s+required (from|by) )/;

/** "context", a diagnostic's kind such as "warning", or undefined for any other line. */
type LineKind = (line: string) => string | undefined;

const compilerLine: LineKind = (line) =>
  DIAGNOSTIC.exec(line)?.[1] ?? (CONTEXT.test(line) ? "context" : undefined);

/** A compiler's output without its warnings, and the source lines and notes that belong to them. */
export function withoutWarnings(lines: string[], kindOf = compilerLine): string[] {
  const kept: string[] = [];
  let context: string[] = [];
  let isInWarning = false;
  for (const line of lines) {
    const kind = kindOf(line);
    if (kind === "context") {
      context.push(line);
      continue;
    }
    if (kind !== "note" && /^\S/.test(line)) isInWarning = kind === "warning";
    if (!isInWarning) kept.push(...context, line);
    context = [];
  }
  return kept;
}
