import { logRoom } from "./motepack.yaml";

function measure() {
  const isLogged = logRoom({ temperature: E.getTemperature(), light: Puck.light(), battery: E.getBattery() });
  // A red blink says that the log is full.
  if (!isLogged) digitalPulse(LED1, true, 20);
}

measure();
// This is the schema's `every`, in milliseconds.
setInterval(measure, 600_000);
