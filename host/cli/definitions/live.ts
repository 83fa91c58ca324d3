import type { Option } from "commander";
import { hexBytes, interval, onlyRequest, repeated, serialMode } from "../option-values.ts";
import { POLL_SECONDS } from "../options.ts";
import { group, option, RepeatableOption, type Definition } from "./definition.ts";
import {
  ADVERTISEMENTS,
  baudOption,
  boardOption,
  decoderOptions,
  envOption,
  formatOption,
  MONITORING,
  PORTS,
  schemaOption,
} from "./shared-options.ts";

function lineOptions(): Option[] {
  return [
    baudOption(),
    option(
      "--mode <mode>",
      "Set the data bits, parity and stop bits, such as `7E1` or `8E1`. The default is `8N1`.",
      serialMode,
    ),
    boardOption(
      "Say which board is on the port, such as `uno`, so that its usual settings are used. The default is the board that `init` wrote into `package.json`.",
    ),
    envOption(),
  ];
}

const monitor: Definition = {
  name: "monitor",
  summary: "Show readings as they arrive.",
  description: [
    "Listens to a board, a gateway or a bought sensor, and prints a reading for each packet until you press Ctrl-C. It can also plot the readings, record them and publish them to MQTT.",
    "While it runs, you can send a message to the board by typing it, as in `lamp brightness=40`.",
  ],
  groups: [
    group(
      "Connecting",
      new RepeatableOption(
        "-p, --port <port>",
        `Listen to this port: ${PORTS}. \`mqtt://host/topic\` takes packets from a broker, \`udp://0.0.0.0:5005\` takes datagrams on that address, and \`ble\` alone takes Bluetooth advertisements. Repeat the option for several ports. The default is the one board on USB.`,
      ),
      ...lineOptions(),
      option(
        "--poll <hex>",
        "Write this request again and again, such as `ff0186000000000079`, to a sensor that sends only when it is asked.",
        onlyRequest,
      ),
      option(
        "--poll-first <hex>",
        "Write this once before the requests of `--poll`, such as `7e0000020103f97e`, to a sensor that must be started.",
        hexBytes,
      ),
      option(
        "--every <seconds>",
        `Wait this long between the requests of \`--poll\`, such as \`5\`, \`200ms\` or \`2min\`. The default is the interval that \`--device\` gives, or else ${POLL_SECONDS} second.`,
        interval,
      ),
    ),
    group("Choosing the schema", ...decoderOptions()),
    ...MONITORING,
    ADVERTISEMENTS,
  ],
  examples: [
    "monitor --port /dev/ttyACM0 --format csv",
    "monitor --web --record today.rec",
    'monitor --port "ble:Puck.js 1a2b"',
    "monitor --port ble",
    "monitor --device pms5003",
    "monitor --poll ff0186000000000079 --every 5",
  ],
  page: "live.md",
  load: () => import("../commands/monitor.ts"),
};

const send: Definition = {
  name: "send",
  summary: "Send one message to a board.",
  description: [
    "Packs one of the schema's messages with the values that you give, sends it to the board, and reports what became of it.",
    "With `--monitor`, it then shows the board's readings as `motepack monitor` does. The options about readings and payloads apply only then.",
  ],
  arguments: {
    "<message>": "The name of a message in the schema, such as `lamp`.",
    "[fields...]": "A value for each field, written as `name=value`, such as `brightness=40`.",
  },
  groups: [
    group(
      "Connecting",
      option(
        "-p, --port <port>",
        `Send through this port: ${PORTS}. The default is the one board on USB.`,
        repeated,
      ),
      ...lineOptions(),
    ),
    group(
      "Options",
      schemaOption(),
      option(
        "--to <node>",
        "Send it to this node behind the gateway: a number, or an address such as `24:6f:28:0a:0b:0c`.",
        repeated,
      ),
      option("-m, --monitor", "Show the board's readings afterwards, to see its answer."),
    ),
    ...MONITORING,
  ],
  examples: ["send lamp brightness=40 --port /dev/ttyACM0", "send config interval=600 --to 5"],
  page: "commands-to-boards.md",
  load: () => import("../commands/send.ts"),
};

const pull: Definition = {
  name: "pull",
  summary: "Print the readings that a board has logged.",
  description: [
    "Fetches the log that an Espruino's `log…` functions have written, checks that all of it came, and prints its readings. It then sets the board's clock, and leaves the program running.",
  ],
  groups: [
    group(
      "Connecting",
      option(
        "-p, --port <port>",
        `Pull through this port: ${PORTS}. The default is the one board on USB.`,
        repeated,
      ),
      baudOption(),
      boardOption(
        "Say which board is on the port, such as `puckjs`. The default is the board that `init` wrote into `package.json`.",
      ),
    ),
    group(
      "Options",
      schemaOption(),
      formatOption(),
      option("--erase", "Erase the readings from the board once all of them are decoded and written out."),
      option("--force", "With `--erase`, erase the log even if some of it could not be decoded."),
    ),
  ],
  examples: ['pull --port "ble:Puck.js 1a2b"', "pull --erase --format csv"],
  page: "logger.md",
  load: () => import("../commands/pull.ts"),
};

export const LIVE_COMMANDS: Definition[] = [monitor, send, pull];
