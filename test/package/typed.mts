// Compiled in a project that has installed the package. tsc fails if a marked line has no error.
import { Readable } from "node:stream";
import { ReadingParser } from "motepack";
import { loadSchema } from "motepack/codec";
import type { Reading, Values } from "motepack/codec";
import { loadDevice } from "motepack/devices";
import type { Messages } from "./messages.js";
import type { Messages as Bthome } from "./bthome.js";

declare const text: string;
declare const readable: ReadableStream<Uint8Array>;
const schema = loadSchema<Messages>(text);

schema.encode("door", { open: true });
schema.encodeAll("meter", [{ total: 5n }, { total: 5, count: 1 }]);
// @ts-expect-error a wrong message name
schema.encode("dor", { open: true });
// @ts-expect-error a missing field
schema.encode("door", {});
// @ts-expect-error a wrong type
schema.encodeFrame("door", { open: "yes" });
// @ts-expect-error a wrong field name
schema.encodeAll("door", [{ open: true, opn: 3 }]);
// @ts-expect-error another message's values
schema.encode("door", { total: 5 });

for await (const reading of schema.read(readable, { onText: (line) => line.trim() })) {
  if (reading.message === "meter") reading.values satisfies { total: bigint; count: number };
  // @ts-expect-error only a door has it
  void reading.values.open;
  schema.encode(reading.message, reading.values);
  reading satisfies Reading<Messages> satisfies Reading;
}
schema.read(Readable.from([]));
schema.decode(new DataView(new ArrayBuffer(2)));

const parser = Readable.from([]).pipe(new ReadingParser(schema));
// @ts-expect-error a wrong message name
for await (const reading of parser) void (reading.message === "dor");
// @ts-expect-error a wrong message name
parser.on("data", (reading) => reading.message === "dor");
// @ts-expect-error a line is text
parser.on("fault", (fault) => fault.kind).on("text", (line) => line.toFixed());

for (const reading of loadDevice<Bthome>("bthome").decode(new ArrayBuffer(2)))
  if (reading.message === "bthome") reading.values.temperature_2 satisfies number | undefined;

// With no Messages, any name and any object will do.
const plain: ReturnType<typeof loadSchema> = loadSchema(text);
plain.encode(text, new Date());
plain.decode(new Uint8Array(2))[0].values satisfies Values;
for await (const reading of new ReadingParser(plain)) reading.values.temperature.toFixed();
export interface Stored extends Reading {
  id: number;
}
