import { packRoom } from "./motepack.yaml";

setInterval(() => {
  const payload = packRoom({ node: 1, temperature: E.getTemperature() });
  // The name would take the room that the payload needs.
  if (payload) NRF.setAdvertising({}, { showName: false, manufacturer: 0x0590, manufacturerData: payload });
}, 5000);
