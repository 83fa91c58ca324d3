import { repeated, wholeNumber } from "../option-values.ts";
import { DEFAULT_SCHEMA } from "../options.ts";
import { group, option, type Definition } from "./definition.ts";
import {
  ADVERTISEMENTS,
  CAPTURES,
  decoderOptions,
  deviceOption,
  encodingOption,
  FINDING_BYTES,
  FINDING_MESSAGES,
  PUBLISHING,
  schemaOption,
  SHOWING,
  sendersOption,
} from "./shared-options.ts";

const FILES =
  "The captures to read. `-` means standard input, which is also read if you give no file and no `--hex`.";

const decode: Definition = {
  name: "decode",
  summary: "Turn saved packets into readings.",
  description: [
    "Finds the packets in a capture, and prints a reading for each. A capture is any file that holds packets, such as a gateway's log, a hex dump, a server's JSON or a recording from `motepack monitor`.",
    "A packet that cannot be decoded is reported, and the others are still decoded.",
  ],
  arguments: { "[files...]": FILES },
  groups: [
    group(
      "Choosing the schema",
      ...decoderOptions(`\`${DEFAULT_SCHEMA}\`, except for a recording, which holds its own`),
    ),
    CAPTURES,
    SHOWING,
    FINDING_MESSAGES,
    ADVERTISEMENTS,
    PUBLISHING,
  ],
  examples: [
    "decode capture.txt --format csv",
    "decode --hex f9d716f70610d000 --explain",
    "decode --device ruuvi capture.pcapng",
  ],
  page: "decoding.md",
  load: () => import("../commands/decode.ts"),
};

const inspect: Definition = {
  name: "inspect",
  summary: "Work out the fields of packets that have no schema.",
  description: [
    "Helps you to write a schema for unknown packets. It shows the numbers that one packet's bytes could stand for, and looks for a checksum and for a known device. Given several packets, it also shows which parts change.",
    "For a capture with several senders, it lists them, and gives the command that decodes them.",
    "If you know what the sensor measured, `--find` searches for the field that holds those values.",
  ],
  arguments: { "[files...]": FILES },
  groups: [
    group(
      "Options",
      option(
        "--find <values>",
        "List the fields that could hold these values, with the likeliest first. Give one value for each packet, such as `21.4,21.9`, or one value for all of them. Repeat it with names, such as `temperature=21.4,21.9`, to get a whole schema.",
        repeated,
      ),
      option(
        "--from <sender>",
        "Look only at the packets of this sender, such as `26011bda`, and do not list the senders.",
      ),
      sendersOption(),
      option(
        "--packet <n>",
        "Show the bytes of this packet, such as `2` for the second. The default is 1.",
        wholeNumber(1),
      ),
      option(
        "--radix <n>",
        "Print integers in this base, from 2 to 36, such as `16`. The default is 10.",
        wholeNumber(2, 36),
      ),
      option(
        "--width <n>",
        "Pad integers with leading zeros to this many digits, such as `8`.",
        wholeNumber(1, 256),
      ),
      option(
        "--number <n>",
        "Read no packets, and only print this integer in the base of `--radix`. Write it as `255`, `0xff`, `0b101`, or `36#zz` for base 36.",
      ),
    ),
    CAPTURES,
    FINDING_BYTES,
    ADVERTISEMENTS,
  ],
  examples: [
    "inspect --hex 01d6002d",
    "inspect --find 21.4,21.9 packets.txt",
    "inspect --find temperature=21.4,21.9 --find humidity=45,46 packets.txt",
    "inspect --number 0xff --radix 2",
  ],
  page: "inspect.md",
  load: () => import("../commands/inspect.ts"),
};

const encode: Definition = {
  name: "encode",
  summary: "Turn readings into the bytes that a board would send.",
  description: [
    "Does the reverse of `motepack decode`. It packs readings, and prints each payload as a line of hex.",
  ],
  arguments: {
    "[file]": "The readings, as JSON Lines or as CSV with a header. The default is standard input.",
  },
  groups: [
    group(
      "Options",
      schemaOption(),
      deviceOption(),
      option(
        "-m, --message <name>",
        "Pack a reading as this message, such as `weather`, if the reading names none itself.",
      ),
      encodingOption(),
      option("--frames", "Write binary frames, as a board sends them on a serial line, in place of hex."),
    ),
  ],
  examples: ["encode readings.csv --message weather"],
  page: "output.md",
  load: () => import("../commands/encode.ts"),
};

export const CAPTURE_COMMANDS: Definition[] = [decode, inspect, encode];
