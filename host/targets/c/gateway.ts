import { CHECK_BYTES } from "../../framing/frame.ts";
import { FROM_NODE, TO_NODE } from "../../framing/gateway.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import { isSealed, type Layout } from "../../schema/layout.ts";
import { receiveObstacle } from "../obstacles.ts";
import { HeaderPart, OUTPUT, printOverload } from "./section.ts";

const PACKET = "const uint8_t *payload, size_t length";
/** A length byte and six more. */
const LONGEST_ADDRESS = 7;

const TYPES = `#define MOTEPACK_NO_DEVICE 0xffffffffUL
/* The longest command for a node, in bytes. Define it before this header to change it. */
#ifndef MOTEPACK_COMMAND_ROOM
#define MOTEPACK_COMMAND_ROOM 64
#endif
/* A command for a node, valid only during the call. Its address is six bytes in mac, or if that is NULL, device. */
typedef struct {
const uint8_t *packet, *mac;
size_t length;
uint32_t device;
} motepack_command;
/* Returns false to refuse the command. */
typedef bool (*motepack_take_command)(const motepack_command *command);
/* Gathers commands for nodes. It starts as zeros: make it static or global. */
typedef struct motepack_relay_inbox motepack_relay_inbox;`;

/** A template, so that a device of 0 is not taken for a pointer. */
const MAC_OVERLOAD = [
  `template <class Byte, class Output> static inline void motepack_relay_from(${PACKET}, const Byte *mac, int rssi, Output &output) {`,
  "motepack_relay_from_mac(payload, length, mac, rssi, output);",
  "}",
];

interface GatewayFunction {
  name: string;
  comment: string;
  parameters: string;
  body: string[];
}

function functionsFor({ serial, messages }: Layout): GatewayFunction[] {
  const withAddress = (...address: string[]): string[] => [
    "motepack_pieces pieces;",
    "pieces.payload = payload;",
    "pieces.length = length;",
    ...address,
    `motepack_pieces_${serial}(&pieces, motepack_seal_pieces(&pieces, rssi, 0x${formatFingerprint(FROM_NODE)}UL), write, context);`,
  ];
  // With a schema, any other frame may be for the gateway itself.
  const refusal = [
    `static const char line[] MOTEPACK_IN_FLASH = "motepack: not taken by ${formatFingerprint(TO_NODE)}\\n";`,
    "motepack_print(line, write, context);",
  ];
  return [
    {
      name: "motepack_relay",
      comment: "For a gateway: writes any payload as a serial frame, with no need to know its message.",
      parameters: PACKET,
      body: [`motepack_frame_${serial}(payload, length, 0, write, context);`],
    },
    {
      name: "motepack_relay_from",
      comment:
        "The same with its sender, or MOTEPACK_NO_DEVICE, and its signal in dBm, or 0 if that is not known.",
      parameters: `${PACKET}, uint32_t device, int rssi`,
      body: withAddress(
        "uint8_t size = device == MOTEPACK_NO_DEVICE ? 0 : device >> 16 ? 4 : device >> 8 ? 2 : 1;",
        "pieces.head[0] = (uint8_t)(128 | size);",
        "for (; size; device >>= 8) pieces.head[size--] = (uint8_t)device;",
      ),
    },
    {
      name: "motepack_relay_from_mac",
      comment: "The same for an address of six bytes. In C++, motepack_relay_from takes that too.",
      parameters: `${PACKET}, const uint8_t *mac, int rssi`,
      body: withAddress(
        "pieces.head[0] = 128 | 6;",
        "for (size_t i = 0; i < 6; i++) pieces.head[1 + i] = mac[i];",
      ),
    },
    {
      name: "motepack_relay_commands",
      comment:
        "Takes the next byte from the computer. Calls take with each command for a node, and answers it.",
      parameters: "motepack_relay_inbox *inbox, uint8_t byte, motepack_take_command take",
      body: [
        `if (!motepack_read_${serial}(&inbox->frame, inbox->body, sizeof inbox->body, byte)) return;`,
        `if (inbox->frame.has_frame && inbox->frame.fingerprint == 0x${formatFingerprint(TO_NODE)}UL) {`,
        "motepack_hand_on(inbox->body, inbox->frame.length, take, write, context);",
        ...(messages.length ? [] : ["} else {", ...refusal]),
        "}",
      ],
    },
  ];
}

/** What a gateway calls. None of it needs a message of the schema. */
export function gatewayPart(layout: Layout): HeaderPart {
  const part = new HeaderPart();
  const functions = functionsFor(layout);
  part.declarations.push(...TYPES.split("\n"));
  if (!isSealed(layout.serial)) {
    const names = functions.map(({ name }) => name);
    part.refuseCalls(names, receiveObstacle(layout.serial));
    part.definitions.push("struct motepack_relay_inbox { uint8_t unused; };");
    return part;
  }
  part.definitions.push(
    "struct motepack_relay_inbox {",
    "motepack_frame frame;",
    `uint8_t body[MOTEPACK_COMMAND_ROOM + ${LONGEST_ADDRESS + CHECK_BYTES}];`,
    "};",
    "",
  );
  for (const { name, comment, parameters, body } of functions)
    part.declare(
      comment,
      part.defineFunction({ type: "void", name, parameters: `${parameters}, ${OUTPUT}` }, body),
    );
  part.definitions.push(
    "#ifdef __cplusplus",
    ...functions.flatMap(({ name, parameters }) => printOverload("void", name, parameters)),
    ...MAC_OVERLOAD,
    "#endif",
    "",
  );
  return part;
}
