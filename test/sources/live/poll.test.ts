import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Poller } from "../../../host/sources/live/poll.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function polling(seconds) {
  const said = [];
  const link = { write: async () => {} };
  const poller = new Poller(link, { request: Uint8Array.of(1), seconds }, (text) => said.push(text));
  return { poller, said };
}

test("each silence of a sensor that has answered is told once, and so is its end", async () => {
  const { poller, said } = polling(5);
  poller.hear();
  for (let outage = 0; outage < 2; outage++) {
    await vi.advanceTimersByTimeAsync(15_000);
    expect(said).toEqual([]);
    await vi.advanceTimersByTimeAsync(60_000);
    poller.hear();
    expect(said.splice(0)).toEqual([
      expect.stringMatching(/^no answer to 3 requests\n.*answered before/),
      "the sensor answers now",
    ]);
  }
});

test("a sensor that is asked faster than it answers is not called mute", async () => {
  const { poller, said } = polling(0.1);
  for (let answer = 0; answer < 5; answer++) {
    poller.hear();
    await vi.advanceTimersByTimeAsync(1000);
  }
  expect(said).toEqual([]);
});
