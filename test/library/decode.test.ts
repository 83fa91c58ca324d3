import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { loadDevice } from "motepack/devices";
import { ReadingParser } from "motepack";
import { expect, test } from "vitest";
import { deviceNames } from "../../host/io/devices.ts";
import { loadSchema } from "../../host/library/index.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { ROOT } from "../support/scratch.ts";
import { bytesOf, WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

const [{ hex, values }] = WEATHER;
const WHOLE_FRAME = /is a whole frame/;

test("decode takes an ArrayBuffer, a DataView of a part of one, and another realm's bytes", () => {
  const schema = loadSchema(WEATHER_SCHEMA);
  const view = new DataView(bytesOf(`ffff${hex}ff`).buffer, 2, hex.length / 2);
  const foreign = runInNewContext("Uint8Array.from(bytes)", { bytes: bytesOf(hex) });
  for (const packet of [bytesOf(hex).buffer, view, foreign])
    expect(schema.decode(packet)).toEqual([{ message: "weather", values }]);
  for (const packet of [hex, null, [1, 2], new Uint16Array(8)])
    expect(() => schema.decode(packet)).toThrow(/takes a Uint8Array/);
});

test.each(["text", "cobs"])("decode refuses a %s frame, with or without its delimiters", (serial) => {
  const weather = loadSchema(`serial: ${serial}\n${WEATHER_SCHEMA}`);
  const frame = weather.encodeFrame("weather", values);
  const open = frame.subarray(0, -1);
  const forms = serial === "text" ? [[...open, 13, 10]] : [frame.subarray(1), open.subarray(1)];
  for (const form of [frame, open, [...frame, ...frame], ...forms])
    expect(() => weather.decode(Uint8Array.from(form))).toThrow(WHOLE_FRAME);
  expect(() => loadSchema(WEATHER_SCHEMA).decode(frame)).toThrow(WHOLE_FRAME);

  const { schema: source, cases } = randomSchema(1, { messages: 12, cases: 3 });
  const schema = loadSchema({ ...source, serial });
  for (const { message, given, port } of cases)
    expect(() => schema.decode(schema.encodeFrame(message, given), { port })).toThrow(WHOLE_FRAME);
});

test("a payload that holds another schema's frame is decoded", () => {
  const frame = loadSchema(WEATHER_SCHEMA).encodeFrame("weather", values);
  const schema = loadSchema({ messages: { line: { fields: { text: { type: "string", length: "rest" } } } } });
  expect(schema.decode(frame)[0].values).toEqual({ text: Buffer.from(frame).toString() });
});

test("loadDevice has the whole catalogue, and gives a schema that ReadingParser takes", async () => {
  for (const name of deviceNames()) expect(loadDevice(name).messages, name).not.toEqual([]);
  // The example of Ruuvi's data format 5.
  const [tag] = loadDevice("Ruuvi").decode(bytesOf("0512fc5394c37c0004fffc040cac364200cdcbb8334c884f"));
  expect(tag.values).toMatchObject({ temperature: 24.3, humidity: 53.49 });
  expect(await new ReadingParser(loadDevice("ruuvi")).end().toArray()).toEqual([]);
  expect(() => loadDevice("ruvi")).toThrow(/Did you mean ruuvi\?/);
  for (const name of ["constructor", undefined]) expect(() => loadDevice(name)).toThrow(/no built-in device/);
});

test("no text in the library's code names a flag", () => {
  const flagged = ["base", "schema", "plan", "codec", "framing", "library"].flatMap((folder) =>
    readdirSync(join(ROOT, "host", folder), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .flatMap((file) => readFileSync(join(ROOT, "host", folder, file), "utf8").split("\n"))
      .filter((line) => !/^\s*(\/[/*]|\*)/.test(line) && /["`](.* )?--[a-z]{2}/.test(line)),
  );
  expect(flagged).toEqual([]);
});
