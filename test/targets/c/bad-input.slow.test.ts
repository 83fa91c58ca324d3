import { expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { arrayOf, layoutFor, runNative } from "../../support/c-cases.ts";
import { randomSchema } from "../../support/random-schemas.ts";
import { seeded } from "../../support/random.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf } from "../../support/vectors.ts";

const test = testWith("gcc", "g++");

test("unpack stays inside cut and damaged packets, and refuses just what the host does", async () => {
  const random = seeded(8);
  const { schema, cases } = randomSchema(8, { messages: 40, cases: 1, widest: 64 });
  const host = loadSchema(schema);
  const trials = cases.map(({ message, values, port }) => {
    const whole = host.encode(message, values);
    const packets = random.many(40, () =>
      whole
        .slice(0, random.pick(whole.length, random.int(0, whole.length)))
        .map((byte) => (random.chance(0.15) ? random.int(0, 255) : byte)),
    );
    const verdicts = packets.map((packet) => {
      try {
        return host.decode(packet, { port }) && "y";
      } catch {
        return "n";
      }
    });
    // Each packet lies in memory of exactly its size, so that the sanitizer sees a read past it.
    const body = `static const uint8_t all[] = ${arrayOf(packets.flatMap((packet) => [...packet]))}; static const size_t sizes[] = {${packets.map((packet) => packet.length)}};
      for (size_t i = 0, at = 0; i < 40; at += sizes[i++]) {
        uint8_t *in = (uint8_t *)malloc(sizes[i]); mp_${message} v; memcpy(in, all + at, sizes[i]);
        bool ok = mp_${message}_unpack(&v, in, sizes[i]); say(ok ? 'y' : 'n');
        if (ok) mp_${message}_pack(&v, in, sizes[i] / 2);
        free(in);
      } say('\\n');`;
    return [body, verdicts.join("")];
  });
  expect(
    await runNative(
      layoutFor(schema),
      trials.map(([body]) => body),
    ),
  ).toEqual(trials.map(([, verdicts]) => verdicts));
});

for (const serial of ["text", "cobs"]) {
  test(`the reader of ${serial} frames takes every whole frame among noise, and nothing else`, async () => {
    const random = seeded(5);
    const schema = { serial, messages: { m: { fields: { v: { type: "bytes", length: "u16", max: 300 } } } } };
    const host = loadSchema(schema);
    const frameOf = (v) => [...host.encodeFrame("m", { v })];
    const sent = random.many(150, () =>
      hexOf(
        random
          .bytes(random.pick(1, 2, 3, 248, 249, 250, 300))
          .map((byte) => random.pick(byte, byte | 1, byte | 1)),
      ),
    );
    const stream = sent.flatMap((v) => {
      const other = frameOf("a1b2c3d4");
      const noise = random.pick(
        [],
        [...random.bytes(random.pick(5, 900))],
        other.slice(0, random.int(0, other.length - 4)),
        other.with(random.int(2, 8), 0x2b),
        [126, ...Array(900).fill(65)],
      );
      return [...noise, ...frameOf(v)];
    });
    const body = `static const uint8_t line[] = ${arrayOf(stream)}; static motepack_inbox inbox; mp_m v;
      for (size_t i = 0; i + 1 < sizeof line; i++) if (motepack_read(&inbox, line[i]) && mp_m_receive(&v, &inbox)) hex(v.v, v.v_length);`;
    expect(await runNative(layoutFor(schema), [body])).toEqual(sent);
  });
}
