import { MotepackError } from "../base/errors.ts";
import { evaluate, type Constant, type IntegerKind, type Outcome } from "./expression.ts";
import { bitsOf, sized } from "./layout.ts";
import { readPath, type Reader } from "./reader.ts";
import { readSpecifiers, startsType } from "./specifiers.ts";
import { doubtful, holdsIn, refusal } from "./tokens.ts";
import { intBits, type Sized } from "./types.ts";

/** Reads `(type)`, if that stands here. */
function bracketedType(reader: Reader): Sized | undefined {
  const { cursor } = reader;
  if (!cursor.accept("(")) return undefined;
  const { token } = cursor;
  if (!startsType(reader)) {
    cursor.at--;
    return undefined;
  }
  const { type } = readSpecifiers(reader);
  cursor.expect(")");
  return sized(type, token);
}

function named(reader: Reader): Outcome {
  const { cursor, scope, abi } = reader;
  const { token } = cursor;
  if (cursor.accept("sizeof")) {
    const type = bracketedType(reader);
    if (type) return { value: BigInt(bitsOf(type) / 8), bits: intBits(abi), isSigned: false };
    throw refusal(token, "this sizeof is not of a known type", "Write the number that is meant.");
  }
  const path = readPath(reader);
  const name = path.join("::");
  const found = scope.find(path, ({ constants }, last) => constants.get(last));
  if (found)
    return holdsIn(found.branch, token.branch) ? found.meaning : doubtful(token, name, found.branch!);
  if (token.doubt) throw doubtful(token, name, token.doubt);
  throw refusal(
    token,
    `the value of ${name} is not known`,
    `If a library or another tab defines it, give it with --define ${name}=VALUE.`,
  );
}

/** Reads a constant expression, such as an array's length. */
export function readConstant(reader: Reader): Constant {
  const { cursor, abi } = reader;
  const cast = (): IntegerKind | undefined => {
    const type = bracketedType(reader);
    if (type && type.kind !== "integer") throw cursor.unexpected();
    return type;
  };
  const outcome = evaluate(cursor, { widths: [intBits(abi), 32, 64], named: () => named(reader), cast });
  if (outcome instanceof MotepackError) throw outcome;
  return outcome;
}
