import assert from "node:assert/strict";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { espruinoGlobals } from "../../../host/simulators/espruino-globals.ts";
import { moduleGlobals } from "../../../host/simulators/espruino-modules.ts";
import { boardNamed } from "../../../host/toolchain/boards.ts";
import { buildEspruino } from "../../../host/toolchain/espruino/build.ts";
import { scratch } from "../../support/scratch.ts";
import { startCore } from "./thumb.ts";

// A native build with no Espruino: its JavaScript runs in Node and its Thumb code on QEMU. Arguments are laid
// out as Espruino's jsvar.h does, and the code is moved before each call.

const TABLE = 0x20001001;
const VARIABLES = 250;
const GUARD = 64;
const TYPE = {
  null: 2,
  array: 3,
  object: 5,
  integer: 10,
  real: 11,
  boolean: 12,
  name: 15,
  nameWithInteger: 16,
  nameWithBoolean: 17,
  string: 30,
};
/** A lock, in the bits above the type. */
const FLAGS = 0x0440;

export function buildNative(files, board = "pico") {
  const roomy = { ...boardNamed(board), storageBytes: Infinity, variables: 12000 };
  return buildEspruino(join(scratch(files), "main.ts"), roomy, true);
}

/** Writes values into a table of variables, and gives their addresses. */
function layOut(values, table, { size, referenceBits, namePadding = 32 }) {
  let used = 1;
  const variable = (ref, type, data) => {
    const bytes = table.subarray((ref - 1) * size, ref * size).fill(0);
    for (let i = 0; i < size - 2; i++) bytes[i] = Number((data >> BigInt(8 * i)) & 255n);
    bytes.writeUInt16LE(FLAGS | type, size - 2);
    return ref;
  };
  const links = (index, next, child) =>
    [next, 0, child].reduce(
      (data, ref, i) =>
        data | (BigInt.asUintN(referenceBits, BigInt(ref)) << BigInt(namePadding + i * referenceBits)),
      BigInt(index),
    );
  const isInteger = (value) => typeof value === "number" && Object.is(value, value | 0);
  const put = (value) => {
    if (value === undefined) return 0;
    if (isInteger(value)) return variable(++used, TYPE.integer, BigInt(value >>> 0));
    if (typeof value === "number")
      return variable(++used, TYPE.real, new BigUint64Array(Float64Array.of(value).buffer)[0]);
    if (!Array.isArray(value)) return variable(++used, value === null ? TYPE.null : TYPE[typeof value], 1n);
    const first = value.reduceRight((next, element, index) => {
      const isSmall = isInteger(element) && BigInt.asIntN(referenceBits, BigInt(element)) === BigInt(element);
      const type = isSmall
        ? TYPE.nameWithInteger
        : typeof element === "boolean"
          ? TYPE.nameWithBoolean
          : TYPE.name;
      const child = type === TYPE.name ? put(element) : Number(element);
      return variable(++used, type, links(index, next, child));
    }, 0);
    return variable(++used, TYPE.array, links(value.length, 0, first));
  };
  return values.map(put).map((ref) => ref && TABLE + (ref - 1) * size);
}

const cores = new Map();

/** What the build writes. `fault` may spoil the memory after each call. */
export function onStandIn({ code, nativeParts }, options = {}) {
  const { board = "pico", size = 13, referenceBits = 14, fault = () => {} } = options;
  const { core, ids } = boardNamed(board);
  if (!cores.has(core)) cores.set(core, startCore(core));
  const context = createContext({});
  const realm = runInContext("globalThis", context);
  let output = "";
  let calls = 0;
  const machine = { realm, transmit: (text) => (output += text), lacks: assert.fail, afterEachTurn() {} };
  const globals = espruinoGlobals(machine, { pins: [], names: ["Serial1"] });

  const nativeCall = (offset, signature, { bytes }) => {
    assert.equal(signature, "int(int,JsVar,JsVar,JsVar)");
    const { codeBytes } = nativeParts.find(({ ramBytes }) => ramBytes === bytes.length);
    return (operation, a, b, c) => {
      const at = 4 * Math.ceil((VARIABLES * size) / 4) + 3 + 4 * (calls++ % 7);
      const memory = Buffer.alloc(at + bytes.length + GUARD, 0xa5);
      const addresses = layOut([a, b, c], memory, { ...options, size, referenceBits });
      memory.set(bytes, at);
      const before = Buffer.from(memory);
      const result = cores.get(core)(memory, TABLE, TABLE + at + offset, [operation, ...addresses]);
      bytes.set(memory.subarray(at, -GUARD));
      memory.copy(before, at + codeBytes, at + codeBytes, at + bytes.length);
      assert(before.equals(memory), "the code wrote outside its memory");
      fault(bytes.subarray(codeBytes));
      return result;
    };
  };
  // Node's strings cannot change, so an object stands for the flat one.
  const toFlatString = (text, { count }) => {
    const bytes = realm.Uint8Array.from([...Buffer.from(text, "latin1"), ...Buffer.alloc(count)]);
    return { bytes, substr: (at, length) => Buffer.from(bytes.subarray(at, at + length)).toString("latin1") };
  };
  // Espruino's `set` takes a string's bytes, and drops those that do not fit.
  const { set } = realm.Uint8Array.prototype;
  realm.Uint8Array.prototype.set = function (from, at) {
    set.call(
      this,
      typeof from === "string" ? Buffer.from(from, "latin1").subarray(0, this.length) : from,
      at,
    );
  };
  const { toArrayBuffer } = globals.E;
  Object.assign(globals.E, {
    nativeCall,
    toFlatString,
    toArrayBuffer: (text) => text.bytes?.buffer ?? toArrayBuffer(text),
    getAddressOf: (value, isFlat) => (value === realm ? TABLE : 0x20008000 - (isFlat ? 0 : size)),
  });
  const process = {
    version: "2v25",
    env: { BOARD: options.id ?? ids[0] },
    memory: () => ({ total: VARIABLES }),
  };
  runInContext(code, Object.assign(context, globals, moduleGlobals(machine, context), { process }));
  return output;
}
