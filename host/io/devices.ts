import { readdirSync, readFileSync } from "node:fs";
import * as v from "valibot";
import type { Advertised } from "../codec/reading.ts";
import { deviceNameIn, splitDeviceFile } from "../schema/catalogue.ts";
import type { Layout } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import { parseSource } from "../schema/yaml.ts";
import { packageFile } from "./package-root.ts";
import type { SchemaFile } from "./schema-file.ts";

const SUFFIX = ".yaml";

const about = {
  title: v.string(),
  maker: v.string(),
  /** Where its layout was read. */
  sources: v.pipe(v.array(v.string()), v.minLength(1)),
  /** What its owner must know, such as a setting that it needs or a model that it must not be used for. */
  note: v.optional(v.string()),
};
const request = v.optional(v.pipe(v.string(), v.regex(/^([\da-f]{2})+$/)));
const bluetoothId = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffff));

const bluetoothShape = v.strictObject({
  ...about,
  link: v.literal("bluetooth"),
  company: v.optional(bluetoothId),
  service: v.optional(bluetoothId),
  /** More ids, of the same kind as its one `company` or `service`. */
  otherIds: v.optional(v.array(bluetoothId)),
  /** It keeps values where a company's id belongs, so its payload starts with those two bytes. */
  valuesInId: v.optional(v.literal(true)),
  /** A regular expression. */
  advertisedName: v.optional(v.string()),
  /** Other products use its id. This says what marks its packets, as docs/maintaining.md explains. */
  shared: v.optional(v.picklist(["constants", "address", "service", "size", "name"])),
});

const factsShape = v.variant("link", [
  v.strictObject({ ...about, link: v.literal("lorawan") }),
  bluetoothShape,
  v.strictObject({
    ...about,
    link: v.literal("serial"),
    baud: v.number(),
    /** In hex, the request of a sensor that speaks only when it is asked. */
    poll: request,
    /** The request that starts it. */
    first: request,
    /** The seconds between requests. */
    every: v.optional(v.number()),
  }),
]);

/** A bought sensor of the catalogue. `text` is its schema. */
export type Device = v.InferOutput<typeof factsShape> & { name: string; text: string };

export type BluetoothDevice = Extract<Device, { link: "bluetooth" }>;

export function deviceNames(): string[] {
  const files = readdirSync(packageFile("devices")).filter((file) => file.endsWith(SUFFIX));
  return files.map((file) => file.slice(0, -SUFFIX.length)).sort();
}

export function readDevice(typed: string): Device {
  const name = deviceNameIn(deviceNames(), typed);
  const file = packageFile("devices", name + SUFFIX);
  const { head, text } = splitDeviceFile(readFileSync(file, "utf8"));
  const { data, place } = parseSource(head, file);
  const facts = v.safeParse(factsShape, data);
  if (facts.success) return { ...facts.output, name, text };
  const [issue] = facts.issues;
  throw place.at(String(issue.path?.[0].key)).error(issue.message, "Correct the device's file.");
}

export function hasIdOf(device: BluetoothDevice, { tag, id }: Advertised): boolean {
  if (device.valuesInId) return tag === "company";
  return device[tag] !== undefined && (device[tag] === id || !!device.otherIds?.includes(id));
}

/**
 * True if an advertisement may be this device's. With `mustBeSure`, an id that other makers share is not enough,
 * and the name must fit too. A `ModelChooser` also has the payload, and so can be sure of more.
 */
export function isAdvertisedBy(device: Device, advertised: Advertised, mustBeSure: boolean): boolean {
  if (device.link !== "bluetooth" || !hasIdOf(device, advertised)) return false;
  const { shared, advertisedName, valuesInId } = device;
  const { name } = advertised;
  if (!shared || (name && advertisedName && new RegExp(advertisedName).test(name))) return true;
  const isRuledOut = valuesInId || (shared === "name" && !!name);
  return !mustBeSure && !isRuledOut;
}

/** True if one `--company` or `--service` does not pick out its advertisements. */
export function needsMoreThanId(device: Device): boolean {
  return device.link === "bluetooth" && !!(device.shared ?? device.otherIds);
}

export function schemaOf({ name, text }: Device): SchemaFile {
  return { file: packageFile("devices", name + SUFFIX), text, layout: loadLayout(text, name) };
}

export function allDevices(): Device[] {
  return deviceNames().map(readDevice);
}

/** Loads every schema of the catalogue, which is slow beside loading one. */
export function deviceLayouts(): { name: string; layout: Layout }[] {
  return allDevices().map((device) => ({ name: device.name, layout: schemaOf(device).layout }));
}
