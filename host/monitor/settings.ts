import type { Encoder } from "../codec/encode.ts";
import type { ModelChooser } from "../decoders/chooser.ts";
import type { SchemaFile } from "../io/schema-file.ts";
import type { Filters } from "../links/ble/choice.ts";
import type { Lines, Link } from "../links/link.ts";
import type { MqttOptions } from "../sinks/mqtt/mqtt.ts";
import type { Poll } from "../sources/live/poll.ts";
import type { Board } from "../toolchain/boards.ts";

/** A port to open, or one that is open already. Undefined is the one on USB, whenever it comes. */
export type Port = string | Link | undefined;

export interface MonitorSettings {
  ports: Port[];
  /** A gateway may have none. */
  schema?: SchemaFile;
  /** With this, `schema` has only a layout, by which sources find packets. */
  chooser?: ModelChooser;
  serial: { baud: number; mode?: string; lines(): Lines };
  /** The board on a port, if it is known. */
  board(portCount: number): Board | undefined;
  /** Patterns of the lines in which a gateway prints its packets. */
  patterns?: string[];
  /** Take values that are printed as text: all of them, or those that have names. */
  values?: true | "named";
  poll?: Poll;
  advertisements: Filters;
  /** The file of a recording. */
  record?: string;
  mqtt: MqttOptions;
  /** Take commands from the page, from MQTT and from a pipe. */
  takesCommands: boolean;
  /** That of `send`, whose counts go on in the commands that follow. */
  encoder?: Encoder;
}
