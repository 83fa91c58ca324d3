import { failedError, show } from "../../base/errors.ts";
import { ModelLoader } from "../../decoders/load-models.ts";
import { readSenders } from "../../decoders/senders-file.ts";
import { Survey } from "../../decoders/survey.ts";
import type { Output } from "../../io/output.ts";
import { macAddressIn } from "../../links/ble/port-name.ts";
import { collectPackets, type Collected } from "../../sources/captures/collect.ts";
import { inputsOf, isFile, type InputOptions } from "../inputs.ts";
import { withModels } from "./models.ts";
import { surveyLines } from "./report.ts";

export interface SurveyOptions extends InputOptions {
  senders?: string;
  from?: string;
}

/** Each of these asks about packets, and not about who sent them. */
const ABOUT_PACKETS = ["find", "packet", "radix", "width", "from", "address", "company", "service", "handle"];

/** False if the capture is one sender's, and its packets are of one kind that can be read. */
function needsSurvey({ senders }: Survey): boolean {
  const [only, other] = senders;
  if (!only || other) return !!only;
  const hasSeveralIds = [...only.samples.values()].some(({ advertised }) => advertised) && only.ids.size > 1;
  return hasSeveralIds || !only.samples.size || only.keys.has("no key") || only.keys.has("wrong key");
}

/** Reads the captures once, for the packets to inspect or else for the lines of a survey. */
export async function inspected(
  options: SurveyOptions,
  output: Output,
): Promise<Collected & { survey?: string[] }> {
  const tell = (text: string): void => output.tell(text);
  const { from, senders, address = macAddressIn(from ?? "") } = options;
  const load = new ModelLoader(tell);
  const survey = new Survey(senders === undefined ? [] : await readSenders(senders, load), from);
  const maySurvey = ABOUT_PACKETS.every((name) => options[name as keyof SurveyOptions] === undefined);
  const reading = {
    ...options,
    address,
    everyAdvertisement: maySurvey,
    lorawanFrames: maySurvey || !!senders,
  };
  // A file's other senders may come late. A pipe may never end.
  const isNamed = (): boolean => isFile(options) && survey.senders.some(({ device }) => device);
  const found = await collectPackets(inputsOf(options, output), reading, tell, {
    survey,
    goesOn: () => maySurvey && (needsSurvey(survey) || isNamed()),
    isSurveyed: () => maySurvey && needsSurvey(survey),
  });
  if (maySurvey && needsSurvey(survey))
    return {
      ...found,
      survey: surveyLines(await withModels(survey.senders, load), survey.unlisted, options),
    };
  if (found.packets.length) return found;
  if (survey.senders.some(({ keys }) => keys.size))
    throw failedError(
      "found only packets that no key decrypts",
      "Check the sender's keys in the file of --senders.",
    );
  throw from
    ? failedError(`found no packets from ${show(from)}`, "Leave --from out to list the senders.")
    : failedError("found no packets", "Give hex with --hex, or name the kind of file with --input.");
}
