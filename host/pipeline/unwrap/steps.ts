import { MotepackError } from "../../base/errors.ts";
import type { Packet } from "../../codec/reading.ts";
import { manchester } from "./manchester.ts";
import { radiohead } from "./radiohead.ts";
import { reflect } from "./reflect.ts";
import { skip } from "./skip.ts";
import type { Step } from "./step.ts";
import { sync } from "./sync.ts";
import { xor } from "./xor.ts";

/** In the order in which they are taken. Each key is the name of its flag, and of its setting in a recording. */
const STEPS = { sync, manchester, reflect, skip, xor, radiohead };

/** The setting of each step that is wanted. */
export type Wrapping = {
  [Name in keyof typeof STEPS]?: (typeof STEPS)[Name] extends Step<infer Setting> ? Setting : never;
};

export const STEP_NAMES = Object.keys(STEPS) as (keyof Wrapping)[];

function wanted(wrapping: Wrapping): [Step<unknown>, unknown][] {
  return STEP_NAMES.filter((name) => wrapping[name]).map((name) => [STEPS[name], wrapping[name]]);
}

/** Picks the steps' settings out of flags or a recording's session. Those of `given` replace those of `recorded`. */
export function wrappingIn(given: object, recorded: object = {}): Wrapping {
  const settings = STEP_NAMES.map((name) => [
    name,
    STEPS[name].settingIn((given as Wrapping)[name] ?? (recorded as Wrapping)[name]),
  ]);
  return Object.fromEntries(settings.filter(([, setting]) => setting)) as Wrapping;
}

/** Gives a function that leaves a packet with its payload alone. A frame that names its message is that already. */
export function unwrapper(wrapping: Wrapping): (packet: Packet) => Packet {
  const steps = wanted(wrapping).map(([step, setting]) => step.with(setting));
  if (!steps.length) return (packet) => packet;
  return (packet) =>
    packet.fingerprint || packet.isBare ? packet : steps.reduce((so, step) => step(so), packet);
}

/** The same for bytes that are only tried. They become none if a step refuses them. */
export function payloadFinder(wrapping: Wrapping): (bytes: Uint8Array) => Uint8Array {
  const unwrap = unwrapper(wrapping);
  return (bytes) => {
    try {
      return unwrap({ bytes }).bytes;
    } catch (error) {
      if (error instanceof MotepackError) return bytes.subarray(0, 0);
      throw error;
    }
  };
}

/** How many bytes stand before the payload. */
export function headerBytes(wrapping: Wrapping): number {
  return wanted(wrapping).reduce((sum, [step, setting]) => sum + (step.headerBytes?.(setting) ?? 0), 0);
}
