import assert from "node:assert/strict";
import { loadSchema, MotepackError, ReadingParser } from "motepack";
import type { Reading, Schema, Value, Values } from "motepack";
import * as codec from "motepack/codec";

const source = { messages: { door: { port: 1, fields: { swings: "u16" } }, log: { port: 2, batch: true, radio: 8, fields: { v: "u8" } } } };
const schema: Schema = loadSchema(source, { file: "doors.yaml" });
const swings: Value = 300;
const values: Values = { swings };
const readings: Reading[] = schema.decode(schema.encode("door", values), { port: 1 });

assert.deepEqual(schema.messages, ["door", "log"]);
assert.deepEqual([...schema.encode("door", values)], [44, 1]);
assert.deepEqual(readings, [{ message: "door", values }]);
assert.equal(schema.encodeAll("log", [{ v: 1 }, { v: 2 }]).length, 1);
assert.deepEqual(codec.loadSchema(JSON.stringify(source)).decode(Uint8Array.of(44, 1), { port: 1 }), readings);
assert.throws(() => schema.encode("door", { swings: -1 }), (error) => error instanceof MotepackError && error instanceof codec.MotepackError && error.kind === "value");

const heard: string[] = [];
const parser = new ReadingParser(schema).on("text", (line) => heard.push(line)).on("fault", (fault) => heard.push(fault.kind));
parser.write("hello\n~AAAAAAAAAAAA\n");
assert.deepEqual(await parser.end(schema.encodeFrame("door", values)).toArray(), readings);
assert.deepEqual(heard, ["hello", "damaged"]);
console.log("all is well");
