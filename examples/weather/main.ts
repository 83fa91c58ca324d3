import { sendWeather } from "./motepack.yaml";

setInterval(() => {
  // These values are made up, and change slowly. Put your sensors' readings in their place.
  const drift = Math.sin(getTime() / 9);
  sendWeather({
    temperature: 21 + 3 * drift,
    humidity: 45 - 8 * drift,
    pressure: 1013 + 2 * drift,
    light: 500 + 300 * drift,
    battery: 3.3,
  });
}, 500);
