import { fromHex, toHex } from "../../../base/hex.ts";
import { isMapping } from "../../../schema/shapes.ts";
import { endingAt } from "../bit-rows.ts";
import { factsOf } from "../facts.ts";
import { fromBase64 } from "../text/literals.ts";
import { listBytes, member, type Format, type Found, type Json } from "./found.ts";
import { strongest } from "./servers.ts";

function codeOfRow(row: unknown): unknown {
  const [bits, hex] = [member(row, "len"), member(row, "data")];
  return Number.isInteger(bits) && typeof hex === "string" && !hex.startsWith("{") ? `{${bits}}${hex}` : hex;
}

/** `{25}a1b2c38` is 25 bits, filled with zeros. A sender repeats its row, and that is one packet. */
export const rtl433: Format = ({
  model,
  time,
  rows,
  codes,
  data,
  payload,
  rssi,
  snr,
  to,
  from,
  id,
  flags,
}) => {
  if (typeof model !== "string") return undefined;
  if (Array.isArray(payload)) {
    const facts = factsOf(time, { device: model, rssi, snr, to, from, id, flags });
    return [{ ...facts, payload: { kind: "bytes", bytes: listBytes(payload) } }];
  }
  const texts: unknown[] = Array.isArray(rows) ? rows.map(codeOfRow) : [codes ?? data].flat();
  /** The most bits that came of each row. */
  const lengths = new Map<string, number>();
  for (const text of texts) {
    const [, bits = Infinity, hex] = (typeof text === "string" && /^(?:\{(\d+)\})?(.*)$/s.exec(text)) || [];
    if (hex && Number(bits)) lengths.set(hex, Math.max(Number(bits), lengths.get(hex) ?? 0));
  }
  const longest = [...lengths.keys()].reduce((most, hex) => Math.max(most, hex.length), 0);
  return [...lengths]
    .filter(([hex]) => 2 * hex.length > longest)
    .map(([hex, bits]) => {
      const bytes = fromHex(hex.length % 2 ? `${hex}0` : hex);
      return {
        ...factsOf(time, { device: model, rssi, snr }),
        payload: { kind: "bytes", bytes: bytes ? endingAt(bytes, bits) : "the row is not hex" },
      };
    });
};

const CRC_FAILED = -1;

function heard({ stat, time, rssi, lsnr, data, rsig }: Json): Found {
  if (stat === CRC_FAILED) return "bad";
  const antenna: unknown = [rsig].flat()[0];
  return {
    ...factsOf(time, { rssi: rssi ?? member(antenna, "rssic"), snr: lsnr ?? member(antenna, "lsnr") }),
    payload: {
      kind: "bytes",
      bytes: (typeof data === "string" && fromBase64(data)) || "the payload is not base64",
    },
    isOffTheAir: true,
  };
}

/** The packet forwarder's PROTOCOL.TXT. Some logs print an item of `rxpk` or `txpk` alone. */
export const semtech: Format = (object) => {
  if (object["rxpk"]) return [object["rxpk"]].flat().filter(isMapping).map(heard);
  if (object["txpk"] || ("datr" in object && ("powe" in object || "ipol" in object))) return ["downlink"];
  return "datr" in object && "data" in object && "tmst" in object ? [heard(object)] : undefined;
};

function frameIn(text: unknown, time: unknown, gateways: unknown, event?: string): Found {
  const bytes = typeof text === "string" && (fromHex(text) ?? fromBase64(text));
  if (!bytes) return "undecrypted";
  const facts = factsOf(time, strongest([gateways].flat()));
  return { ...facts, payload: { kind: "bytes", bytes }, isLorawanFrame: true, event };
}

/** Basics Station takes a frame apart. Its DevAddr and MIC are signed, and a port of -1 is none. */
function stationFrame({
  MHdr,
  DevAddr,
  FCtrl,
  FCnt,
  FOpts = "",
  FPort,
  FRMPayload,
  MIC,
}: Json): string | undefined {
  if (![MHdr, DevAddr, FCtrl, FCnt, FPort, MIC].every(Number.isInteger)) return undefined;
  const little = (value: unknown, length: number): string =>
    toHex(Uint8Array.from({ length }, (_, i) => Number(value) >> (8 * i)));
  const header = little(MHdr, 1) + little(DevAddr, 4) + little(FCtrl, 1) + little(FCnt, 2);
  return `${header}${FOpts}${little(FPort, FPort === -1 ? 0 : 1)}${FRMPayload}${little(MIC, 4)}`;
}

/** Frames as a gateway or a network server has them: ChirpStack, The Things Stack's events, and Basics Station. */
export const loRaWanFrame: Format = (object) => {
  const { phyPayload, phy_payload, PHYPayload, macPayload, mac_payload, MHdr, name, data, upinfo } = object;
  if (typeof name === "string" && /^(ns|gs|js|as\.down)\./.test(name)) {
    if (!name.includes(".up.")) return [];
    const uplink = member(data, "message") ?? data;
    const time = member(uplink, "received_at") ?? object["time"];
    return [frameIn(member(uplink, "raw_payload"), time, member(uplink, "rx_metadata"), name)];
  }
  if (MHdr !== undefined) return [frameIn(stationFrame(object), member(upinfo, "rxtime"), upinfo)];
  const frame = phyPayload ?? phy_payload ?? PHYPayload ?? macPayload ?? mac_payload;
  if (frame === undefined) return undefined;
  const gateways = object["rxInfo"] ?? object["rx_info"];
  const fact = (key: string): unknown => member([gateways].flat()[0], key);
  if (fact("crcStatus") === "BAD_CRC") return ["bad"];
  const whole = (macPayload ?? mac_payload) === undefined && frame;
  return [frameIn(whole, fact("gwTime") ?? fact("time") ?? fact("nsTime"), gateways)];
};

/** In its text modes, Tasmota gives the characters and not their hex. */
export const tasmota: Format = ({ SerialReceived, SSerialReceived, LoRaReceived, Time, RSSI, SNR }) => {
  const received = SerialReceived ?? SSerialReceived ?? LoRaReceived;
  if (typeof received !== "string") return undefined;
  const bytes = fromHex(received.replaceAll(" ", ""));
  return [
    bytes?.length
      ? { ...factsOf(Time, { rssi: RSSI, snr: SNR }), payload: { kind: "bytes", bytes } }
      : "doubtful",
  ];
};
