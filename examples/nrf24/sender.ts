import { packRoom } from "./motepack.yaml";
import { GATEWAY, PAYLOAD_BYTES, SENSOR, startRadio } from "./radio";

const radio = startRadio(SENSOR, GATEWAY);

setInterval(() => {
  const payload = packRoom({ node: 1, temperature: E.getTemperature() });
  if (!payload) return;
  const padded = [...payload];
  while (padded.length < PAYLOAD_BYTES) padded.push(0);
  radio.send(padded);
}, 1000);
