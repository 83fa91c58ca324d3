import { wholeCondition } from "../plan/whole-conditions.ts";
import { allFields, isDelimited, type Field, type Framing, type Message } from "../schema/layout.ts";
import { unboundedField } from "../schema/message.ts";

/** What is wrong, and what to do. */
export type Obstacle = [string, string];

/** Why a board can neither receive frames nor relay them, on a line whose frames are not sealed. */
export function receiveObstacle(framing: Framing): Obstacle {
  const problem =
    framing === "raw" ? "a board only sends with serial: raw" : `a board has no code for serial: ${framing}`;
  return [problem, "Use serial: text or cobs, or gather the bytes yourself and unpack them."];
}

export function sendObstacle(framing: Framing): Obstacle | undefined {
  if (!isDelimited(framing)) return undefined;
  return [
    `a board has no code for serial: ${framing}`,
    "Pack the message, and give its bytes to the library that makes those frames.",
  ];
}

const ANY_VARIABLES = { raw: () => "raw", code: () => "code", rest: () => "rest" };

function fieldObstacle(field: Field): Obstacle | undefined {
  const { label, condition } = field;
  if (field.kind === "computed") return undefined;
  if (field.kind === "digits")
    return field.spelling.places
      ? [
          `${label} is a number in BCD, which a board does not convert`,
          "Use an integer type, or remove its step and offset to have its digits as text.",
        ]
      : [
          `${label} is a decimal, which a board does not convert`,
          "Use an integer type, or type: string to have its digits as text.",
        ];
  if (condition && !wholeCondition(condition, ANY_VARIABLES)) {
    return [
      `the if of ${label} cannot be worked out in whole numbers, so a board might decide it otherwise`,
      "Compare a field with a number, or announce the field with a _ flag.",
    ];
  }
  if (
    field.kind === "items" &&
    (!field.plainTag || field.suffix || (field.size && field.size.term.kind !== "number"))
  )
    return [
      `the items of ${label} have a head, a suffix or a size that is a formula`,
      "Give them a plain tag, such as tag: u16.",
    ];
  if (field.kind === "letters" && /[^ -~]/.test(field.alphabet))
    return [`the alphabet of ${label} is not ASCII`, "Use ASCII characters, or text with an encoding."];
  return undefined;
}

/** Why no board can unpack a message, if none can. */
export function unpackObstacle({ fields }: Message): Obstacle | undefined {
  // The first is enough, and a later condition may name a field that no board has.
  for (const field of allFields(fields)) {
    const obstacle = fieldObstacle(field);
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** The same for packing it. */
export function packObstacle(message: Message): Obstacle | undefined {
  if (message.decodeOnly)
    return [
      `${message.name} is for decoding only: ${message.decodeOnly}`,
      "Give the board a message of its own.",
    ];
  return unpackObstacle(message) ?? boundsObstacle(message);
}

export function boundsObstacle({ fields }: Message): Obstacle | undefined {
  const unbounded = unboundedField(fields);
  return (
    unbounded && [`${unbounded.label} has no max, which a board needs to pack it`, "Add max: N to the field."]
  );
}
