import { MotepackError, plural } from "../../../schema/errors.ts";
import { factsOf } from "../facts.ts";
import { SILENCE } from "../kind.ts";
import type { Capture, CaptureKind } from "../kind.ts";
import { LINK_TYPES, taggedData } from "./advertising.ts";
import type { Tagged } from "./advertising.ts";
import { containerOf, readSniffed } from "./containers.ts";
import type { Sniffed } from "./containers.ts";

const ESPRUINO = "--company 0x0590";
const MOST_NAMED = 8;

function flagFor({ tag, id }: Omit<Tagged, "payload">): string {
  return `--${tag} 0x${id.toString(16).padStart(4, "0")}`;
}

/** Any neighbour's bytes would pass for numbers, so one kind of sender is chosen: undefined until one is seen. */
function chooseFlag(capture: Capture): string | undefined {
  const { company, service, address } = capture.options;
  if (company !== undefined) return flagFor({ tag: "company", id: company });
  if (service !== undefined) return flagFor({ tag: "service", id: service });
  const seen = new Set<string>();
  const collect = ({ linkType, bytes }: Sniffed): void => {
    for (const found of LINK_TYPES.get(linkType)?.(bytes) ?? []) {
      if (found.isDamaged || (address && found.address !== address)) continue;
      for (const tagged of taggedData(found.data)) seen.add(flagFor(tagged));
    }
  };
  readSniffed({ ...capture, events: SILENCE }, collect).push(capture.head.bytes);
  if (seen.size < 2 || seen.has(ESPRUINO)) return seen.has(ESPRUINO) ? ESPRUINO : [...seen][0];
  const companies = [...seen].filter((flag) => flag.startsWith("--company"));
  if (address && companies.length === 1) return companies[0];
  const choices = [...seen].slice(0, MOST_NAMED).join(", ");
  throw new MotepackError(
    "usage",
    `${capture.file} holds advertising of several kinds`,
    `Choose yours with --address, or one of ${choices}.`,
  );
}

export const bleAdvertising: CaptureKind = {
  name: "ble",
  recognises: (capture) => !!containerOf(capture),
  open(capture) {
    const { file, options, events } = capture;
    const wanted = chooseFlag(capture) ?? (options.address ? undefined : ESPRUINO);
    const otherLinks = new Set<number>();
    let passedOver = 0;
    const reader = readSniffed(capture, ({ linkType, bytes, time, number }) => {
      const where = (): string => `${file} packet ${number}:`;
      const advertisements = LINK_TYPES.get(linkType)?.(bytes);
      if (!advertisements && otherLinks.size < MOST_NAMED) otherLinks.add(linkType);
      for (const { address, rssi, data, isDamaged } of advertisements ?? []) {
        for (const tagged of taggedData(data)) {
          if ((wanted && flagFor(tagged) !== wanted) || (options.address && address !== options.address))
            passedOver++;
          else if (isDamaged) events.damaged(`${where()} the advertisement fails its CRC, or is cut off`);
          else {
            const { meta } = factsOf(undefined, { device: address, rssi });
            events.packet({
              bytes: tagged.payload,
              time: new Date(time ?? NaN).toJSON() ?? undefined,
              meta,
              where,
            });
          }
        }
      }
    });
    return {
      push: reader.push,
      end() {
        reader.end();
        if (otherLinks.size)
          events.note(
            `${file}: link type ${[...otherLinks].join(", ")} is not Bluetooth LE, and was passed over`,
          );
        const filter = [wanted, options.address && `--address ${options.address}`].filter(Boolean).join(" ");
        if (passedOver)
          events.note(
            `${file}: took ${filter}, and passed over ${plural(passedOver, "other advertisement")}`,
          );
      },
    };
  },
};
