import { distance } from "fastest-levenshtein";

/** What was refused: a schema, a call, a value to encode, a packet (the next four), or an operation. */
export type ErrorKind =
  "schema" | "usage" | "value" | "short" | "no message" | "out of range" | "damaged" | "failed";

/** Names the few errors that some code acts on, or that the command line has better advice for. */
export type ErrorReason = "busy" | "unusable" | "port needed" | "message needed" | "no sync word";

/** Its message is its problem, and on a second line its advice. */
export class MotepackError extends Error {
  override readonly name = "MotepackError";
  readonly kind: ErrorKind;
  /** Where and what is wrong. */
  readonly problem: string;
  /** What to do. */
  readonly advice?: string;
  readonly reason?: ErrorReason;

  constructor(kind: ErrorKind, problem: string, advice?: string, reason?: ErrorReason) {
    super(withAdvice(problem, advice));
    this.kind = kind;
    this.problem = problem;
    this.advice = advice;
    this.reason = reason;
  }
}

/** A command or a call that is wrong as it was given. */
export function usageError(problem: string, advice?: string, reason?: ErrorReason): MotepackError {
  return new MotepackError("usage", problem, advice, reason);
}

/** An operation that was rightly asked for, and failed. */
export function failedError(problem: string, advice?: string, reason?: ErrorReason): MotepackError {
  return new MotepackError("failed", problem, advice, reason);
}

export function withAdvice(problem: string, advice?: string): string {
  return advice ? `${problem}\n  ${advice}` : problem;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === "object" && error && "code" in error ? String(error.code) : undefined;
}

/** Advice for a name that is not one of `known`. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, 80).toLowerCase();
  const letters = (text: string): string => [...text].sort().join("");
  // Swapped letters are the likeliest slip, though they count as two edits.
  const editsTo = (text: string): number =>
    distance(typed, text) - (letters(text) === letters(typed) ? 0.5 : 0);
  const [nearest] = known
    .map((candidate) => ({ candidate, edits: editsTo(candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (!nearest) return "";
  if (nearest.edits <= Math.max(2, typed.length / 3)) return `Did you mean ${nearest.candidate}?`;
  if (known.length > 24) return `The nearest is ${nearest.candidate}.`;
  return `The nearest is ${nearest.candidate}. Known: ${known.join(", ")}.`;
}

/** A value as an error shows it: quoted if it is text, and never long. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A constant that was not found. One of several bytes is in hex, which shows the byte that differs. */
export function mismatch(found: bigint, wanted: bigint): string {
  if (wanted <= 255n) return `${found}, not ${wanted}`;
  return `0x${found.toString(16)}, not 0x${wanted.toString(16)}`;
}
