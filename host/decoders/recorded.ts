import { failedError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { deviceNames, readDevice } from "../io/devices.ts";
import { NO_MESSAGES, type Layout } from "../schema/layout.ts";
import { isMapping } from "../schema/shapes.ts";
import type { Decoders } from "./chooser.ts";
import type { LoadedModel } from "./load-models.ts";
import { filledFrom, spellingOf, type SenderEntry } from "./sender-list.ts";

/** What a recording holds of its decoders. It has no key and no codec's code. */
export interface RecordedDecoders {
  models: { name: string; schema?: string; lock?: string; device?: string; use?: "named" | "auto" }[];
  senders: { sender: string; name?: string; model?: string }[];
  filtered?: boolean;
}

export function recordedOf({ named, auto, senders, isFiltered }: Decoders): RecordedDecoders {
  const all = new Set([...named, ...senders.flatMap(({ model }) => model ?? []), ...auto]);
  return {
    models: [...all].map((model) => ({
      name: model.name,
      schema: model.schema?.text,
      lock: model.schema?.lock,
      device: model.device?.name,
      use: named.includes(model) ? "named" : auto.includes(model) ? "auto" : undefined,
    })),
    senders: senders.map(({ sender, name, model }) => ({ sender, name, model: model?.name })),
    filtered: isFiltered,
  };
}

function mappingsIn(list: unknown, most: number): Record<string, unknown>[] {
  return Array.isArray(list) ? list.slice(0, most).filter(isMapping) : [];
}

function textIn(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Opening a capture runs no code, so a codec's packets wait for a command that names it. */
function absentCodec(name: string): LoadedModel {
  const decode = (): never => {
    throw failedError(
      `this was recorded with the codec ${name}`,
      "Name it with --codec FILE, or with --senders FILE.",
    );
  };
  return { name, layout: NO_MESSAGES, decode };
}

/** The decoders of a recording's session. What the command gives goes before what was recorded. */
export function decodersIn(
  recorded: Record<string, unknown>,
  given: Decoders | undefined,
  load: (schema: string, lock?: string) => Layout,
): Decoders {
  const models = mappingsIn(recorded["models"], LIMITS.messages).map((one) => {
    const [schema, device] = [textIn(one["schema"]), textIn(one["device"])];
    const name = String(one["name"]).replace(/[^\w-]|^-/g, "_");
    const lock = textIn(one["lock"]);
    const facts = device && deviceNames().includes(device) ? readDevice(device) : undefined;
    const model: LoadedModel =
      schema === undefined
        ? (given?.named.find((own) => own.name === name) ?? absentCodec(name))
        : { name, layout: load(schema, lock), schema: { text: schema, lock }, device: facts };
    return { model, use: one["use"] };
  });
  const senders = new Map<string, SenderEntry>();
  for (const { sender, name, model } of mappingsIn(recorded["senders"], LIMITS.nodes)) {
    const own = models.find((one) => one.model.name === model)?.model;
    senders.set(spellingOf(String(sender)), { sender: String(sender), name: textIn(name), model: own });
  }
  for (const entry of given?.senders ?? []) {
    const key = spellingOf(entry.sender);
    senders.set(key, filledFrom(senders.get(key) ?? entry, entry));
  }
  const usedAs = (use: string): LoadedModel[] =>
    models.filter((one) => one.use === use).map(({ model }) => model);
  const own =
    (given?.named.length && !given.isUsual) || given?.auto.length
      ? given
      : { named: usedAs("named"), auto: usedAs("auto") };
  return {
    named: own.named,
    auto: own.auto,
    senders: [...senders.values()],
    isFiltered: !!recorded["filtered"],
  };
}
