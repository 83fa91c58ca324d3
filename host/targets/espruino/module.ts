import { MotepackError } from "../../base/errors.ts";
import { frameBytes } from "../../framing/frame.ts";
import { printUnpack } from "../../plan/javascript/printer.ts";
import { planUnpack } from "../../plan/plan.ts";
import { isSealed, largestPacket, type Layout, type Message } from "../../schema/layout.ts";
import { batchShape, gridShape } from "../batch-shape.ts";
import { receiveObstacle, sendObstacle } from "../obstacles.ts";
import { MOST_CUT_BITS, wholeUnpacking } from "./arrays.ts";
import { Batcher } from "./batching.ts";
import { firmwareFunctions, type FirmwareFunction, type Usage } from "./functions.ts";
import { addGatewayFunctions } from "./gateway.ts";
import { addLogger } from "./logging.ts";
import { pack } from "./packing.ts";
import { FRAMINGS, Script, type BoardLimits } from "./script.ts";
import { shallowObstacle } from "./shallow.ts";
import { watchedStart } from "./simulated.ts";

function shape(script: Script, message: Message): string {
  return script.declare(`shape_${message.name}`, batchShape(message));
}

/** A packet that is given nowhere else to go is a frame on the console. */
function deliver(script: Script, message: Message, { takesStream }: Usage): string {
  const refusal = sendObstacle(script.framing);
  if (refusal && takesStream) return "deliver";
  if (refusal)
    throw new MotepackError(
      "schema",
      `${message.where} ${refusal[0]}`,
      "Give add… and flush… a function that passes each packet to the library that makes those frames.",
    );
  const frame = script.helper(
    `frame_${message.name}`,
    "packet",
    () => `${script.frameWriter}(bodyOf(packet, ${message.fingerprint | 0}));`,
  );
  return takesStream ? `deliver || ${frame}` : frame;
}

function unpack(script: Script, message: Message): string {
  const plan = planUnpack(message, {
    ...script.planning,
    cells: "bytes",
    length: "bytes.length",
    movesWhole: ({ word }) => !script.isSmall && word.bits <= MOST_CUT_BITS,
  });
  const { statements, values } = printUnpack(message, plan, {
    ...script.dialect("return;"),
    wholeCodes: (field, at, count) => wholeUnpacking(message, field, at, count),
  });
  return `${statements}\nreturn ${values};`;
}

function unpackCall(script: Script, message: Message, data: string): string {
  const once = message.batch?.once && script.declare(`grid_${message.name}`, gridShape(message));
  const moving = once ? `if (!moveTime(bytes, readingIndex, ${once})) return;\n` : "";
  const parameters = once ? "bytes, readingIndex" : "bytes";
  const one = script.helper(`unpack_${message.name}`, parameters, () => moving + unpack(script, message));
  return message.batch
    ? `unpackBatch(E.toUint8Array(${data}), ${shape(script, message)}, ${one})`
    : `${one}(E.toUint8Array(${data}))`;
}

function listen(script: Script, message: Message, { takesStream }: Usage): string {
  const serial = script.framing;
  if (!isSealed(serial)) throw new MotepackError("schema", ...receiveObstacle(serial));
  const call = message.batch ? "values.forEach(function (one) { handler(one); })" : "handler(values)";
  const longest = frameBytes(largestPacket(message), serial) + 1;
  const framing = `${FRAMINGS[serial].end}, ${longest}, ${FRAMINGS[serial].read}`;
  return [
    `var taker = function (payload) { var values = ${unpackCall(script, message, "payload")}; if (values) ${call}; return values; };`,
    `listenToConsole(${message.fingerprint | 0}, taker);`,
    takesStream ? `listenToStream(${message.fingerprint | 0}, taker, stream, ${framing});` : "",
  ].join("\n");
}

function addFunction(script: Script, entry: FirmwareFunction, usage: Usage): void {
  const { name, verb, message } = entry;
  const refusal = script.isShallow && shallowObstacle(entry);
  if (refusal) throw new MotepackError("schema", `${message.where} ${refusal[0]}`, refusal[1]);
  if (verb === "unpack" && script.isShallow) {
    const start = "if (!bytes) return;\nbytes = E.toUint8Array(bytes);";
    return script.define(name, ["bytes"], `${start}\n${unpack(script, message)}`);
  }
  if (verb === "unpack")
    return script.define(
      name,
      ["bytes"],
      `if (!bytes) return;\nreturn ${unpackCall(script, message, "bytes")};`,
    );
  if (verb === "on") return script.define(name, ["handler", "stream"], listen(script, message, usage));
  if (verb === "flush")
    return script.define(
      name,
      ["deliver"],
      new Batcher(script, message).flush(deliver(script, message, usage)),
    );
  const values = usage.spelledOut?.passed.map((field) => `$${field}`) ?? ["values"];
  const start = script.isSimulated ? `${watchedStart(entry, usage)}\n` : "";
  if (verb === "add")
    return script.define(
      name,
      usage.takesStream ? [...values, "deliver"] : values,
      start + new Batcher(script, message).add(usage, deliver(script, message, usage)),
    );
  const stream = verb === "send" && usage.takesStream ? ["stream"] : [];
  script.define(name, [...values, ...stream], start + pack(script, entry, usage));
}

/** The JavaScript behind `import … from "./motepack.yaml"`: the functions in `usages`, as ES5 that calls the runtime by plain names. */
export function espruinoModule(
  layout: Layout,
  usages: ReadonlyMap<string, Usage>,
  limits: BoardLimits = {},
): string {
  const script = new Script(layout.serial, limits);
  for (const entry of firmwareFunctions(layout)) {
    const usage = usages.get(entry.name);
    if (usage && entry.verb === "log") addLogger(script, entry, limits.storageBytes);
    else if (usage) addFunction(script, entry, usage);
  }
  addGatewayFunctions(script, usages);
  return script.toString();
}
