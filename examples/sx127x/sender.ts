import { packRoom } from "./motepack.yaml";
import { SETTINGS, startRadio } from "./radio";

const radio = startRadio(() => {
  radio.setTxConfig(SETTINGS);
  setInterval(() => {
    const payload = packRoom({ node: 1, temperature: E.getTemperature() });
    if (payload) radio.send(payload, () => radio.standby());
  }, 10_000);
});
