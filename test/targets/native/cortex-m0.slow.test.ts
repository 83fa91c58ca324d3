import { expect } from "vitest";
import { compileThumb } from "../../../host/toolchain/espruino/native-compiler.ts";
import { seeded } from "../../support/random.ts";
import { testWith } from "../../support/tools.ts";
import { startCore } from "./thumb.ts";

const ADDRESS = 0x20001000;
const SOURCE = `#include "arduino/types.h"
#include "native/values.h"
#include "native/cortex-m0.h"
int motepack_entry(int pairs) {
  for (motepack_value *pair = (motepack_value *)motepack_memory; pairs--; pair += 2) {
    double a = pair[0].number, b = pair[1].number;
    pair[0].number = a * b;
    pair[1].number = a / b;
  }
  return 0;
}`;

testWith("arm-none-eabi-gcc", "qemu-system-arm")("an M0 multiplies and divides to the last bit", async () => {
  const random = seeded(1);
  const number = () =>
    random.pick(1, -1) *
    random.pick(
      Number(random.big(1n, 2n ** 53n)) * 2 ** random.int(-200, 200),
      random.int(1, 2 ** 28),
      1000,
      2 ** 53 - 1,
    );
  const pairs = [
    [0, 5],
    [-0, 5],
    [Infinity, -5],
    [1e308, 10],
    [1e308, 0.1],
    ...random.many(8000, () => [number(), number()]),
  ];
  const code = await compileThumb(SOURCE, "cortex-m0plus");
  const memory = Buffer.concat([code, new Uint8Array(Float64Array.from(pairs.flat()).buffer)]);
  startCore("cortex-m0plus")(memory, ADDRESS, ADDRESS + 1, [pairs.length, 0, 0, 0]);
  const results = new Float64Array(Uint8Array.from(memory.subarray(code.length)).buffer);
  expect([...results]).toEqual(pairs.flatMap(([a, b]) => [a * b, a / b]));
});
