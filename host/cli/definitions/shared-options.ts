import type { Option } from "commander";
import { LIMITS } from "../../base/limits.ts";
import {
  bluetoothAddress,
  durableName,
  encodingName,
  expiry,
  hexBytes,
  serialMode,
  hexDigits,
  wholeNumber,
} from "../option-values.ts";
import { DEFAULT_SCHEMA, SIMULATOR } from "../options.ts";
import { group, option, RepeatableOption } from "./definition.ts";

export const PORTS = `a serial port such as \`/dev/ttyACM0\` or \`COM3\`, \`tcp://host:port\`, \`ble:NAME\` for a Bluetooth board, or \`${SIMULATOR}\` for the simulator`;

export function schemaOption(
  description = `Read the schema from this file. The default is \`${DEFAULT_SCHEMA}\`.`,
): Option {
  return option("-s, --schema <file>", description);
}

export function deviceOption(): Option {
  return option(
    "-d, --device <name>",
    "Use the built-in schema of a bought sensor, such as `ruuvi`, in place of a schema file. `motepack devices` lists the names.",
  ).conflicts("schema");
}

/** For the commands that take several decoders at once. */
export function decoderOptions(defaultSchema = `\`${DEFAULT_SCHEMA}\``): Option[] {
  return [
    new RepeatableOption(
      "-s, --schema <file>",
      `Read the schema from this file. Repeat the option for several. The default is ${defaultSchema}.`,
    ),
    new RepeatableOption(
      "-d, --device <name>",
      "Use the built-in schema of a bought sensor, such as `ruuvi`. Repeat the option for several, or give `auto` for every Bluetooth sensor. `motepack devices` lists the names.",
    ),
    new RepeatableOption(
      "--codec <file>",
      "Decode with a vendor's LoRaWAN JavaScript, such as `em300.js`, in a sandbox.",
    ),
    sendersOption(),
  ];
}

export function sendersOption(): Option {
  return option(
    "--senders <file>",
    "Read each sender's name, decoder and keys from this file, such as `house.yaml`.",
  );
}

export function boardOption(description: string): Option {
  return option("-b, --board <name>", `${description} \`motepack boards\` lists the names.`);
}

export function fqbnOption(): Option {
  return option(
    "--fqbn <name>",
    "In place of `--board`, name any Arduino board by the full name that arduino-cli gives it, such as `esp32:esp32:XIAO_ESP32C3`.",
  ).conflicts("board");
}

export function envOption(): Option {
  return option(
    "-e, --env <name>",
    "In a PlatformIO project, use this environment of `platformio.ini`: `uno` means the section `[env:uno]`. The default is the one that `default_envs` names, or the only one.",
  ).conflicts(["board", "fqbn", "device"]);
}

export function baudOption(otherwise = "9600"): Option {
  return option(
    "--baud <n>",
    `Set the serial speed, such as \`115200\`. The default is the speed that motepack knows from the sketch, project, board or sensor, or else ${otherwise}.`,
    wholeNumber(50, 20_000_000),
  );
}

export function outOption(what: string, example: string): Option {
  return option(
    "-o, --out <file>",
    `Write ${what} to this file, such as \`${example}\`. The default is standard output.`,
  );
}

export function encodingOption(): Option {
  return option(
    "--encoding <name>",
    "Read text that is not UTF-8 in this encoding, such as `windows-1250` or `shift_jis`.",
    encodingName,
  );
}

export function formatOption(): Option {
  return option(
    "-f, --format <format>",
    "Print readings as `table`, `jsonl` (JSON Lines), `csv` or `influx` (InfluxDB's line protocol). The default is `table` on a terminal, and `jsonl` in a pipe or a file.",
  ).choices(["table", "jsonl", "csv", "influx"]);
}

export const SHOWING = group(
  "Showing readings",
  formatOption(),
  option(
    "-n, --count <n>",
    "Stop after this many readings, such as `10`. The default is no limit.",
    wholeNumber(1),
  ),
  option(
    "--unique",
    "Drop a packet that arrives again, because two gateways heard it or a board sent it twice.",
  ),
  option("--explain", "Draw each packet's bits with its fields under them, in place of the usual output."),
  option("--web", "Also plot the readings on a web page, and print the page's address."),
  option(
    "--listen <address>",
    "Serve the page on this port or `host:port`, such as `0.0.0.0:8420` to let other computers see it. This turns on `--web`. The default is `127.0.0.1:8420`.",
  ).implies({ web: true }),
);

export const PUBLISHING = group(
  "Publishing to MQTT",
  option(
    "--mqtt <url>",
    "Also publish the readings to this broker, such as `mqtt://localhost/barn`. The path starts every topic, and its default is `motepack`. Use `mqtts://` for TLS.",
  ),
  option(
    "--mqtt-ca <file>",
    "Trust the certificate authority in this file, such as `ca.crt`, for an `mqtts://` broker.",
  ),
  option(
    "--home-assistant",
    "Also publish the discovery messages from which Home Assistant makes its sensors.",
  ),
  option(
    "--expire-after <time>",
    "Have Home Assistant show a sensor as unavailable after this long with no reading, such as `90s`, `2h` or `never`. The default is learned from how often the sensor sends.",
    expiry,
  ),
  option(
    "--raw",
    "Publish the packets undecoded, so that a monitor on another computer can decode them.",
  ).conflicts(["homeAssistant", "web"]),
);

/** Where the packets are, and what stands between each and its payload. */
function packetOptions(): Option[] {
  return [
    new RepeatableOption(
      "--line <pattern>",
      "Take packets from the lines of text that match this pattern, such as `'OK {device} {decimal} ({rssi})'`. Repeat the option for lines of several forms, or for a line that gives a fact such as `{rssi}`.",
    ),
    option(
      "--sync <hex>",
      "Start the payload after these bits, such as `2dd4`, wherever they lie in a packet. A packet without them is passed over and counted.",
      hexDigits,
    ),
    option(
      "--manchester",
      "Read `01` as 1 and `10` as 0, up to the first pair that is neither. Add `--xor ff` for the other convention.",
    ),
    option("--reflect", "Reverse the bits of each byte, for a sender that starts with the lowest bit."),
    option(
      "--skip <n>",
      "Drop this many bytes from the start of each packet, such as `2` for a radio's two-byte header. The default is 0.",
      wholeNumber(0, LIMITS.payloadBytes),
    ),
    option(
      "--xor <hex>",
      "XOR the bytes that remain after `--skip` with this repeating key. For example, `ff` inverts every bit.",
      hexBytes,
    ),
    option(
      "--radiohead",
      "Take the four header bytes of the RadioHead library off each packet. A reading shows them under `meta`.",
    ),
  ];
}

const FINDING = "Finding the payload";

export const FINDING_BYTES = group(FINDING, ...packetOptions());

export const FINDING_MESSAGES = group(
  FINDING,
  ...packetOptions(),
  option(
    "--values",
    "Take lines of numbers, such as `temp:21.5,hum:40` or `21.5,40`, as readings. With no schema, those that have names need no flag.",
  ).conflicts(["raw", "explain"]),
  option(
    "--fport <n>",
    "Assume this LoRaWAN port, such as `2`, for packets that come without one. The port tells which message a packet holds.",
    wholeNumber(0, 255),
  ),
);

const RUNNING = group(
  "While monitoring",
  option(
    "--record <file>",
    "Append everything that arrives to this recording, such as `today.rec`. `motepack decode` reads it later.",
  ),
  option(
    "--durable <name>",
    "Run as a service: wait for ports and brokers that are missing, and keep unsent MQTT messages on disk over a restart. Give each monitor a name of its own, such as `barn`.",
    durableName,
  ),
  option(
    "--commands",
    "Accept messages for the board from the web page, from the MQTT topic `PREFIX/MESSAGE/set` and from a pipe. By default, only those that you type are accepted.",
  ).implies({ monitor: true }),
);

export const MONITORING = [SHOWING, RUNNING, PUBLISHING, FINDING_MESSAGES];

export const ADVERTISEMENTS = group(
  "Choosing Bluetooth advertisements",
  option(
    "--company <id>",
    "Take the payload from the manufacturer data that has this company id, such as `0x0590`.",
    wholeNumber(0, 0xffff),
  ),
  option(
    "--service <uuid>",
    "Take the payload from the service data that has this 16-bit UUID, such as `0x181a`.",
    wholeNumber(0, 0xffff),
  ),
  option(
    "--address <mac>",
    "Take only the advertisements of the device with this address, such as `c0:ff:ee:12:34:56`.",
    bluetoothAddress,
  ),
);

export const CAPTURES = group(
  "Reading captures",
  new RepeatableOption(
    "--hex <text>",
    "Read a packet that you type in hex, such as `01d6002d`. Repeat the option for more packets.",
  ),
  option(
    "-i, --input <kind>",
    "Say what kind of capture it is: `text`, `hex`, `decimal`, `base64`, `bits`, `dump`, `csv`, `json`, `frames`, `cobs`, `raw`, `records`, `xbee` or `ble`. By default, the kind is recognised from the start of the file.",
  ),
  option(
    "--size <n>",
    "Cut a binary file into records of this many bytes, such as `16`, with any padding included.",
    wholeNumber(1, LIMITS.payloadBytes),
  ),
  encodingOption(),
  option(
    "--mode <mode>",
    "Check and remove the parity bit of a line such as `7E1` that was captured as 8N1.",
    serialMode,
  ),
  option(
    "--handle <n>",
    "Take the GATT notifications of this attribute from a Bluetooth capture, such as `0x0012`.",
    wholeNumber(1, 0xffff),
  ),
);
