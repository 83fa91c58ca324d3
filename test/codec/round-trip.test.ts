import { expect, test } from "vitest";
import { compileMessage } from "../../host/codec/compile.ts";
import { PayloadReader } from "../../host/codec/read.ts";
import { loadSchema, MotepackError } from "../../host/library/index.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { seeded } from "../support/random.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { slowTest } from "../support/tools.ts";

test.each([1, 2, 3, 4])(
  "random values read back exactly, with or without radio padding (seed %i)",
  (seed) => {
    const { schema, cases } = randomSchema(seed, { messages: 100, widest: 64 });
    const loaded = loadSchema(schema);
    for (const { message, port, values } of cases) {
      const payload = loaded.encode(message, values);
      expect(loaded.decode(payload, { port })).toEqual([{ message, values }]);
      // Padding cannot be told from the bytes or the elements that take the rest.
      const last = Object.values(schema.messages[message].fields).at(-1);
      if (last.count === "rest" || (last.type === "bytes" && last.length === "rest")) continue;
      expect(loaded.decode(Uint8Array.from([...payload, 0, 0, 0]), { port })).toEqual([{ message, values }]);
    }
  },
);

test.each([6, 7, 8])("so do values with conditions, items and checks (seed %i)", (seed) => {
  const { schema, cases } = randomSchema(seed, { messages: 100, widest: 64, additions: true });
  const loaded = loadSchema(schema);
  for (const { message, port, values } of cases) {
    const context = JSON.stringify(schema.messages[message]);
    expect(loaded.decode(loaded.encode(message, values), { port }), context).toEqual([{ message, values }]);
  }
});

slowTest.each([false, true])(
  "the compiled decoder and the one that explains agree on damaged and cut packets (additions: %s)",
  (additions) => {
    const random = seeded(5);
    const { schema, cases } = randomSchema(5, { messages: 120, cases: 20, widest: 64, additions });
    const loaded = loadSchema(schema);
    const compiled = loadLayout(JSON.stringify(schema), "random").messages.map(compileMessage);
    let refused = 0;
    for (const { message, port, values } of cases) {
      const whole = loaded
        .encode(message, values)
        .map((byte) => (random.chance(0.1) ? random.int(0, 255) : byte));
      const bytes = random.chance(0.2) ? whole.subarray(0, random.int(0, whole.length)) : whole;
      let slow;
      try {
        slow = new PayloadReader(compiled[port - 1].message, bytes).read();
      } catch (error) {
        expect(error).toBeInstanceOf(MotepackError);
        refused++;
      }
      expect(compiled[port - 1].unpack(bytes), JSON.stringify(schema.messages[message])).toEqual(slow);
    }
    expect(refused).toBeGreaterThan(100);
  },
);
