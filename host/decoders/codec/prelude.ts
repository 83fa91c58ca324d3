/** What vendors' codecs take from Node. It runs in QuickJS before the codec, which may replace any of it. */
export const PRELUDE = String.raw`
var module = { exports: {} }, exports = module.exports;
var console = { log() {}, debug() {}, info() {}, warn() {}, error() {} };
var Buffer = (() => {
  const hex = (byte) => byte.toString(16).padStart(2, "0");
  const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const bitsOf = (codes, width) => Array.from(codes, (code) => code.toString(2).padStart(width, "0")).join("");
  const latin1 = {
    bytes: (text) => text.split("").map((letter) => letter.charCodeAt(0)),
    text: (bytes) => String.fromCharCode(...bytes),
  };
  const ENCODINGS = {
    latin1,
    binary: latin1,
    ascii: { bytes: latin1.bytes, text: (bytes) => latin1.text(bytes.map((byte) => byte & 0x7f)) },
    hex: {
      bytes: (text) => (/^(?:[\da-f]{2})*/i.exec(text)[0].match(/../g) ?? []).map((pair) => parseInt(pair, 16)),
      text: (bytes) => bytes.map(hex).join(""),
    },
    base64: {
      bytes(text) {
        const letters = text.replace(/-/g, "+").replace(/_/g, "/").match(/[a-z\d+/]/gi) ?? [];
        const bits = bitsOf(letters.map((letter) => BASE64.indexOf(letter)), 6);
        return (bits.match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2));
      },
      text(bytes) {
        const letters = (bitsOf(bytes, 8).match(/.{1,6}/g) ?? []).map((bits) => BASE64[parseInt(bits.padEnd(6, "0"), 2)]);
        return letters.join("").padEnd(4 * Math.ceil(letters.length / 4), "=");
      },
    },
    utf8: {
      bytes: (text) => latin1.bytes(unescape(encodeURIComponent(text))),
      text: (bytes) => latin1.text(bytes).replace(/[\xc2-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g, (letter) => {
        try { return decodeURIComponent(escape(letter)); } catch { return "\ufffd"; }
      }),
    },
  };
  function encoding(name = "utf8") {
    const found = ENCODINGS[name.toLowerCase().replace("-", "")];
    if (!found) throw new TypeError("Buffer has no encoding " + name + " here");
    return found;
  }
  class Buffer extends Uint8Array {
    static from(source, ...rest) {
      if (typeof source === "string") return new Buffer(encoding(rest[0]).bytes(source));
      return source instanceof ArrayBuffer ? new Buffer(source, ...rest) : new Buffer(Array.from(source));
    }
    static alloc(size, fill = 0) { return new Buffer(size).fill(fill); }
    static concat(parts, size) {
      const bytes = parts.flatMap((part) => [...part]);
      return Buffer.from({ ...bytes, length: size ?? bytes.length });
    }
    static isBuffer(value) { return value instanceof Buffer; }
    slice(start, end) { return this.subarray(start, end); }
    toString(name, start, end) { return encoding(name).text([...this.subarray(start, end)]); }
  }
  const viewOf = (buffer) => new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  const define = (name, method) => {
    for (const spelling of [name, name.replace("UInt", "Uint")])
      Object.defineProperty(Buffer.prototype, spelling, { value: method, writable: true });
  };
  for (const name of "Int8 UInt8 Int16 UInt16 Int32 UInt32 BigInt64 BigUInt64 Float Double".split(" ")) {
    const type = { Float: "Float32", Double: "Float64" }[name] ?? name.replace("UInt", "Uint");
    for (const order of name.endsWith("8") ? [""] : ["BE", "LE"]) {
      define("read" + name + order, function (at = 0) { return viewOf(this)["get" + type](at, order === "LE"); });
      define("write" + name + order, function (value, at = 0) {
        viewOf(this)["set" + type](at, value, order === "LE");
        return at + globalThis[type + "Array"].BYTES_PER_ELEMENT;
      });
    }
  }
  for (const name of ["IntBE", "IntLE", "UIntBE", "UIntLE"])
    define("read" + name, function (at, size) {
      let value = 0;
      for (let i = 0; i < size; i++) value = 256 * value + this.readUInt8(name.endsWith("BE") ? at + i : at + size - 1 - i);
      return name.startsWith("Int") && value >= 256 ** size / 2 ? value - 256 ** size : value;
    });
  return Buffer;
})();
`;

/** Runs after the codec. It gives a function from a `CodecInput` to a `CodecOutput`, both in JSON. */
export const CALLER = String.raw`(json) => {
  const current = typeof decodeUplink === "function" ? decodeUplink : module.exports?.decodeUplink;
  const older = typeof Decoder === "function" ? Decoder : module.exports?.Decoder;
  const oldest = typeof Decode === "function" ? Decode : module.exports?.Decode;
  if (!(current ?? older ?? oldest)) return '{"hasDecoder":false}';
  const { bytes, port, time } = JSON.parse(json);
  if (!bytes) return '{"hasDecoder":true}';
  let usesPort = current ? false : older ? older.length > 1 : true;
  const input = { bytes, recvTime: time && new Date(time), variables: {}, get fPort() { usesPort = true; return port; } };
  const result = current ? current(input) : { data: older ? older(bytes, port) : oldest(port, bytes, {}) };
  const texts = (list) => [list || []].flat().map((one) => typeof one === "string" ? one : String(one?.message ?? JSON.stringify(one)));
  const output = { hasDecoder: true, usesPort, data: result?.data, errors: texts(result?.errors), warnings: texts(result?.warnings) };
  return JSON.stringify(output, (key, value) => {
    if (typeof value === "bigint") return String(value);
    if (value instanceof Map) return Object.fromEntries(value);
    return value instanceof Set || ArrayBuffer.isView(value) ? Array.from(value) : value;
  });
}`;

/** With no bytes, the codec is only loaded. */
export interface CodecInput {
  bytes?: number[];
  port?: number;
  time?: string;
}

/** A codec can redefine all that makes this, so none of it is trusted. */
export type CodecOutput = Partial<
  Record<"hasDecoder" | "usesPort" | "data" | "errors" | "warnings", unknown>
>;
