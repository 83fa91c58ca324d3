import { wholeNumber } from "../option-values.ts";
import { group, option, type Definition } from "./definition.ts";

const ports: Definition = {
  name: "ports",
  summary: "List the serial ports, or nearby Bluetooth boards.",
  description: [
    "Lists this computer's serial ports, and what is plugged into each. The first column is the name to give to `--port`.",
  ],
  groups: [
    group(
      "Options",
      option(
        "--ble [seconds]",
        "List the Bluetooth boards nearby instead, after listening for this many seconds, such as `30`. The default is 10.",
        wholeNumber(1, 86_400),
      ).preset("10"),
    ),
  ],
  examples: ["ports", "ports --ble"],
  page: "live.md",
  load: () => import("../commands/ports.ts"),
};

const boards: Definition = {
  name: "boards",
  summary: "List the boards and radios that motepack knows.",
  description: ["Lists the boards that `--board` takes, and the radios that a schema can name."],
  groups: [],
  examples: ["boards"],
  page: "boards.md",
  load: () => import("../commands/boards.ts"),
};

const devices: Definition = {
  name: "devices",
  summary: "List the bought sensors that have a built-in schema.",
  description: [
    "Lists the bought sensors that `--device` takes. You need not write a schema for these. Given a sensor's name, it prints that sensor's schema, which you can save and change.",
  ],
  arguments: { "[name]": "The sensor whose schema to print, such as `ruuvi`." },
  groups: [],
  examples: ["devices", "devices ruuvi > ruuvi.yaml"],
  page: "devices.md",
  load: () => import("../commands/devices.ts"),
};

export const LIST_COMMANDS: Definition[] = [ports, boards, devices];
