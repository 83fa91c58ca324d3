import { failedError, type MotepackError } from "../base/errors.ts";

/**
 * Why a simulated program has stopped, and what to do. `lacked` is what it used that is not simulated.
 * `known` is the cure of its last error, where that is known.
 */
export function endingOf(hasFailed: boolean, lacked: string[], known?: string): MotepackError {
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(lacked);
  const onBoard = `${list}, which is not simulated, try it on a real board.`;
  if (hasFailed) {
    const advice = lacked.length
      ? `If that error comes from ${onBoard}`
      : "Correct that error. If the code is right for Espruino, try it on a real board: the simulator runs it in Node.";
    return failedError("the simulated program stopped after the error above", known ?? advice);
  }
  const advice = lacked.length
    ? `If it waits for ${onBoard} Otherwise send from a timer, such as setInterval.`
    : "Send from a timer, such as setInterval, or from the event of a sensor that is turned on.";
  return failedError("the simulated board has nothing left to do", advice);
}
