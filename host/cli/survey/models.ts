import { MotepackError } from "../../base/errors.ts";
import type { Packet } from "../../codec/reading.ts";
import { ModelChooser } from "../../decoders/chooser.ts";
import type { ModelLoader } from "../../decoders/load-models.ts";
import type { SurveyedSender } from "../../decoders/survey.ts";
import { findDevices } from "../../explain/guess/find-device.ts";
import { deviceLayouts } from "../../io/devices.ts";

export interface Identified extends SurveyedSender {
  /** The models by which `--device auto` reads it. */
  auto: string[];
  /** The catalogue's device that its bytes alone suggest. */
  guess?: string;
}

/** Each guess tries the whole catalogue. */
const MOST_GUESSED = 200;

function modelOf(chooser: ModelChooser, packet: Packet): string | undefined {
  try {
    return chooser.choose(packet).model?.name;
  } catch (error) {
    // Two models fit, so decode would refuse it too.
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
}

/** Says which of the catalogue's devices fits each sender. */
export async function withModels(senders: SurveyedSender[], load: ModelLoader): Promise<Identified[]> {
  let chooser: ModelChooser | undefined;
  let catalogue: ReturnType<typeof deviceLayouts> | undefined;
  const identified: Identified[] = [];
  for (const sender of senders) {
    const samples = sender.entry?.model ? [] : [...sender.samples.values()];
    const auto = new Set<string>();
    for (const { advertised, ...packet } of samples) {
      if (!advertised) continue;
      chooser ??= new ModelChooser({ named: [], auto: await load.auto(), senders: [] });
      const model = modelOf(chooser, { ...packet, advertised: { ...advertised, name: sender.name } });
      if (model) auto.add(model);
    }
    const bare = samples.flatMap(({ advertised, bytes }) => (advertised ? [] : [bytes]));
    const mayGuess = bare.length && identified.length < MOST_GUESSED;
    const guess = mayGuess ? findDevices(bare, (catalogue ??= deviceLayouts()))[0]?.name : undefined;
    identified.push({ ...sender, auto: [...auto], guess });
  }
  return identified;
}
