import { MotepackError } from "../base/errors.ts";
import { Decoder } from "../codec/decode.ts";
import type { Packet } from "../codec/reading.ts";
import { isAdvertisedBy } from "../io/devices.ts";
import { ESPRUINO_COMPANY } from "../links/ble/choice.ts";
import type { Choice, Chooser } from "../pipeline/models.ts";
import { allMessages, NO_MESSAGES, type Layout } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import { isEncrypted } from "./bluetooth-ciphers.ts";
import { DeviceMatcher, withIdBytes } from "./device-matcher.ts";
import { Keyring } from "./keyring.ts";
import type { LoadedModel } from "./load-models.ts";
import { uplinkIn } from "./lorawan-frame.ts";
import { SenderList, type SenderEntry } from "./sender-list.ts";

export const ANY_BYTES = "messages: { packet: { fields: { data: { type: bytes, length: rest } } } }";

export interface Decoders {
  /** Those that the command names. */
  named: LoadedModel[];
  /** Those of `--device auto`, which take only what is surely theirs. */
  auto: LoadedModel[];
  senders: SenderEntry[];
  /** True if `named` is only the schema that lies in this folder. */
  isUsual?: boolean;
  /** True if the user has said which advertisements hold the payload. */
  isFiltered?: boolean;
}

/** Chooses among several decoders, by who sent a packet, by its advertised id, and by which of them it fits. */
export class ModelChooser implements Chooser {
  readonly all: readonly LoadedModel[];
  readonly expected: readonly LoadedModel[];
  readonly hasSeveral: boolean;
  /** True if a source of advertisements must pass on those of every kind. */
  readonly takesEveryAdvertisement: boolean;
  private readonly senders: SenderList;
  private readonly candidates: readonly LoadedModel[];
  private readonly keyring = new Keyring();
  private readonly matcher = new DeviceMatcher();
  private readonly trials = new Map<Layout, Decoder>();

  constructor(readonly decoders: Decoders) {
    const { named, auto, senders, isFiltered } = decoders;
    this.senders = new SenderList(senders);
    this.candidates = [...new Set([...named, ...auto])];
    this.expected = [...new Set([...named, ...senders.flatMap(({ model }) => model ?? [])])];
    this.all = [...new Set([...this.expected, ...auto])];
    this.hasSeveral = this.all.length > 1;
    this.takesEveryAdvertisement =
      !isFiltered &&
      (this.all.some(({ device }) => device?.link === "bluetooth") || senders.some(({ model }) => model));
  }

  /** What sources go by, to find frames and to judge a log. */
  get layout(): Layout {
    const { all, expected } = this;
    const layouts = (expected.length ? expected : all).map(({ schema, layout }) =>
      schema ? layout : loadLayout(ANY_BYTES, ""),
    );
    if (layouts.length < 2) return layouts[0] ?? NO_MESSAGES;
    const [messages, older] = [layouts.flatMap((one) => one.messages), layouts.flatMap((one) => one.older)];
    return { ...NO_MESSAGES, serial: layouts[0]!.serial, messages, older, alternatives: layouts };
  }

  choose(given: Packet): Choice {
    const uplink = given.isLorawanFrame ? uplinkIn(given.bytes) : undefined;
    if (given.isLorawanFrame && !uplink) return { packet: given, passedOver: "no payload" };
    const { device, counter, port } = uplink ?? {};
    const heard = uplink
      ? { ...given, port, meta: { device: device!, port: port ?? 0, counter: counter!, ...given.meta } }
      : given;
    const entry = this.senders.find(heard);
    const named = entry?.name ? { ...heard, meta: { name: entry.name, ...heard.meta } } : heard;
    const claiming = (entry?.model ? [entry.model] : this.candidates).filter((model) =>
      this.claims(model, named, entry),
    );
    if (!claiming.length)
      return { packet: named, passedOver: this.lacksKey(named, entry) ? "no key" : "unclaimed" };
    const choice = this.keyring.open(named, entry, uplink);
    // With no key, a Bluetooth device still says that its packet is encrypted.
    if (choice.passedOver && (uplink || choice.passedOver !== "no key")) return choice;
    const model = this.fitting(claiming, choice.packet, entry);
    const passedOver = choice.passedOver ?? (model ? undefined : "unclaimed");
    return { ...choice, packet: withIdBytes(choice.packet, model?.device), model, passedOver };
  }

  /** True if only a key could show that the packet is a wanted device's. */
  private lacksKey(packet: Packet, entry: SenderEntry | undefined): boolean {
    if (entry?.key || entry?.model || !isEncrypted(packet)) return false;
    return this.candidates.some(
      (model) =>
        model.device && isAdvertisedBy(model.device, packet.advertised!, false) && this.fits(model, packet),
    );
  }

  private isAuto(model: LoadedModel, entry: SenderEntry | undefined): boolean {
    return model !== entry?.model && !this.decoders.named.includes(model);
  }

  /** By what the packet's source knows. Its bytes are looked at only where an id is shared. */
  private claims(model: LoadedModel, packet: Packet, entry: SenderEntry | undefined): boolean {
    const { advertised, fingerprint } = packet;
    const { device, layout } = model;
    const isAuto = this.isAuto(model, entry);
    if (fingerprint)
      return !this.hasSeveral || allMessages(layout).some((message) => message.fingerprint === fingerprint);
    if (!advertised) return !isAuto;
    if (!this.takesEveryAdvertisement && !isAuto) return true;
    if (device) {
      // A packet that passes its key needs no other proof.
      const isListed = model === entry?.model || (!!entry?.key && isEncrypted(packet));
      const chosen = isListed ? "listed" : isAuto ? "auto" : "named";
      const fits = (): boolean => this.fits(model, packet);
      return device.link === "bluetooth" && this.matcher.matches(device, packet, advertised, chosen, fits);
    }
    // Any neighbour's bytes would pass for a schema's numbers.
    return model === entry?.model || (advertised.tag === "company" && advertised.id === ESPRUINO_COMPANY);
  }

  private fitting(
    claiming: LoadedModel[],
    packet: Packet,
    entry: SenderEntry | undefined,
  ): LoadedModel | undefined {
    const chosen = claiming.filter((model) => !this.isAuto(model, entry));
    const isSure =
      claiming.length === 1 &&
      chosen.length === 1 &&
      !(packet.advertised && !chosen[0]!.device && this.takesEveryAdvertisement);
    if (isSure) return chosen[0];
    const fitting = claiming.filter((model) => this.fits(model, packet));
    if (fitting.length === 1) return fitting[0];
    if (!fitting.length && packet.advertised) return chosen.find(({ device }) => device);
    const names = (fitting.length ? fitting : claiming)
      .map(({ name }) => name)
      .join(fitting.length ? " and " : ", ");
    const advice = "Say which each sender is, with --senders FILE.";
    if (fitting.length)
      throw new MotepackError(
        "no message",
        `the packet fits ${fitting.length > 2 ? "each of" : "both"} ${names}`,
        advice,
      );
    throw new MotepackError(
      "no message",
      `the packet fits none of ${names}`,
      "Decode it with one of them to see why.",
    );
  }

  /** A codec takes any bytes. Where an item is unknown, the bytes from there on are not read. */
  private fits({ schema, layout, device }: LoadedModel, packet: Packet): boolean {
    if (!schema) return true;
    if (!this.trials.has(layout)) this.trials.set(layout, new Decoder(layout));
    try {
      const { extra, warnings } = this.trials.get(layout)!.decodePacket(withIdBytes(packet, device)).at(-1)!;
      return !extra || !!(warnings && packet.advertised);
    } catch (error) {
      if (error instanceof MotepackError) return false;
      throw error;
    }
  }
}
