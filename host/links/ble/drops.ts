import { failedError } from "../../base/errors.ts";
import { hasDropped, RANGE_ADVICE } from "./uart.ts";

const TRIES = 3;

/** Runs work that opens a port, and starts it anew if a Bluetooth connection drops under it. */
export async function despiteDrops<Result>(
  port: string,
  work: () => Promise<Result>,
  tell: (text: string) => void,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!hasDropped(port)) {
        if (tries > 1) tell("the board may hold only a part of the code: flash it again");
        throw error;
      }
      if (tries === TRIES) {
        throw failedError(
          `lost ${port} ${TRIES} times: the board may hold only a part of the code`,
          `${RANGE_ADVICE} Code that calls NRF.disconnect or NRF.sleep as it starts has this effect too.`,
        );
      }
      tell(`lost ${port}; connecting again to start over`);
    }
  }
}

/** A message is not sent twice, since the board might act on both. */
export function sendingError(port: string, error: unknown): unknown {
  if (!hasDropped(port)) return error;
  return failedError(`lost ${port}: the message may or may not have arrived`, RANGE_ADVICE);
}
