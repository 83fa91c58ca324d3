import { expect, test } from "vitest";
import { valuePatterns } from "../../../host/sources/captures/text/pattern.ts";

test("a pattern gives the numbers that it names, as they are spelled", () => {
  const read = valuePatterns(["T={temp:number} H={hum:number}", "{device} {*}{a b:number}V {rssi}"])!;
  expect(read("T=-21,5 H=nan")).toEqual({ temp: "-21,5", hum: "nan" });
  expect(read("shed is at -3.3e1V -70")).toEqual({ "a b": "-3.3e1", "{device}": "shed", "{rssi}": "-70" });
  expect(read("T=21x H=4")).toBeUndefined();
  expect(valuePatterns(["RX {hex}"])).toBeUndefined();
});

test("patterns of values and of payloads are not mixed, and no name comes twice", () => {
  expect(() => valuePatterns(["T={t:number}", "RX {hex}"])).toThrow("patterns of values");
  expect(() => valuePatterns(["T={t:number} {hex}"])).toThrow("patterns of values");
  expect(() => valuePatterns(["{t:number} {t:number}"])).toThrow("twice");
});
