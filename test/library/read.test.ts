import { PassThrough, Readable } from "node:stream";
import { afterEach, expect, test, vi } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { bytesOf } from "../support/vectors.ts";

const DOOR = { messages: { door: { fields: { swings: "u16" } } } };
const door = loadSchema(DOOR);
const frame = (swings, schema = door) => schema.encodeFrame("door", { swings });
const line = Buffer.concat([frame(1), Buffer.from("hello\n~AAAA!AAAAAAA\n"), frame(2)]);

async function heardIn(source, schema = door, heard = []) {
  const options = { onText: (text) => heard.push(text), onFault: ({ kind }) => heard.push(kind) };
  for await (const { values } of schema.read(source, options)) heard.push(values.swings);
  return heard;
}

afterEach(() => vi.useRealTimers());

test.each(
  Object.entries({
    "a web stream": () => new Blob([line]).stream(),
    "a Node stream": () => Readable.from([line]),
    "a Node stream of text": () => Readable.from([line.toString()]),
    "a Buffer": () => line,
    "an ArrayBuffer": () => Uint8Array.from(line).buffer,
    "a list of numbers": () => [...line],
    "DataViews of one byte": async function* () {
      for (const byte of line) yield new DataView(Uint8Array.of(0, byte).buffer, 1);
    },
  }),
)("read takes %s, and keeps readings, text and faults in order", async (_, source) => {
  expect(await heardIn(source())).toEqual([1, "hello", "damaged", 2]);
});

test("read refuses what is not bytes", async () => {
  for (const source of [null, "capture.txt", {}, [256], [{}]])
    await expect(heardIn(source)).rejects.toMatchObject({ kind: "usage" });
  await expect(heardIn(["text"], loadSchema({ ...DOOR, serial: "cobs" }))).rejects.toThrow(/no encoding/);
});

test("leaving the loop, or a callback that throws, closes the source", async () => {
  const cancel = vi.fn();
  const web = new ReadableStream({ start: (stream) => stream.enqueue(line), cancel });
  for await (const { values } of door.read(web)) if (values.swings) break;
  expect([cancel.mock.calls.length, web.locked]).toEqual([1, false]);

  const port = new PassThrough();
  port.write(line);
  const readings = door.read(port, { onText: (text) => expect.fail(text) });
  await readings.next();
  await expect(readings.next()).rejects.toThrow("hello");
  expect(port.destroyed).toBe(true);
});

test("a port that is lost gives its last reading, then its error, and is unlocked", async () => {
  const chunks = [frame(7).subarray(0, -1)];
  const web = new ReadableStream(
    { pull: (stream) => (chunks.length ? stream.enqueue(chunks.pop()) : stream.error(new Error("lost"))) },
    { highWaterMark: 0 },
  );
  const heard = [];
  await expect(heardIn(web, door, heard)).rejects.toThrow("lost");
  expect([heard, web.locked]).toEqual([[7], false]);
});

test("a raw line gives a held reading once it is quiet, and can be left while it waits", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const fields = {
    _start: { type: "u16", const: 0x5959 },
    swings: "u16",
    _sum: { type: "u8", check: "sum" },
  };
  const port = new PassThrough();
  // Its check, 0x59, could start the next frame.
  port.write(bytesOf("5959a70059"));
  const readings = loadSchema({ serial: "raw", messages: { door: { fields } } }).read(port);
  let first;
  readings.next().then(({ value }) => (first = value));
  await vi.advanceTimersByTimeAsync(500);
  expect(first).toBeUndefined();
  await vi.advanceTimersByTimeAsync(1000);
  expect(first.values).toEqual({ swings: 167 });
  await readings.return();
  expect([port.destroyed, vi.getTimerCount()]).toEqual([true, 0]);
});
