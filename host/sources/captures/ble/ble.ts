import { failedError, plural } from "../../../base/errors.ts";
import { LINK_TYPES, taggedData } from "../../../links/ble/advertising.ts";
import { chooseFlag, ESPRUINO, flagFor, MOST_NAMED } from "../../../links/ble/choice.ts";
import { factsOf } from "../facts.ts";
import { SILENCE, type Capture, type CaptureKind } from "../kind.ts";
import { containerOf, readSniffed, type Sniffed } from "./containers.ts";

function flagsIn(capture: Capture): Set<string> {
  const { address } = capture.options;
  const seen = new Set<string>();
  const collect = ({ linkType, bytes }: Sniffed): void => {
    for (const found of LINK_TYPES.get(linkType)?.(bytes) ?? []) {
      if (found.isDamaged || (address && found.address !== address)) continue;
      for (const tagged of taggedData(found.data)) seen.add(flagFor(tagged));
    }
  };
  readSniffed({ ...capture, events: SILENCE }, collect).push(capture.head.bytes);
  return seen;
}

export const bleAdvertising: CaptureKind = {
  name: "ble",
  recognises: (capture) => !!containerOf(capture),
  open(capture) {
    const { file, options, events } = capture;
    const wanted = chooseFlag(capture, () => flagsIn(capture)) ?? (options.address ? undefined : ESPRUINO);
    const otherLinks = new Set<number>();
    let passedOver = 0;
    let hasBluetooth = false;
    const reader = readSniffed(capture, ({ linkType, bytes, time, number }) => {
      const where = (): string => `${file} packet ${number}:`;
      const advertisements = LINK_TYPES.get(linkType)?.(bytes);
      hasBluetooth ||= !!advertisements;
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
        if (otherLinks.size && !hasBluetooth)
          throw failedError(
            `found no packets in ${file}: link type ${[...otherLinks].join(", ")} is not Bluetooth LE`,
            `For UDP or TCP, export it with tshark -r FILE -T json, and decode that.`,
          );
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
