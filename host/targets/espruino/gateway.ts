import { MotepackError } from "../../base/errors.ts";
import { frameBytes } from "../../framing/frame.ts";
import { FROM_NODE, TO_NODE } from "../../framing/gateway.ts";
import { isSealed } from "../../schema/layout.ts";
import { receiveObstacle } from "../obstacles.ts";
import { FRAMINGS, type Script } from "./script.ts";
import { SHALLOW_RELAY } from "./shallow.ts";

/** The functions that belong to no message. */
export const GATEWAY_FUNCTIONS = ["relay", "relayFrom", "relayCommands"];

/** On a stream: the largest LoRa packet, behind the longest address. */
const LONGEST_COMMAND = 255 + 7;

export function addGatewayFunctions(script: Script, used: { has(name: string): boolean }): void {
  const { framing, frameWriter } = script;
  if (!GATEWAY_FUNCTIONS.some((name) => used.has(name))) return;
  if (script.isShallow) throw new MotepackError("schema", ...SHALLOW_RELAY);
  if (!isSealed(framing)) throw new MotepackError("schema", ...receiveObstacle(framing));
  const define: Script["define"] = (name, ...rest) => void (used.has(name) && script.define(name, ...rest));
  const relay = (payload: string, fingerprint: number): string =>
    `return !!packet && ${frameWriter}(bodyOf(${payload}, ${fingerprint}), stream);`;
  const { end, read } = FRAMINGS[framing];
  define("relay", ["packet", "stream"], relay("E.toUint8Array(packet)", 0));
  define("relayFrom", ["packet", "facts", "stream"], relay("behindFacts(packet, facts)", FROM_NODE));
  define("relayCommands", ["handler", "stream"], `listenToConsole(${TO_NODE}, nodeTaker(handler));
listenToStream(${TO_NODE}, nodeTaker(handler, stream), stream, ${end}, ${frameBytes(LONGEST_COMMAND, framing) + 1}, ${read});`);
}
