import { Duplex } from "node:stream";
import { failedError, type MotepackError } from "../base/errors.ts";
import { streamLink, type Link } from "../links/link.ts";
import { avrChip, CLOCK_HZ, type SimulatedChip } from "./avr-chip.ts";
import { signal } from "./signals.ts";

const SLICE_MS = 10;
const ANALOG_INPUTS = 8;
const SUPPLY_VOLTS = 5;
const NAMED_ADDRESSES = 3;

function noSensorAt(called: Set<number>): string {
  const named = [...called].slice(0, NAMED_ADDRESSES).map((address) => `0x${address.toString(16)}`);
  return `no I2C sensor answers at ${named.join(" or ")}${called.size > named.length ? ", or elsewhere" : ""}`;
}

/** Why a sketch will send nothing more, if that comes of what the simulator lacks. */
function endingOf({ power, called }: SimulatedChip): MotepackError | undefined {
  if (power.standstill && called.size)
    return failedError(
      `the sketch has stopped, and ${noSensorAt(called)}`,
      "The simulator has no I2C devices. Try it on a real board, or send analogRead in the sensor's place.",
    );
  if (power.standstill === "asleep")
    return failedError(
      "the sketch sleeps until a pin changes, and the simulator's pins never do",
      "Try it on a real board, or let the watchdog wake it.",
    );
  return undefined;
}

/** Runs a compiled sketch on avr8js, no faster than the real chip, with made-up analog inputs. */
export function simulateAvr(hex: string, mcu: string, clockHz = CLOCK_HZ): Link {
  const sent: number[] = [];
  const waiting: number[] = [];
  let seconds = 0;
  let startedMs = 0;
  let hasToldOfI2c = false;
  let ending: MotepackError | undefined;
  let timer: NodeJS.Timeout | undefined;
  let chip = start();

  function feed(): void {
    const { usart } = chip;
    if (waiting.length && usart.rxEnable && !usart.rxBusy) usart.writeByte(waiting.shift()!);
  }

  function start(before?: SimulatedChip): SimulatedChip {
    const started = avrChip(hex, mcu, clockHz, before);
    started.usart.onByteTransmit = (byte) => sent.push(byte);
    started.usart.onRxComplete = feed;
    return started;
  }

  function runSlice(): void {
    // A board whose line is backed up waits too.
    if (stream.readableLength > stream.readableHighWaterMark) return;
    if (chip.power.wantsReset) chip = start(chip);
    for (let pin = 0; pin < ANALOG_INPUTS; pin++)
      chip.adc.channelValues[pin] = SUPPLY_VOLTS * signal(pin, seconds);
    feed();
    chip.run((clockHz * SLICE_MS) / 1000);
    seconds += SLICE_MS / 1000;
    if (sent.length) stream.push(Buffer.from(sent.splice(0)));
    ending = endingOf(chip);
    if (ending) {
      clearInterval(timer);
      stream.push(null);
    } else if (chip.called.size && !hasToldOfI2c) {
      hasToldOfI2c = true;
      link.note?.(
        `${noSensorAt(chip.called)}, since the simulator has none\n  A sketch that waits for its sensor stops here, and one that reads it gets no real values.`,
      );
    }
  }

  const stream = new Duplex({
    // It starts when somebody listens, so that no note is lost.
    read() {
      startedMs ||= Date.now();
      timer ??= setInterval(runSlice, SLICE_MS);
    },
    write(chunk: Buffer, _encoding, done) {
      for (const byte of chunk) waiting.push(byte);
      done();
    },
    destroy(error, done) {
      clearInterval(timer);
      done(error);
    },
  });
  const link: Link = {
    ...streamLink("sim", stream),
    now: () => startedMs + 1000 * seconds,
    ending: () => ending ?? failedError("the simulated board has stopped"),
  };
  return link;
}
