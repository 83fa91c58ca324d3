import { MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Abi } from "./abi.ts";
import { doubtful, holdsIn, refusal, type Token } from "./tokens.ts";
import type { CType, Member, Shape, Sized } from "./types.ts";

export interface Attributes {
  packed?: Token;
  /** In bytes. */
  aligned?: number;
}

/** A data member as it is written. */
export interface Declaration extends Attributes {
  token: Token;
  name?: string;
  type: Sized;
  /** Of a bit-field. */
  width?: number;
}

export function bitsOf(type: Sized): number {
  return type.kind === "array" ? type.length * bitsOf(type.element) : type.bits;
}

export function elementOf(type: Sized): Exclude<Sized, { kind: "array" }> {
  return type.kind === "array" ? elementOf(type.element) : type;
}

function depthOf(type: Sized): number {
  if (type.kind === "array") return depthOf(type.element) + (type.element.kind === "array" ? 1 : 0);
  return type.kind === "shape" ? type.depth : 0;
}

function alignmentOf(type: Sized, abi: Abi): number {
  const element = elementOf(type);
  if (element.kind === "shape") return element.alignment;
  return abi.isAvr ? 1 : element.bits / 8;
}

function roundUp(bits: number, bytes: number): number {
  return Math.ceil(bits / (8 * bytes)) * 8 * bytes;
}

/** The type with its size, or else the reason that `member` cannot have it. */
export function sized(type: CType, member: Token, depth = 0): Sized {
  if (depth > LIMITS.groupDepth) throw tooDeep(member);
  switch (type.kind) {
    case "refused":
      throw type.errorFor(member);
    case "array":
      return { ...type, element: sized(type.element, member, depth + 1) };
    case "struct": {
      const { shape, keyword, names } = type;
      if (shape instanceof MotepackError) throw shape;
      if (!shape) {
        const problem = `${member.text} is a ${keyword.text} ${names[0]}, which is not defined above it`;
        throw refusal(member, problem, "Copy its definition into the file. Libraries' headers are not read.");
      }
      if (!holdsIn(keyword.branch, member.branch)) throw doubtful(member, member.text, keyword.branch!);
      return shape;
    }
    default:
      return type;
  }
}

function tooDeep(token: Token): MotepackError {
  return refusal(token, `${token.text} nests past the limit of ${LIMITS.groupDepth} groups`, "Flatten it.");
}

/** Places members as GCC's stor-layout.c does. `pack` is that of `#pragma pack`, or 0. */
export function layOut(
  declarations: readonly Declaration[],
  struct: Attributes & { pack: number; isPlain: boolean },
  abi: Abi,
): Shape {
  const members: Member[] = [];
  const capped = (bytes: number): number => Math.min(bytes, struct.pack || bytes);
  let [offset, alignment, depth, isPlain] = [0, struct.aligned ?? 1, 1, struct.isPlain];
  for (const { token, name, type, width, packed, aligned } of declarations) {
    const natural = alignmentOf(type, abi);
    const isPacked = !!(packed ?? struct.packed);
    const element = elementOf(type);
    if (element.kind === "shape" && !element.isPlain) {
      isPlain = false;
      if (isPacked && natural > 1) {
        const problem = `${token.text} is a struct with functions, initial values or private members, which some compilers do not pack`;
        throw refusal(token, problem, "Mark its struct as packed too, or use #pragma pack(1).");
      }
    }
    if (width === undefined) {
      const own = capped(Math.max(isPacked ? 1 : natural, aligned ?? 1));
      offset = roundUp(offset, own);
      alignment = Math.max(alignment, own);
    } else if (width === 0) {
      offset = roundUp(offset, natural);
      if (abi.isArm) alignment = Math.max(alignment, natural);
    } else {
      const mayStraddle = abi.isAvr || isPacked || struct.pack;
      if (!mayStraddle && (offset % (8 * natural)) + width > 8 * natural) offset = roundUp(offset, natural);
      if (name || abi.isArm) alignment = Math.max(alignment, isPacked && !struct.pack ? 1 : capped(natural));
    }
    const bits = width ?? bitsOf(type);
    if (name || width === undefined) members.push({ name, type, offset, bits });
    offset += bits;
    depth = Math.max(depth, depthOf(type) + 1);
    if (depth > LIMITS.groupDepth) throw tooDeep(token);
    if (offset > 8 * LIMITS.payloadBytes) {
      const problem = `${token.text} ends past the limit of ${LIMITS.payloadBytes.toLocaleString("en")} bytes`;
      throw refusal(token, problem, "Name the struct that is sent, with --struct.");
    }
  }
  return { kind: "shape", members, bits: roundUp(offset, alignment), alignment, depth, isPlain };
}
