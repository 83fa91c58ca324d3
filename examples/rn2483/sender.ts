// The gateway is the LoRaWAN network. Give its server the output of motepack generate lorawan.
import { addRoom } from "./motepack.yaml";

// From the network's console, for activation by personalisation.
const DEVICE_ADDRESS = "00000000";
const NETWORK_KEY = "00000000000000000000000000000000";
const APPLICATION_KEY = "00000000000000000000000000000000";

Serial1.setup(57600, { tx: B6, rx: B7 });
const RN2483 = require("RN2483");
const modem = new RN2483(Serial1, { reset: B3 });

// The driver always sends on port 1, and needs a callback.
function transmit(packet: Uint8Array): void {
  modem.loraTX(packet, (error: string | null) => error && print("not sent:", error));
}

modem.LoRaWAN(DEVICE_ADDRESS, NETWORK_KEY, APPLICATION_KEY, (error: string | null) => {
  if (error) return print("not joined:", error);
  setInterval(() => addRoom({ node: 1, temperature: E.getTemperature() }, transmit), 60_000);
});
