import { usageError } from "../base/errors.ts";
import { readDevice, schemaOf, type Device } from "../io/devices.ts";
import { readSchema, type SchemaFile } from "../io/schema-file.ts";
import type { Filters } from "../links/ble/choice.ts";
import { ADVERTISING } from "../links/ble/port-name.ts";
import { DEFAULT_SCHEMA, type MonitorOptions, type SchemaOption } from "./options.ts";

/** That of `--device`, or of `--schema`, or else the usual file. */
export function chosenSchema({ device, schema }: SchemaOption, tell?: (text: string) => void): SchemaFile {
  return device === undefined ? readSchema(schema ?? DEFAULT_SCHEMA, tell) : schemaOf(readDevice(device));
}

/** A company or a service that the user names replaces both of the device's. */
function filtersFor(device: Device, { company, service }: Filters): Filters {
  if (device.link !== "bluetooth" || (company ?? service) !== undefined) return {};
  if (device.valuesInId)
    throw usageError(
      `${device.name} keeps values in the company's id, which --raw leaves out`,
      "Decode it here, without --raw.",
    );
  return device.company === undefined ? { service: device.service } : { company: device.company };
}

/** The options, with what `--device` knows of finding its packets in a capture. */
export function withDeviceFilters<Options extends SchemaOption & Filters>(options: Options): Options {
  if (options.device === undefined || "chooser" in options) return options;
  return { ...options, ...filtersFor(readDevice(options.device), options) };
}

/** The options, with what `--device` knows of hearing it wherever they say nothing. */
export function withDeviceLink(options: MonitorOptions): MonitorOptions {
  if (options.chooser?.all.some(({ device }) => device?.link === "bluetooth"))
    return { port: [ADVERTISING], ...options };
  if (options.device === undefined) return options;
  const device = readDevice(options.device);
  switch (device.link) {
    case "serial":
      return {
        baud: device.baud,
        poll: device.poll,
        pollFirst: device.first,
        every: device.every,
        ...options,
      };
    case "bluetooth": {
      const port = options.port ?? [ADVERTISING];
      return port.includes(ADVERTISING) ? { ...options, port, ...filtersFor(device, options) } : options;
    }
    case "lorawan":
      if (options.port) return options;
      throw usageError(
        `${device.name} is a LoRaWAN device, so its packets come from a network server`,
        "Name the server's broker with --port mqtt://host/topic, or give a saved log to motepack decode.",
      );
  }
}
