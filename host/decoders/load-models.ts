import { basename, resolve } from "node:path";
import { allDevices, readDevice, schemaOf, type Device } from "../io/devices.ts";
import { readSchema, type SchemaFile } from "../io/schema-file.ts";
import type { Model } from "../pipeline/models.ts";
import { keyOf } from "../schema/signatures.ts";
import { loadCodec } from "./codec/codec.ts";

export interface LoadedModel extends Model {
  /** A codec has none. */
  schema?: Pick<SchemaFile, "text" | "lock">;
  /** Its facts, if it is of the catalogue. */
  device?: Device;
}

/** Loads each model once, and gives each a name of its own. */
export class ModelLoader {
  private readonly loaded = new Map<string, Promise<LoadedModel>>();
  private readonly names = new Set<string>();

  constructor(private readonly tell: (text: string) => void) {}

  device(typed: string, device = readDevice(typed)): Promise<LoadedModel> {
    return this.once(`device ${device.name}`, device.name, async (name) => {
      const schema = schemaOf(device);
      return { name, layout: schema.layout, schema, device };
    });
  }

  /** Every Bluetooth device of the catalogue. */
  auto(): Promise<LoadedModel[]> {
    const devices = allDevices().filter(({ link }) => link === "bluetooth");
    return Promise.all(devices.map((device) => this.device(device.name, device)));
  }

  schema(file: string): Promise<LoadedModel> {
    return this.once(`schema ${resolve(file)}`, stemOf(file), async (name) => {
      const schema = readSchema(file, this.tell);
      // A key that is lacking is one error now, and not one for each packet.
      keyOf(schema.layout);
      return { name, layout: schema.layout, schema };
    });
  }

  codec(file: string): Promise<LoadedModel> {
    return this.once(`codec ${resolve(file)}`, stemOf(file), (name) => loadCodec(file, name));
  }

  private once(
    key: string,
    wanted: string,
    load: (name: string) => Promise<LoadedModel>,
  ): Promise<LoadedModel> {
    if (!this.loaded.has(key)) {
      let name = wanted;
      for (let i = 2; this.names.has(name); i++) name = `${wanted}-${i}`;
      this.names.add(name);
      this.loaded.set(key, load(name));
    }
    return this.loaded.get(key)!;
  }
}

/** A model is named for its file, or for its folder where the file has the usual name. The name is safe in a topic and a column. */
function stemOf(file: string): string {
  const stem = basename(file).replace(/\.\w+$/, "");
  const name = stem === "motepack" ? basename(resolve(file, "..")) : stem;
  return name.replace(/[^\w-]+/g, "_").replace(/^[_-]+/, "") || "model";
}
