import { sendWeather } from "./motepack.yaml";

// Stands in for a sensor until you wire one up.
function drift(middle: number, swing: number): number {
  return middle + swing * Math.sin(getTime() / 9 + middle);
}

setInterval(() => {
  const chip = E.getTemperature(); // NaN on a board that has no such sensor
  sendWeather({
    temperature: isNaN(chip) ? drift(21, 3) : chip,
    humidity: drift(45, 8),
    pressure: drift(1013, 2),
    light: drift(500, 300),
    battery: 3.3,
  });
}, 500);
