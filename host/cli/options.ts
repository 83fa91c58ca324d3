import type { Encoder } from "../codec/encode.ts";
import type { ModelChooser } from "../decoders/chooser.ts";
import type { Filters } from "../links/ble/choice.ts";
import type { Lines } from "../links/link.ts";
import type { Wrapping } from "../pipeline/unwrap/steps.ts";
import type { MqttOptions } from "../sinks/mqtt/mqtt.ts";

export const DEFAULT_SCHEMA = "motepack.yaml";
export { SIMULATOR } from "../links/link.ts";
export const POLL_SECONDS = 1;

export interface SchemaOption {
  schema?: string;
  /** A name in the catalogue, in place of a schema. */
  device?: string;
}

export interface ReadingOptions extends SchemaOption, MqttOptions, Wrapping {
  format?: "table" | "jsonl" | "csv" | "influx";
  count?: number;
  fport?: number;
  line?: string[];
  values?: true;
  /** In place of one schema or device. The next two follow from it. */
  chooser?: ModelChooser;
  everyAdvertisement?: boolean;
  lorawanFrames?: boolean;
  explain?: boolean;
  unique?: boolean;
  web?: boolean;
  listen?: string;
}

export interface MonitorOptions extends ReadingOptions, Filters {
  port?: string[];
  record?: string;
  fqbn?: string;
  baud?: number;
  mode?: string;
  board?: string;
  /** An environment of a platformio.ini. */
  env?: string;
  /** From that environment. */
  lines?: Lines;
  /** In hex, a request to write at intervals of `every` seconds. */
  poll?: string;
  /** In hex, a request that goes before those. */
  pollFirst?: string;
  every?: number;
  /** Take commands from the page, from MQTT and from a pipe. */
  commands?: boolean;
  /** That of `send`, whose counts go on in the commands that follow. */
  encoder?: Encoder;
}
