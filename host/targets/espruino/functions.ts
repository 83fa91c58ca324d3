import { MotepackError } from "../../base/errors.ts";
import {
  allFields,
  isDelimited,
  isSealed,
  isWide,
  type Framing,
  type Layout,
  type Message,
} from "../../schema/layout.ts";
import { abs } from "../../schema/ratio.ts";
import {
  boundsObstacle,
  packObstacle,
  receiveObstacle,
  sendObstacle,
  unpackObstacle,
  type Obstacle,
} from "../obstacles.ts";

export type Verb = "send" | "pack" | "unpack" | "on" | "add" | "flush" | "log";

export interface FirmwareFunction {
  name: string;
  verb: Verb;
  message: Message;
  framing?: Framing;
}

/** How a program uses one generated function. */
export interface Usage {
  /**
   * Set if every call spells its values out, so that they can be arguments instead of an object:
   * the fields in the order that they are passed, and those that are the same literal each time.
   */
  spelledOut?: { passed: string[]; constants: Map<string, number | boolean | string> };
  /** False if no call passes the last argument: a stream, or where a batch goes. */
  takesStream: boolean;
}

/** soil_moisture → SoilMoisture */
export function pascalName({ name }: Message): string {
  return name.replace(/(?:^|(?<=[^_])_)([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function firmwareFunctions(layout: Layout): FirmwareFunction[] {
  const owners = new Map<string, Message>();
  return layout.messages.flatMap((message) => {
    const name = pascalName(message);
    const twin = owners.get(name);
    if (twin) {
      const problem = `${message.where} ${message.name} and ${twin.name} would both be sent by send${name}`;
      throw new MotepackError("schema", problem, "Rename one of them.");
    }
    owners.set(name, message);
    const verbs: Verb[] = [
      "send",
      "pack",
      "unpack",
      "on",
      "log",
      ...(message.batch ? (["add", "flush"] as const) : []),
    ];
    return verbs.map((verb) => ({ name: verb + name, verb, message, framing: layout.serial }));
  });
}

/** Espruino's number literals wrap at 64 bits. */
const LARGEST_LITERAL = 2n ** 63n - 1024n;

/** Why Espruino cannot have this function, if it cannot: what is wrong, and what to do. */
export function obstacle({ verb, message, framing = "text" }: FirmwareFunction): Obstacle | undefined {
  if (verb === "on" && !isSealed(framing)) return receiveObstacle(framing);
  if (verb === "send" && isDelimited(framing)) return sendObstacle(framing);
  const fields = allFields(message.fields).filter((field) => field.reported);
  const wide = fields.find(isWide);
  if (wide)
    return [
      `${wide.label} is wider than the 53 bits that Espruino's numbers hold`,
      "Split it into two fields.",
    ];
  const fine = fields.find(
    (field) =>
      field.kind === "number" && Object.values(field.scale).some((term) => abs(term) > LARGEST_LITERAL),
  );
  if (fine)
    return [`the step and offset of ${fine.label} have more digits than Espruino reads`, "Round them."];
  if (verb === "unpack") return unpackObstacle(message);
  return verb === "on" ? (unpackObstacle(message) ?? boundsObstacle(message)) : packObstacle(message);
}
