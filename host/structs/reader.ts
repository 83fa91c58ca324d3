import type { MotepackError } from "../base/errors.ts";
import type { Abi } from "./abi.ts";
import type { Cursor } from "./cursor.ts";
import type { Scope } from "./scope.ts";
import { refusal, type Token } from "./tokens.ts";
import type { StructType } from "./types.ts";

/** Where the reading of declarations stands. */
export interface Reader {
  cursor: Cursor;
  scope: Scope;
  abi: Abi;
  /** Collects each struct, class and union as its definition starts. */
  structs: StructType[];
  /** True among the members of a struct. */
  isInStruct: boolean;
}

/** Reads a name such as `a::b` as its parts. */
export function readPath({ cursor }: Reader): string[] {
  const path = cursor.accept("::") ? [""] : [];
  do path.push(cursor.name().text);
  while (path.length < 64 && cursor.accept("::"));
  return path;
}

/** Names in capitals, or with two underscores first, are by custom macros. */
export function looksLikeMacro(name: string): boolean {
  return /^(__|[A-Z_][A-Z\d_]{2,}$)/.test(name);
}

export function possibleMacro(token: Token, name: string): MotepackError {
  return refusal(
    token,
    `${name} may be a library's macro, which could change the layout`,
    `Say what it stands for, as in --define "${name}=__attribute__((packed))". If it is a plain name, rename it with --define ${name}=data.`,
  );
}

/** In `struct __packed { … }`, what looks like the tag is a macro. */
export function checkTag(keyword: Token, tag: string | undefined): void {
  if (tag && looksLikeMacro(tag) && /pack(?!et|age)|align|attr/i.test(tag)) throw possibleMacro(keyword, tag);
}
