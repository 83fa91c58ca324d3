import { fromHex, toHex } from "../../../base/hex.ts";
import { isMapping } from "../../../schema/shapes.ts";
import { factsOf } from "../facts.ts";
import { fromBase64 } from "../text/literals.ts";
import { member, type Candidate, type Format, type Json } from "./found.ts";

/** What a network server says of an uplink. */
interface Report extends Partial<Record<"time" | "device" | "port" | "counter" | "rssi" | "snr", unknown>> {
  payload: unknown;
  spelling: "hex" | "base64" | "either";
  /** Its DevEUI, its DevAddr, and any other name. */
  aliases?: unknown[];
  isEncrypted?: boolean;
  event?: string;
}

interface Server {
  name: string;
  sends(object: Json): unknown;
  /** Undefined for its other events. */
  report(object: Json): Report | "downlink" | undefined;
}

/** The signal at the gateway that heard it best. */
export function strongest(gateways: unknown): { rssi?: unknown; snr?: unknown } {
  const signals = (Array.isArray(gateways) ? gateways.filter(isMapping) : []).map((gateway) => ({
    rssi: gateway["rssi"] ?? gateway["Rssi"],
    snr: gateway["snr"] ?? gateway["Snr"] ?? gateway["loRaSNR"],
  }));
  return signals.sort((a, b) => Number(b.rssi ?? -Infinity) - Number(a.rssi ?? -Infinity))[0] ?? {};
}

/** Protobuf's JSON has an EUI's eight bytes, or a DevAddr's four, in base64. */
function euiOf(eui: unknown): unknown {
  const bytes = typeof eui === "string" && /^(?:.{11}|.{6}=)=$/.test(eui) && fromBase64(eui);
  return bytes ? toHex(bytes) : eui;
}

const ENCODING_TYPES = new Map<unknown, Report["spelling"]>([
  ["HEXA", "hex"],
  ["BASE64", "base64"],
]);

const SERVERS: Server[] = [
  {
    name: "The Things Stack",
    sends: (object) => isMapping(object["uplink_message"]) || "end_device_ids" in object,
    report({ uplink_message: uplink, end_device_ids: ids, received_at }) {
      if (!isMapping(uplink)) return undefined;
      return {
        payload: uplink["frm_payload"],
        spelling: "base64",
        time: received_at ?? uplink["received_at"],
        device: member(ids, "device_id") ?? member(ids, "dev_eui"),
        aliases: [member(ids, "dev_eui"), member(ids, "dev_addr")],
        // It leaves out a field that is 0.
        port: uplink["f_port"] ?? 0,
        counter: uplink["f_cnt"] ?? 0,
        ...strongest(uplink["rx_metadata"]),
        // It hands over the key when it has not decrypted the payload itself.
        isEncrypted: !!uplink["app_s_key"],
      };
    },
  },
  {
    name: "ChirpStack 3 and 4",
    sends: ({ deviceInfo, fPort, rxInfo }) => deviceInfo || (fPort !== undefined && rxInfo),
    report: ({
      deviceInfo,
      deviceName,
      devEUI,
      devAddr,
      fPort,
      fCnt,
      rxInfo,
      time,
      publishedAt,
      data,
      joinServerContext,
    }) => ({
      payload: data,
      spelling: "base64",
      time: time ?? publishedAt ?? member([rxInfo].flat()[0], "time"),
      device: member(deviceInfo, "deviceName") ?? member(deviceInfo, "devEui") ?? deviceName ?? euiOf(devEUI),
      aliases: [member(deviceInfo, "devEui") ?? euiOf(devEUI), euiOf(devAddr)],
      port: fPort,
      counter: fCnt,
      ...strongest([rxInfo].flat()),
      isEncrypted: !!member(joinServerContext, "appSKey"),
    }),
  },
  {
    name: "The Things Network 2",
    sends: ({ payload_raw, metadata, counter }) =>
      payload_raw && isMapping(metadata) && counter !== undefined,
    report: ({ payload_raw, metadata, dev_id, hardware_serial, port, counter }) => ({
      payload: payload_raw,
      spelling: "base64",
      time: member(metadata, "time"),
      device: dev_id ?? hardware_serial,
      aliases: [hardware_serial],
      port,
      counter,
      ...strongest(member(metadata, "gateways")),
    }),
  },
  {
    name: "Helium",
    sends: ({ hotspots }) => Array.isArray(hotspots),
    report({ type = "uplink", payload, reported_at, dev_eui, devaddr, name, port, fcnt, hotspots }) {
      if (type !== "uplink") return undefined;
      const facts = { time: reported_at, device: dev_eui ?? name, port, counter: fcnt };
      // It prints a DevAddr in the order in which it is sent.
      const address = typeof devaddr === "string" && fromHex(devaddr);
      const aliases = [name, address && toHex(address.toReversed())];
      return { payload, spelling: "base64", aliases, ...facts, ...strongest(hotspots) };
    },
  },
  {
    name: "AWS IoT Core for LoRaWAN",
    sends: (object) => "PayloadData" in object && ("WirelessMetadata" in object || "TransmitMode" in object),
    report({ PayloadData, WirelessDeviceId, WirelessMetadata, TransmitMode }) {
      if (TransmitMode !== undefined) return "downlink";
      const radio = (name: string): unknown => member(WirelessMetadata, "LoRaWAN", name);
      return {
        payload: PayloadData,
        spelling: "base64",
        time: radio("Timestamp"),
        device: radio("DevEui") ?? WirelessDeviceId,
        aliases: [radio("DevAddr"), WirelessDeviceId],
        port: radio("FPort"),
        counter: radio("FCnt"),
        ...strongest(radio("Gateways")),
      };
    },
  },
  {
    name: "Loriot",
    sends: ({ cmd, EUI }) => typeof cmd === "string" && EUI,
    report({ cmd, EUI, data, encdata, ts, port, fcnt, rssi, snr, gws }) {
      if (cmd !== "rx" && cmd !== "gw") return cmd === "tx" ? "downlink" : undefined;
      const facts = { time: ts, device: EUI, port, counter: fcnt, rssi, snr, ...strongest(gws) };
      return { payload: data ?? encdata, spelling: "hex", ...facts, isEncrypted: !data, event: cmd };
    },
  },
  {
    name: "Actility ThingPark",
    sends: (object) => "DevEUI" in object && "payload_hex" in object && "FCntUp" in object,
    report: ({ payload_hex, Time, DevEUI, DevAddr, FPort, FCntUp, LrrRSSI, LrrSNR }) => ({
      payload: payload_hex,
      spelling: "hex",
      time: Time,
      device: DevEUI,
      aliases: [DevAddr],
      port: FPort,
      counter: FCntUp,
      rssi: LrrRSSI,
      snr: LrrSNR,
    }),
  },
  {
    name: "Kerlink Wanesy",
    sends: (object) => isMapping(object["endDevice"]) && "payload" in object,
    report({ payload, encodingType, encrypted, recvTime, endDevice, fPort, fCntUp, gwInfo }) {
      if (fCntUp === undefined && !gwInfo) return "downlink";
      return {
        payload,
        spelling: ENCODING_TYPES.get(encodingType) ?? "either",
        time: recvTime,
        device: member(endDevice, "devEui"),
        aliases: [member(endDevice, "devAddr")],
        port: fPort,
        counter: fCntUp,
        ...strongest(gwInfo),
        isEncrypted: encrypted === true,
      };
    },
  },
  {
    name: "Sigfox",
    sends: ({ seqNumber, data }) => seqNumber !== undefined && typeof data === "string",
    report: ({ data, time, device, deviceId, id, seqNumber, rssi, snr }) => ({
      payload: data,
      spelling: "either",
      time,
      device: member(device, "id") ?? device ?? deviceId ?? id,
      counter: seqNumber,
      rssi,
      snr,
    }),
  },
  {
    name: "LoRa Server, and gateways that copy it",
    sends: ({ devEUI, fPort, rssi, data }) =>
      devEUI && fPort !== undefined && rssi !== undefined && typeof data === "string",
    report: ({ data, time, timestamp, deviceName, devEUI, fPort, fCnt, rssi, snr, loRaSNR, encrypted }) => ({
      payload: data,
      spelling: "either",
      time: time ?? timestamp,
      device: deviceName ?? devEUI,
      aliases: [devEUI],
      port: fPort,
      counter: fCnt,
      rssi,
      snr: snr ?? loRaSNR,
      isEncrypted: encrypted === true,
    }),
  },
];

function payloadOf(text: unknown, spelling: Report["spelling"]): Candidate["payload"] {
  if (typeof text !== "string") return { kind: "bytes", bytes: "the payload is not text" };
  if (spelling === "either") return { kind: "hexOrBase64", text };
  return {
    kind: "bytes",
    bytes: (spelling === "hex" ? fromHex(text) : fromBase64(text)) ?? `the payload is not ${spelling}`,
  };
}

export const networkServer: Format = (object) => {
  const server = SERVERS.find((candidate) => candidate.sends(object));
  if (!server) return undefined;
  const report = server.report(object);
  if (typeof report !== "object") return report ? [report] : [];
  const { payload, spelling, time, device, port, counter, rssi, snr, isEncrypted, event } = report;
  const facts = factsOf(time, { device, port, counter, rssi, snr });
  // Port 0 carries the network's own commands.
  if (!payload || facts.port === 0) return [];
  if (isEncrypted) return ["undecrypted"];
  const others = report.aliases?.filter(
    (name): name is string => typeof name === "string" && name !== device,
  );
  const aliases = others?.length ? others : undefined;
  return [{ ...facts, aliases, payload: payloadOf(payload, spelling), event: event ?? server.name }];
};
