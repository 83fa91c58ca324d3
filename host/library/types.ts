import type { Reading as AnyReading, Values } from "../codec/reading.ts";

/** The shape of what `motepack generate types` writes: for each message, what is decoded and what `encode` takes. */
export type AnyMessages = Record<string, { values: Values; input: object }>;

export type MessageName<Messages> = keyof Messages & string;

interface ReadingOf<Name extends string, Decoded extends Values> extends AnyReading {
  message: Name;
  values: Decoded;
}

/** A payload's decoded values. With generated `Messages`, it is a union that `message` narrows. */
export type Reading<Messages extends AnyMessages = AnyMessages> = {
  [Name in MessageName<Messages>]: ReadingOf<Name, Messages[Name]["values"]>;
}[MessageName<Messages>];
