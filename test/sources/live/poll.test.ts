import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Poller } from "../../../host/sources/live/poll.ts";
import { bytesOf, hexOf } from "../../support/vectors.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function polling(seconds, request = "01", first = undefined) {
  const [said, written] = [[], []];
  const link = { write: async (bytes) => void written.push(hexOf(bytes)) };
  const poll = { request: bytesOf(request), seconds, first: first && bytesOf(first) };
  const poller = new Poller(link, poll, (text) => said.push(text));
  return { poller, said, written, hear: (hex) => hexOf(poller.hear(bytesOf(hex))) };
}

test("each silence of a sensor that has answered is told once, and so is its end", async () => {
  const { poller, said } = polling(5);
  poller.hear(Uint8Array.of(2));
  for (let outage = 0; outage < 2; outage++) {
    await vi.advanceTimersByTimeAsync(15_000);
    expect(said).toEqual([]);
    await vi.advanceTimersByTimeAsync(60_000);
    poller.hear(Uint8Array.of(2));
    expect(said.splice(0)).toEqual([
      expect.stringMatching(/^no answer to 3 requests\n.*answered before/),
      "the sensor answers now",
    ]);
  }
});

test("a sensor that is asked faster than it answers is not called mute", async () => {
  const { poller, said } = polling(0.1);
  for (let answer = 0; answer < 5; answer++) {
    poller.hear(Uint8Array.of(2));
    await vi.advanceTimersByTimeAsync(1000);
  }
  expect(said).toEqual([]);
});

const MODBUS = { request: "010300000001840a", answer: "01030200fa3807" };

test.each(["01", MODBUS.request])("the echo of the request %s is no answer", async (request) => {
  const { said, hear } = polling(1, request);
  for (let second = 0; second < 3; second++) {
    hear(request);
    await vi.advanceTimersByTimeAsync(1000);
  }
  expect(said).toEqual([expect.stringMatching(/^no answer to 3 requests, only their echo\n/)]);
});

test("an answer comes out whole, with an echo or none, wherever the bytes are split", () => {
  for (const line of [MODBUS.request + MODBUS.answer, MODBUS.answer])
    for (let at = 0; at <= line.length; at += 2) {
      const { hear } = polling(1, MODBUS.request);
      expect(hear(line.slice(0, at)) + hear(line.slice(at))).toBe(MODBUS.answer);
    }
});

test("an answer that resembles its request is not lost", () => {
  expect(polling(1, "55").hear("5512")).toBe("5512");
  expect(polling(1, MODBUS.request).hear(MODBUS.request.repeat(2))).toBe(MODBUS.request);
  const { poller, hear } = polling(1, MODBUS.request);
  expect([hear("0103"), hexOf(poller.release())]).toEqual(["", "0103"]);
});

test("a sensor is started first, and again once it has been mute", async () => {
  const { written, hear } = polling(1, "01", "aa");
  await vi.advanceTimersByTimeAsync(2000);
  expect(written.splice(0)).toEqual(["aa", "01", "01"]);
  await vi.advanceTimersByTimeAsync(1000);
  hear("02");
  await vi.advanceTimersByTimeAsync(3000);
  expect(written).toEqual(["01", "aa", "01", "01"]);
});
