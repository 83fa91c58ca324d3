import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { misreadingWarnings } from "../../host/explain/layout-changes.ts";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { scratch } from "../support/scratch.ts";

const room = (min, message = {}, more = {}) => ({
  radio: "radiohead-rf69",
  ...more,
  messages: {
    room: { fields: { node: "u8", t: { range: [min, 85], step: 0.01 } }, ...message },
  },
});
const AUTO = { id: "auto" };
/** Node 3 at 21.37 °C, which is 6137 steps above −40. */
const OLD_PACKET = Uint8Array.of(3, 0xf9, 0x17);

const warningsAfter = (...schemas) =>
  misreadingWarnings(layoutWith(schemas.at(-1), locked(...schemas))).join("\n");
const decoderAfter = (...schemas) => loadSchema(schemas.at(-1), { lock: locked(...schemas) });

test("a layout that was locked and never flashed is named until its line is deleted", async () => {
  const cwd = scratch();
  const run = (...args) => motepack(args, { cwd });
  const change = (schema) => writeFileSync(join(cwd, "motepack.yaml"), JSON.stringify(schema));
  const lock = join(cwd, "motepack.lock");
  const starts = () => readFileSync(lock, "utf8").match(/^room \w+(?= \{)/gm);
  change(room(-40));
  await run("generate", "c");
  const [flashed] = starts();

  change(room(-55));
  expect((await run("check")).stderr).not.toContain("After adding the id");
  const { stderr } = await run("generate", "c");
  const unflashed = starts().find((start) => start !== flashed);
  expect(stderr).toContain(`After adding the id, delete the line that starts "${unflashed}", unless`);

  change(room(-55, AUTO));
  for (const args of [["generate", "c"], ["check"], ["decode", "--hex", "03f917"]]) {
    const said = (await run(...args)).stderr;
    expect(said).toMatch(/2 older layouts.* 3 bytes/);
    expect(said).toContain(`In motepack.lock, their lines start "${starts().join('" and "')}"`);
    expect(said).not.toContain("padding");
  }

  writeFileSync(lock, readFileSync(lock, "utf8").replace(new RegExp(`${unflashed}.*\n`), ""));
  expect((await run("generate", "c")).stderr).not.toContain("warning");
  const { stdout } = await run("decode", "--hex", "03f917");
  expect(readingsIn(stdout)[0].values).toEqual({ node: 3, t: 21.37 });
});

test.each([
  ["shorter", { node: "u8" }],
  ["longer", { node: "u8", t: "u32" }],
])("a packet of two older layouts is refused as such beside a %s layout with no id", (_, fields) => {
  const history = [room(-40), room(-55), room(0, { fields })];
  expect(() => decoderAfter(...history).decode(OLD_PACKET)).toThrow("could be of 2 older layouts");
  expect(warningsAfter(...history)).toContain("2 older layouts will be refused");
});

test.each([
  ["nrf24 can add padding", {}, { radio: "nrf24" }],
  ["a chained packet can have any size", {}, { chained: true }],
  ["their size varies", { fields: { node: "u8", t: "u16", more: { type: "u8", if: "rest" } } }, {}],
])("the build and the decoder both say that %s", (reason, message, more) => {
  for (const id of ["auto", 200]) {
    const history = [room(-40, message, more), room(-55, { id }, more)];
    expect(warningsAfter(...history)).toMatch(new RegExp(`will be refused: .*${reason}`));
    expect(() => decoderAfter(...history).decode(OLD_PACKET)).toThrow(reason);
  }
});

test("a packet of no known size is not blamed on padding", () => {
  const decode = () => decoderAfter(room(-40), room(-55, AUTO)).decode(Uint8Array.of(3, 1, 2, 3, 4));
  expect(decode).toThrow("No older layout without an id has this packet's size");
  expect(decode).not.toThrow("padding");
});

test("a project is told that its serial frames are safe, and is told nothing if it names no radio", () => {
  const [padded, wired] = [{ radio: "nrf24" }, { radio: undefined }];
  expect(warningsAfter(room(-40, {}, padded), room(-40, AUTO, padded))).toContain(
    "serial line are not affected",
  );
  expect(warningsAfter(room(-40, {}, wired), room(-55, {}, wired), room(-55, AUTO, wired))).toBe("");
});

test("where the sizes are equal, both layouts decode, and the doubt does not ask for the id that is there", () => {
  const schema = decoderAfter(room(0, { fields: { node: "u8", t: "u24" } }), room(-55, AUTO));
  expect(schema.decode(Uint8Array.of(3, 7, 0, 0))[0].values).toEqual({ node: 3, t: 7 });
  const packet = schema.encode("room", { node: 4, t: 21.37 });
  const [{ values, warnings }] = schema.decode(packet);
  expect(values).toEqual({ node: 4, t: 21.37 });
  expect(warnings[0]).toMatch(
    new RegExp(`^node is 4 by the current layout, .* would be ${packet[0]}\n.*starts with the right id`),
  );
  expect(warnings[0]).not.toContain("id: auto");
});
