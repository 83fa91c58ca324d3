import { MotepackError } from "../../base/errors.ts";
import { allFields, type Field, type Message } from "../../schema/layout.ts";

/** Keywords of C and C++, and the plain macros of Arduino's cores and their C libraries. */
const TAKEN = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await co_return co_yield compl
  complex concept const const_cast consteval constexpr constinit continue decltype default delete do double
  dynamic_cast else enum errno explicit export extern false float for friend goto i386 if imaginary inline int linux
  long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register
  reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast stderr stdin stdout
  struct switch template this thread_local throw true try typedef typeid typename typeof union unix unsigned using
  virtual void volatile while xor xor_eq Serial Serial1 Serial2 Wire`.split(/\s+/),
);

/** Plain macros of the Uno R4's core. Sketches for other boards may use these names as they are. */
const TAKEN_ON_SOME = new Set("synchronized Serial3 Serial4 Serial5 CoreDebug SCnSCB SysTick".split(" "));

/** Where such a name is no macro, its member has that name, and answers to both spellings. */
export function memberAliases(messages: readonly Message[]): string[] {
  const names = new Set(messages.flatMap(({ fields }) => allFields(fields).map(({ name }) => name)));
  return [...TAKEN_ON_SOME]
    .filter((name) => names.has(name))
    .map((name) => `#ifndef ${name}\n#define ${name}_ ${name}\n#endif`);
}

/** A name that is, or could be, a keyword, a macro or a type gets a `_` after it. */
export function memberName({ name }: Field): string {
  return TAKEN.has(name) || TAKEN_ON_SOME.has(name) || /^[A-Z][A-Z\d_]+$|_t$|^(mp|motepack)_/.test(name)
    ? `${name}_`
    : name;
}

export function prefixOf(message: Message): string {
  return `mp_${message.name}`;
}

export function macroName(message: Message, ...parts: string[]): string {
  const words = [prefixOf(message), ...parts].map((part) => part.normalize("NFD").replace(/\p{M}/gu, ""));
  return words
    .join("_")
    .toUpperCase()
    .replace(/[^A-Z\d_]+/g, "_");
}

/** The names of one C scope, each of which may stand once. */
export class Scope {
  private readonly owners = new Map<string, string>();

  has(name: string): boolean {
    return this.owners.has(name);
  }

  claim(name: string, owner: string, where: string): string {
    const other = this.owners.get(name);
    if (other !== undefined) {
      throw new MotepackError(
        "schema",
        `${where} ${other} and ${owner} would both be ${name} in C`,
        "Rename one of them.",
      );
    }
    this.owners.set(name, owner);
    return name;
  }
}
