import { LIMITS } from "../base/limits.ts";
import { formulasOf, usesRest } from "./formula/formula.ts";
import {
  allFields,
  allMessages,
  bytesFor,
  differInConstants,
  isCheck,
  takesRest,
  type Field,
  type Layout,
  type Message,
} from "./layout.ts";
import type { Place } from "./yaml.ts";

export function hasCheck({ fields }: Message): boolean {
  return allFields(fields).some(isCheck);
}

function startsWithConstant({ signature }: Message): boolean {
  return signature.some(({ index }) => index === 0);
}

export function endlessIn({ fields }: Message): Field | undefined {
  return allFields(fields).find((field) => takesRest(field) || formulasOf(field).some(usesRest));
}

/** The current layouts, and each older one that a raw line can carry and whose constants are its own. */
export function rawMessages(layout: Layout): Message[] {
  const possible = allMessages(layout).filter(
    (message) => startsWithConstant(message) && !endlessIn(message) && !message.batch,
  );
  return possible.filter(
    (message) =>
      !message.isOlder || possible.every((other) => other === message || differInConstants(message, other)),
  );
}

/** With `serial: raw`, only a message's own bytes show where it starts and ends. */
export function checkRawMessage(message: Message, place: Place): void {
  const { name, batch, minBits } = message;
  if (!startsWithConstant(message))
    throw place.error(
      `${name} does not start with a constant, which serial: raw needs to find it`,
      "Make its first field one such as _sync: { type: u8, const: 0xaa }, or give it an id.",
    );
  const endless = endlessIn(message);
  if (endless)
    throw place.error(
      `${name}.${endless.label} depends on where the packet ends, which serial: raw does not show`,
      "Use a count, a length or an if that an earlier field decides.",
    );
  if (batch)
    throw place.at("batch").error("a batch cannot be found on a raw line", "Remove batch, or serial: raw.");
  if (bytesFor(minBits) > LIMITS.rawFrameBytes)
    throw place.error(
      `${name} is over the limit of ${LIMITS.rawFrameBytes} bytes for serial: raw`,
      "Split it, or use serial: cobs.",
    );
}
