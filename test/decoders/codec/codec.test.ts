import { expect, test } from "vitest";
import { Codec } from "../../../host/decoders/codec/codec.ts";

function decoderOf(text) {
  const codec = new Codec("vendor", "vendor.js", text);
  return (bytes = [], facts = { port: 2 }) => codec.decode({ bytes: Uint8Array.from(bytes), ...facts })[0];
}

test.each([
  "function decodeUplink(input) { return { data: { t: input.bytes[0], port: input.fPort } }; }",
  "exports.decodeUplink = ({ bytes, fPort }) => ({ data: { t: bytes[0], port: fPort }, errors: [] });",
  "module.exports = undefined; const Decoder = (bytes, port) => ({ t: bytes[0], port });",
  "function Decoder(bytes, port) { t = bytes[0]; console.log(t); return { t: t, port: port }; }",
  "function Decode(port, bytes, variables) { return { t: bytes[0] + (variables.offset || 0), port: port }; }",
])("it calls %s", (text) => {
  const decode = decoderOf(text);
  expect(decode([21])).toEqual({ message: "uplink", values: { t: 21, port: 2 } });
  expect(decode([21], {}).warnings).toEqual([expect.stringContaining("--fport")]);
});

test("errors refuse a packet, warnings go with its reading, and no packet sees another's state", () => {
  const decode = decoderOf(`var seen = 0;
    function decodeUplink({ bytes, recvTime }) {
      return [{ data: { seen: ++seen, recvTime }, warnings: ["low\\x1b"] }, { data: {}, errors: ["short"] }, { data: 5 }][bytes[0]];
    }`);
  const time = "2024-05-06T07:08:09.000Z";
  for (let i = 0; i < 2; i++)
    expect(decode([0], { time })).toEqual({
      message: "uplink",
      values: { seen: 1, recvTime: time },
      warnings: ["low\\x1b"],
    });
  expect(() => decode([1])).toThrow("vendor.js refuses the packet: short");
  for (const byte of [2, 3]) expect(() => decode([byte])).toThrow("vendor.js gives no object as its data");
});

test("a file that is no codec is refused at once", () => {
  expect(() => decoderOf("var a;\nfunction (")).toThrow(/^vendor.js:2 threw SyntaxError/);
  expect(() => decoderOf("var a;")).toThrow("has no function decodeUplink, Decoder or Decode");
});

test("a codec finds nothing of the computer", () => {
  const names = ["process", "require", "fetch", "std", "os", "setTimeout", "WebAssembly"];
  const decode = decoderOf(`const decodeUplink = (input) => {
    const outer = input.bytes.constructor.constructor("return this")();
    return { data: { found: ${JSON.stringify([...names, "JSON"])}.filter((name) => name in outer) } };
  };`);
  expect(decode().values).toEqual({ found: ["JSON"] });
});

test("its Buffer agrees with Node's", () => {
  const text = `function Decoder(bytes) {
    const all = Buffer.from(bytes), part = all.slice(1), data = {};
    for (const type of ["Int16", "UInt16", "Uint16", "Int32", "UInt32", "Float", "Double", "BigInt64", "Int", "UInt"])
      for (const order of ["BE", "LE"]) data[type + order] = String(part["read" + type + order](1, 3));
    for (const name of ["hex", "base64", "utf8", "ascii", "latin1"])
      data[name] = [all.toString(name, 1), [...Buffer.from(all.toString(name), name)]];
    const written = Buffer.alloc(4);
    data.rest = [part.readInt8(), written.writeInt16BE(-2, 1), [...Buffer.concat([written, part], 6)], Buffer.isBuffer(part)];
    return data;
  }`;
  const bytes = [0x41, 0xff, 0xc2, 0xb0, 0x43, 0xe2, 0x82, 0xac, 0, 0x80, 0x7f];
  expect(decoderOf(text)(bytes).values).toEqual(new Function(`return ${text}`)()(bytes));
});

test("data that the outputs could not show whole is refused, and leaves no trace", () => {
  const decode = decoderOf(`const Decoder = ([i]) => [
    Object.fromEntries(Array.from({ length: 1025 }, (_, i) => ["n" + i, i])),
    { "a.b": 1, a: { b: 2 } }, { "a\\nb": 1 }, { "": 1 }, JSON.parse('{"__proto__":1}'), { ["n".repeat(201)]: 1 },
    { deep: JSON.parse("[".repeat(16) + "]".repeat(16)) }, { long: "x".repeat(1 << 18) },
    { a: { b: 2n ** 60n }, raw: Uint8Array.of(1) },
  ][i];`);
  const problems = [
    "limit of 1024",
    'column "a.b"',
    '"a\\nb"',
    'name ""',
    "__proto__",
    "200",
    "16 levels",
    "262144",
  ];
  for (const [i, problem] of problems.entries()) expect(() => decode([i])).toThrow(problem);
  expect(decode([8]).values).toEqual({ a: { b: "1152921504606846976" }, raw: [1] });
});
