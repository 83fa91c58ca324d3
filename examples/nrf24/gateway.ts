import { relay } from "./motepack.yaml";
import { GATEWAY, SENSOR, startRadio } from "./radio";

const radio = startRadio(GATEWAY, SENSOR);

setInterval(() => {
  while (radio.getDataPipe() !== undefined) relay(radio.getData());
}, 50);
