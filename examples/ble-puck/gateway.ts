import { relayFrom } from "./motepack.yaml";

// A device advertises each packet many times. Remembering its last packet lets us skip the repeats.
const last: Record<string, string> = {};

NRF.setScan(
  (device: { id: string; rssi: number; manufacturerData?: ArrayBuffer }) => {
    const packet = device.manufacturerData && E.toString(device.manufacturerData);
    if (!packet || packet === last[device.id]) return;
    last[device.id] = packet;
    relayFrom(packet, { device: device.id, rssi: device.rssi });
  },
  { filters: [{ manufacturerData: { 0x0590: {} } }] },
);
