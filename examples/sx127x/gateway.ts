import { relayFrom } from "./motepack.yaml";
import { SETTINGS, startRadio } from "./radio";

const radio = startRadio(() => {
  radio.setRxConfig(SETTINGS);
  radio.rx(hear);
});

function hear(error: string | null, packet: { data: Uint8Array; rssi: number; snr: number }): void {
  if (!error) {
    // The driver gives the registers as they are. These are the datasheet's formulas for 862 MHz and above.
    const snr = ((packet.snr << 24) >> 24) / 4;
    const rssi = -157 + (snr < 0 ? packet.rssi + snr : (packet.rssi * 16) / 15);
    relayFrom(packet.data, { rssi: Math.round(rssi), snr });
  }
  // The driver reads on from where it last stopped, so after a damaged or missed packet it would give
  // the wrong bytes. Restarting reception puts the driver and the radio at the same place in the buffer.
  radio.standby();
  radio.rx(hear);
}
