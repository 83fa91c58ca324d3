import { expect } from "vitest";
import { avrScales, SIGNATURE } from "../../../bench/avr.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

// The figures of docs/benchmarks.md, with Debian's avr-gcc. The targets are 260 and 600.
testWith("avr-gcc")(
  "the weather message costs no more flash than it did, and from steps no floating point",
  () => {
    const [text, cobs] = [avrScales(scratch()), avrScales(scratch(), "cobs")];
    const [packing, sending] = [text("-DPACK"), text("-DSEND")];
    expect([packing.hex, packing.usesFloats, sending.usesFloats, text("-DUNITS").usesFloats]).toEqual([
      "f9d716f70610d000",
      false,
      false,
      true,
    ]);
    expect(packing.flash).toBeLessThanOrEqual(234);
    expect(sending.flash).toBeLessThanOrEqual(474);
    expect(cobs("-DSEND").flash).toBeLessThanOrEqual(430);
    expect(avrScales(scratch(), "text", SIGNATURE)("-DPACK").flash).toBeLessThanOrEqual(2206);
  },
);
