import { recordedOf } from "../decoders/recorded.ts";
import { hasSevenBits } from "../framing/parity.ts";
import { NO_MESSAGES } from "../schema/layout.ts";
import { isUdpAddress } from "../sources/live/udp.ts";
import { Recorder } from "../sources/recording/write.ts";
import type { CommandDesk } from "./commands.ts";
import { kindOf, nameOf } from "./ports.ts";
import type { Receiver } from "./receiver.ts";
import type { MonitorSettings } from "./settings.ts";

/** Passes what arrives on some ports to a receiver, until that has had enough. */
export async function monitor(
  settings: MonitorSettings,
  receiver: Receiver,
  commands: CommandDesk,
): Promise<void> {
  const { ports, schema, patterns: line, values, record, poll, chooser } = settings;
  const { fport, wrapping } = receiver.pipeline.settings;
  const layout = schema?.layout ?? NO_MESSAGES;
  const outlet = receiver.open({ layout });
  const mode = hasSevenBits(settings.serial.mode) ? settings.serial.mode : undefined;
  const reading = { fport, mode, ...wrapping, line, values };
  const udp = ports.some((port) => isUdpAddress(nameOf(port))) || undefined;
  const decoders = chooser
    ? { decoders: recordedOf(chooser.decoders) }
    : { schema: schema?.text, lock: schema?.lock };
  const setup = { ...decoders, ports: ports.length, udp, ...reading };
  const wanted = { everyAdvertisement: chooser?.takesEveryAdvertisement, lorawanFrames: !!chooser };
  const recorder = record === undefined ? undefined : new Recorder(record, setup, outlet.note);
  const listening = {
    layout,
    outlet,
    recorder,
    isShared: ports.length > 1,
    reading: { ...reading, ...wanted },
    poll,
  };
  receiver.hides = (text) => commands.isAnswer(text);
  try {
    await commands.start(receiver.pipeline.senders);
    await Promise.all(
      ports.map((port) =>
        kindOf(port).follow(port, settings, listening, (link) => commands.opened(port, link)),
      ),
    );
  } catch (error) {
    receiver.stop();
    throw error;
  } finally {
    await commands.stop();
    const loss = recorder?.close();
    if (loss) receiver.fail(loss);
  }
}
