// motepack/devices: the catalogue, which runs in a browser too. All that it exports is promised.
import schemas from "virtual:device-schemas";
import { deviceNameIn } from "../schema/catalogue.ts";
import { loadSchema, type Schema } from "./schema.ts";
import type { AnyMessages } from "./types.ts";

/** The schema of a bought sensor, by its name in the catalogue, such as `ruuvi`. */
export function loadDevice<Messages extends AnyMessages = AnyMessages>(name: string): Schema<Messages> {
  const known = deviceNameIn(Object.keys(schemas), String(name));
  return loadSchema<Messages>(schemas[known]!, { file: known });
}
