import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/codec.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const run = (schema, args, input) => motepack(args, { cwd: scratch({ "motepack.yaml": schema }), input });
const withFields = (fields, more = {}) => ({ radio: 12, messages: { m: { fields, ...more } } });
const TAG = { type: "string", length: 2 };
const COUNTED = { node: { type: "u8", role: "node" }, count: { type: "u8", role: "counter" }, n: "u8" };

test.each([
  ["text", { tag: TAG, n: "u8" }, "tag,n\n#1,5\nab,6\n", "233105\n616206\n"],
  ["text alone", { tag: TAG }, "tag\n#1\n", "2331\n"],
  ["text before a cell of two lines", { a: TAG, b: TAG }, 'a,b\n#1,"x\n"\n', "2331780a\n"],
])("a row whose first cell is %s may start with #", async (_, fields, input, stdout) => {
  expect(await run(withFields(fields), ["encode"], input)).toMatchObject({ stdout, stderr: "", code: 0 });
});

test("a comment that looks like a row gets a warning, and a plain one gets none", async () => {
  const { stdout, stderr } = await run(
    withFields({ a: "u8", b: "u8" }),
    ["encode"],
    "a,b\n# note\n#1,2\n3,4\n",
  );
  expect([stdout, stderr]).toEqual([
    "0304\n",
    expect.stringMatching(/^stdin:3 warning: .*#.*\n.*quotes.\n$/),
  ]);
});

test("a capture's device may start with #", async () => {
  const { stdout } = await run(withFields({ n: "u8" }), ["decode"], "device,payload\n#1,0a\nshed,0b\n");
  expect(readingsIn(stdout).map(({ meta }) => meta.device)).toEqual(["#1", "shed"]);
});

test.each([
  ["plain", {}, [0, 1, 0, 2, 1, 3]],
  ["batched", { batch: true }, [0, 0, 0, 1, 1, 2]],
])("each node of a %s message has its own count", async (_, more, counts) => {
  const schema = withFields(COUNTED, more);
  const packets = await run(schema, ["encode"], "node,n\n1,0\n1,0\n2,0\n1,0\n2,0\n1.2,0\n");
  const { stdout, stderr } = await run(schema, ["decode"], packets.stdout);
  expect(readingsIn(stdout).map(({ values }) => values.count)).toEqual(counts);
  expect(stderr).toContain("0 lost, 0 repeated");
});

test.each([{}, { batch: true }])("a refused encodeAll uses up no count (%j)", (more) => {
  const schema = loadSchema(withFields(COUNTED, more));
  const [first, second] = [1, 2].map((node) => ({ node, n: 7 }));
  schema.encodeAll("m", [first]);
  expect(() => schema.encodeAll("m", [first, second, { node: 1, n: 256 }])).toThrow("256");
  const readings = schema.encodeAll("m", [first, second]).flatMap((packet) => schema.decode(packet));
  expect(readings.map(({ values }) => values.count)).toEqual([1, 0]);
});
