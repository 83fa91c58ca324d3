import { setTimeout as sleep } from "node:timers/promises";
import { failedError } from "../base/errors.ts";
import { isTextFraming, makeFrame } from "../framing/frame.ts";
import type { Link } from "../links/link.ts";
import { isSealed } from "../schema/layout.ts";
import type { Board } from "../toolchain/boards.ts";
import { frameOf, type Outgoing } from "./outgoing.ts";
import { GATEWAY_ANSWER, passesNothingOn, REFUSAL, type Delivery } from "./send-outcome.ts";
import { BoardConsole, ENQUIRY, GREETING, QUIETLY } from "../toolchain/espruino/console.ts";

// Espruino's console takes events in packets of its own: see its README_Protocol.md.

const ACK = "\x06";
const NAK = "\x15";
const FIRST_WITH_PACKETS = 225;
const EVENT_PACKET = 0x4000;
const LONGEST_EVENT = 0x1fff;
const ANSWER_MS = 3000;
/** How long a board that confirms nothing has to say that it refuses. */
const REFUSAL_MS = 300;
/** A gateway may try its radio before it answers. */
const GATEWAY_MS = 2000;
/** Opening the port resets an Arduino, whose bootloader then has the line for this long. */
const BOOT_MS = 2000;

/** A console that prints while an event arrives then draws its prompt and the event so far, filled up with zeros. */
function withoutRedrawing(heard: string, event: string): string {
  return heard.replace(/>([^\0>]*)(\0+)/g, (whole, start: string) =>
    event.startsWith(start) && whole.length > event.length ? whole.slice(1 + event.length) : whole,
  );
}

/**
 * ACK or NAK. COBS frames can hold those bytes too, so they are passed over. What is heard may start in the middle of
 * a frame, and the greeting is the one place that is known to lie outside all.
 */
function answerTo(console: BoardConsole, event: string): string | undefined {
  const { input = "", index } = console.find(GREETING) ?? {};
  let isInFrame = false;
  for (const character of withoutRedrawing(input.slice(index), event)) {
    if (character === "\0") isInFrame = !isInFrame;
    else if (!isInFrame && (character === ACK || character === NAK)) return character;
  }
  return undefined;
}

async function sendEvent(console: BoardConsole, outgoing: Outgoing): Promise<void> {
  const { payload, fingerprint, to } = outgoing;
  let event = `{motepack:"${Buffer.from(makeFrame(payload, fingerprint, "text"))
    .toString()
    .slice(1, -1)}"}`;
  // A length byte that is a control character, such as Ctrl-C, would be acted on.
  while ((event.length & 255) < 32) event += " ";
  if (event.length > LONGEST_EVENT) {
    throw failedError(
      `the message is over the ${LONGEST_EVENT} characters that Espruino's console takes`,
      "Shorten it.",
    );
  }
  await console.write(
    `${QUIETLY}\x01${String.fromCharCode((EVENT_PACKET | event.length) >> 8, event.length & 255)}${event}`,
  );
  const answer = await console.until(() => answerTo(console, event), ANSWER_MS);
  if (answer === NAK && to !== undefined) throw passesNothingOn(outgoing);
  if (answer === NAK) {
    throw failedError(
      "the board's code has no handler for messages",
      "In that code, give a handler to the message's on… function, such as onLamp for lamp. Then flash again.",
    );
  }
  if (!answer)
    throw failedError(
      "the board did not confirm the message",
      "Check that the board's code is not stuck in a loop, and try again.",
    );
}

/** Espruino tells of a handler that was broken off only after its ACK. Its next greeting comes after both. */
async function hearOut(console: BoardConsole): Promise<void> {
  const twice = new RegExp(`${GREETING.source}[^]*${GREETING.source}`);
  await console.write(ENQUIRY);
  await console.waitFor(twice, REFUSAL_MS);
}

/** Writes a message to a board, and leaves what the board has sent to be read. */
export async function sendToBoard(
  link: Link,
  outgoing: Outgoing,
  board: Board | undefined,
  openedAt = Date.now(),
): Promise<Delivery> {
  const console = new BoardConsole(link);
  // A line that is not ours has a device at its end, which must get nothing but the frame.
  const isRaw = !isSealed(outgoing.framing);
  const mayBeSketch = outgoing.framing !== "raw";
  const mayBeConsole = !isRaw && board?.family !== "arduino";
  if (mayBeConsole) await console.write(ENQUIRY);
  const greeting = mayBeConsole
    ? await console.waitFor(GREETING, BOOT_MS)
    : await sleep(
        link.baud && mayBeSketch ? Math.min(BOOT_MS, Math.max(0, openedAt + BOOT_MS - Date.now())) : 0,
        undefined,
      );
  if (greeting && 100 * Number(greeting[1]) + Number(greeting[2]) < FIRST_WITH_PACKETS) {
    throw failedError(
      `the console of ${greeting[0].trim()} cannot take messages`,
      "Update Espruino to 2v25 or later, or use a serial port that is not the board's console.",
    );
  }
  const before = console.heard.length;
  const answer = (): string => console.heard.slice(before).replace(/[\x11\x13]/g, ""); // eslint-disable-line no-control-regex
  if (greeting) {
    await sendEvent(console, outgoing);
    // The message is taken, so a line that closes now is no failure.
    await hearOut(console).catch(() => undefined);
  } else {
    // A console too old to answer takes this for a silent comment. A frame reader passes over it.
    const guard = mayBeConsole && isTextFraming(outgoing.framing) ? `${QUIETLY}//` : "";
    await console.write(guard + Buffer.from(frameOf(outgoing)).toString("latin1"));
    // The message is sent, so a line that closes now is no failure.
    const isForNode = outgoing.to !== undefined;
    // A gateway that takes commands of its own may refuse one for a node, and then pass it on.
    const last = isForNode ? GATEWAY_ANSWER : REFUSAL;
    if (!isRaw)
      await console.until(() => last.test(answer()), isForNode ? GATEWAY_MS : REFUSAL_MS).catch(() => false);
  }
  const heard = console.heard.replace(new RegExp(GREETING, "g"), "");
  console.release(heard.replace(GATEWAY_ANSWER, ""));
  return { isConfirmed: !!greeting, heard, answer: answer() };
}
