import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { lockText } from "../../host/schema/lock.ts";
import { motepack, plain, readingsIn } from "../support/cli.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { serverFor } from "../support/lorawan-server.ts";
import { seeded } from "../support/random.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { scratch } from "../support/scratch.ts";
import { asJson, fixture, hexOf } from "../support/vectors.ts";

const fleet = (name) => readFileSync(fixture("fleet", name), "utf8");
const withId = (text) => text.replace("    fields:", "    id: auto\n    fields:");
const OLD = { temperature: 21.37, humidity: 45.5, pressure: 1013.2, light: 512, battery: 3.3 };
const CHANGES = {
  add_big: { co2: 800 },
  add_small: { rain: 2.5 },
  finer: { humidity: 45.3 },
  widen_high: { temperature: 120 },
  widen_low: { temperature: -50 },
};
const padded = (payload) => hexOf(payload).padEnd(64, "0");

/** A project that has generated code from each schema in turn. */
async function project(...schemas) {
  const cwd = scratch();
  let last;
  for (const schema of schemas) {
    writeFileSync(join(cwd, "motepack.yaml"), schema);
    last = await motepack(["generate", "c", "--out", "motepack.h"], { cwd });
  }
  return { cwd, stderr: last.stderr, lock: readFileSync(join(cwd, "motepack.lock"), "utf8") };
}

test.each(Object.entries(CHANGES))(
  "with id: auto, old and new packets of %s give their true values",
  async (name, change) => {
    const [before, after] = [withId(fleet("v1.yaml")), withId(fleet(`${name}.yaml`))];
    const { cwd, stderr, lock } = await project(before, after);
    expect(stderr).not.toContain("warning");
    const packets = [
      loadSchema(before).encode("weather", OLD),
      loadSchema(after, { lock }).encode("weather", { ...OLD, ...change }),
    ];
    const result = await motepack(["decode"], {
      cwd,
      input: packets.map((packet) => `${padded(packet)}\n`).join(""),
    });
    expect(readingsIn(result.stdout)).toEqual([
      { message: "weather", values: OLD, meta: { layout: expect.stringMatching(/^[\da-f]{8}$/) } },
      { message: "weather", values: { ...OLD, ...change } },
    ]);
    expect(result.code).toBe(0);
    expect(() => loadSchema(after).decode(packets[0])).toThrow(
      "a version of the schema that motepack.lock does not record",
    );
  },
);

test.each(Object.keys(CHANGES))(
  "without an id, %s is warned of, and old serial frames still decode",
  async (name) => {
    const { cwd, stderr } = await project(fleet("v1.yaml"), fleet(`${name}.yaml`));
    expect(stderr).toMatch(
      /older layout 2f49f0eb would be taken for weather: .* is read as .*\n {2}Add id: auto/,
    );
    const frame = Buffer.from(loadSchema(fleet("v1.yaml")).encodeFrame("weather", OLD));
    const { stdout } = await motepack(["decode"], { cwd, input: frame });
    expect(readingsIn(stdout)).toEqual([{ message: "weather", values: OLD, meta: { layout: "2f49f0eb" } }]);
  },
);

test("a packet that could be of an older layout is read with a warning that gives both values", async () => {
  const { cwd } = await project(fleet("v1.yaml"), fleet("widen_low.yaml"));
  const { stderr } = await motepack(["decode"], { cwd, input: fleet("one8.txt") });
  expect(stderr).toContain(
    "temperature is 6.37 by the current layout, but the packet also fits the older layout 2f49f0eb, where it would be 21.37",
  );
});

test("boards with no id are told by their size from those that have one, unless the radio pads", () => {
  const [before, after] = [fleet("v1.yaml"), withId(fleet("widen_low.yaml"))].map((text) =>
    text.replace("nrf24", "radiohead-rf69"),
  );
  const schema = loadSchema(after, { lock: locked(before, after) });
  const packet = loadSchema(before).encode("weather", OLD);
  expect(schema.decode(packet)[0].values).toEqual(OLD);
  expect(() => schema.decode(Uint8Array.from([...packet, 0, 0]))).toThrow(/no message[^]*padding/);
});

test.each([1, 2])(
  "after thirty random changes, every earlier packet decodes to what was sent (seed %i)",
  async (seed) => {
    const random = seeded(seed);
    const pool = randomSchema(seed, { messages: 60, cases: 1, widest: 64, additions: seed > 1 });
    const sent = [];
    let [groups, lock, schema] = [{}, undefined, undefined];
    for (let change = 0; change < 30; change++) {
      // Each change replaces, adds or drops one of a few groups. One that takes the rest could not be followed.
      const { message, values } = random.pick(...pool.cases);
      const { fields, endian } = pool.schema.messages[message];
      const isPlain = !/"rest"|"role"|"items"|"check"/.test(JSON.stringify(fields));
      const kept = Object.entries(groups).filter(([, group]) => group.isPlain && random.chance(0.6));
      const plainFields = JSON.parse(
        JSON.stringify(fields, (key, value) => (key === "role" ? undefined : value)),
      );
      groups = { ...Object.fromEntries(kept), [`g${change}`]: { fields: plainFields, values, isPlain } };
      const each = (pick) =>
        Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, pick(group)]));
      schema = JSON.stringify({
        messages: { m: { id: "auto", endian, fields: each(({ fields }) => ({ fields })) } },
      });
      lock = lockText(layoutWith(schema, lock));
      const reading = { message: "m", values: each((group) => group.values) };
      sent.push({ reading, packet: loadSchema(schema, { lock }).encode("m", reading.values) });
    }
    const today = loadSchema(schema, { lock });
    for (const { reading, packet } of sent) expect(plain(today.decode(packet))).toEqual([reading]);

    const entries = [
      { motepack: "recording", version: 1 },
      { time: "2026-01-01T00:00:00.000Z", session: { schema, lock, ports: 1 } },
      ...sent.map(({ packet }) => ({ time: "2026-01-01T00:00:01.000Z", packet: hexOf(packet) })),
    ];
    const cwd = scratch({ "fleet.rec": entries.map((entry) => `${JSON.stringify(entry)}\n`).join("") });
    const { stdout } = await motepack(["decode", "fleet.rec"], { cwd });
    expect(plain(readingsIn(stdout))).toEqual(sent.map(({ reading }) => asJson(reading)));
  },
);

test("an id that the lock or another message has is not given again, and is kept once it is given", () => {
  const message = (bits) => ({ id: "auto", fields: { v: `u${bits}` } });
  const idOf = (schema, lock, name = "m") => loadSchema(schema, { lock }).encode(name, { v: 0 })[0];
  const schema = { messages: { m: message(8) } };
  const hashed = idOf(schema);
  const lock = locked({ messages: { m: { id: hashed, fields: { other: "u8" } } } }, schema);
  expect(idOf(schema, lock)).toBe((hashed % 255) + 1);
  const retired = lock.replace(/.*"other".*\n/, "");
  expect(idOf({ messages: { renamed: message(8) } }, retired, "renamed")).toBe((hashed % 255) + 1);
  const twins = (...names) => ({ messages: Object.fromEntries(names.map((name) => [name, message(8)])) });
  expect([idOf(twins("a", "b"), undefined, "b"), idOf(twins("b", "a"), undefined, "b")]).toEqual(
    Array(2).fill((hashed % 255) + 1),
  );
});

test("the LoRaWAN codec decodes the locked layouts too", async () => {
  const [before, after] = [withId(fleet("v1.yaml")), withId(fleet("widen_low.yaml"))];
  const server = await serverFor(layoutWith(after, locked(before, after)));
  expect(server.decode(loadSchema(before).encode("weather", OLD)).data).toEqual({
    ...OLD,
    layout: expect.any(String),
  });
  expect(server.decode(server.encode({ data: OLD }).bytes).data).toEqual(OLD);
});

test("a lock that is damaged anywhere is refused, or gives the true values", () => {
  const [before, after] = [withId(fleet("v1.yaml")), withId(fleet("widen_low.yaml"))];
  const [lock, packet, random] = [
    locked(before, after),
    loadSchema(before).encode("weather", OLD),
    seeded(3),
  ];
  let refused = 0;
  for (let i = 0; i < 200; i++) {
    const at = random.int(0, lock.length - 1);
    const damaged =
      lock.slice(0, at) +
      (random.chance(0.2) ? "" : random.pick("", "7", "#", "\n", "\0") + lock.slice(at + 1));
    let readings;
    try {
      readings = loadSchema(after, { lock: damaged }).decode(packet);
    } catch (error) {
      expect(error.message).toMatch(/lock/);
      refused++;
    }
    if (readings) expect(plain(readings)).toEqual([{ message: "weather", values: OLD }]);
  }
  expect(refused).toBeGreaterThan(100);
});

test("merge markers are warned of, and only a build removes them", async () => {
  const [before, after] = [withId(fleet("v1.yaml")), withId(fleet("finer.yaml"))];
  const merged = `<<<<<<< HEAD\n${locked(before)}=======\n${locked(after)}>>>>>>> theirs\n`.replaceAll(
    "\n",
    "\r\n",
  );
  const cwd = scratch({ "motepack.yaml": after, "motepack.lock": merged });
  const lockNow = () => readFileSync(join(cwd, "motepack.lock"), "utf8");
  const decoded = await motepack(["decode", "--hex", hexOf(loadSchema(before).encode("weather", OLD))], {
    cwd,
  });
  expect([readingsIn(decoded.stdout)[0].values, decoded.stderr]).toEqual([
    OLD,
    expect.stringContaining("markers of a merge"),
  ]);
  expect((await motepack(["check"], { cwd })).stderr).toContain("1 older layout");
  expect(lockNow()).toBe(merged);
  await motepack(["generate", "lorawan"], { cwd });
  expect(lockNow()).toBe(locked(before, after));
  expect(readdirSync(cwd).sort()).toEqual(["motepack.lock", "motepack.yaml"]);
});

test("a lock that cannot be written is a warning, and one that cannot be read an error", async () => {
  // The name leaves no room for the temporary file's, which stops even the superuser.
  const name = "s".repeat(250);
  const cwd = scratch({ [`${name}.yaml`]: fleet("v1.yaml"), "motepack.yaml": fleet("v1.yaml") });
  const { stderr, code } = await motepack(["generate", "c", "--schema", `${name}.yaml`], { cwd });
  expect([stderr, code, existsSync(join(cwd, `${name}.lock`))]).toEqual([
    expect.stringContaining("warning: cannot write"),
    0,
    false,
  ]);
  mkdirSync(join(cwd, "motepack.lock"));
  expect(await motepack(["decode", "--hex", "00"], { cwd })).toMatchObject({ stdout: "", code: 2 });
});
