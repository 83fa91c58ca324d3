import { packRoom } from "./motepack.yaml";

setInterval(() => {
  const payload = packRoom({ node: 1, temperature: E.getTemperature() });
  if (!payload) return;
  // Without whenConnected, the Puck would stop advertising while something is connected to it.
  NRF.setAdvertising({}, { whenConnected: true, manufacturer: 0x0590, manufacturerData: payload });
}, 5000);
