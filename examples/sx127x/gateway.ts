import { relay } from "./motepack.yaml";
import { SETTINGS, startRadio } from "./radio";

const radio = startRadio(() => {
  radio.setRxConfig(SETTINGS);
  radio.rx((error: string | null, packet: { data: Uint8Array }) => error || relay(packet.data));
});
