import { axes, wander, type Device } from "./espruino-device.ts";

// Names, forms and units are those of Espruino's libs/.

export const CELSIUS = wander(100, 17, 26);
export const WHOLE_CELSIUS = wander(100, 17, 26, 1);
export const HECTOPASCALS = wander(103, 1005, 1013);
const PERCENT_FULL = wander(101, 85, 95, 1);
export const GRAVITY = axes(0.06, 1, 0.001);
const FIELD = axes(300, -900, 1);

export const metresAt = (pressure: number, seaLevel = 1013.25): number =>
  44330 * (1 - (pressure / seaLevel) ** (1 / 5.255));

const PUCK_MOTION = { acc: axes(500, 8192, 1), gyro: axes(200, 0, 1) };
const steps = (): number => Math.floor(performance.now() / 600);
const HEART_RATE = wander(104, 60, 85, 1);
const WATCH_COMPASS = { ...FIELD, dx: FIELD.x, dy: FIELD.y, dz: FIELD.x, heading: wander(105, 0, 360) };
const WATCH_AIR = { temperature: CELSIUS, pressure: HECTOPASCALS, altitude: () => metresAt(HECTOPASCALS()) };
const WATCH_FIX = {
  lat: wander(106, 51.477, 51.478, 1e-6),
  lon: wander(107, -0.002, -0.001, 1e-6),
  alt: wander(108, 40, 50),
  speed: wander(109, 3, 6),
  course: wander(105, 0, 360),
  time: () => new Date(),
  satellites: 7,
  fix: 1,
  hdop: 1.2,
};

function watchMotion(): object {
  const [x, y, z] = [GRAVITY.x(), GRAVITY.y(), -GRAVITY.z()];
  return { x, y, z, diff: wander(113, 0, 0.02, 0.001), mag: Math.hypot(x, y, z) };
}

/** Those of `E`, which has other members too. */
export const CHIP_SENSORS = {
  getTemperature: wander(100, 17, 26, 1e-6),
  getAnalogVRef: wander(101, 3.25, 3.35, 1e-6),
  getVDDH: wander(101, 4.9, 5.1),
  getBattery: PERCENT_FULL,
};

/** By the name of the global. */
export const BOARD_DEVICES: Record<string, Device> = {
  NRF: { returns: { getBattery: wander(101, 2.9, 3.1), getAddress: "c0:00:00:00:00:01" } },
  Pixl: { returns: { getBatteryPercentage: PERCENT_FULL } },
  Puck: {
    returns: {
      getTemperature: wander(100, 17, 26, 1 / 8),
      magTemp: WHOLE_CELSIUS,
      light: wander(114, 0, 1, 0.001),
      capSense: wander(115, 3000, 9000, 1),
      getBatteryPercentage: PERCENT_FULL,
      mag: FIELD,
      accel: PUCK_MOTION,
    },
    events: {
      mag: { shape: FIELD, ms: 1600, start: "magOn", stop: "magOff" },
      accel: { shape: PUCK_MOTION, ms: 80, start: "accelOn", stop: "accelOff" },
    },
  },
  Microbit: {
    returns: { accel: GRAVITY, mag: FIELD },
    events: { accel: { shape: GRAVITY, ms: 80, start: "accelOn", stop: "accelOff" } },
  },
  Bangle: {
    returns: {
      getAccel: watchMotion,
      getCompass: WATCH_COMPASS,
      getGPSFix: WATCH_FIX,
      getStepCount: steps,
      getHealthStatus: { movement: wander(113, 50, 300, 1), steps, bpm: HEART_RATE, bpmConfidence: 90 },
      isCharging: false,
    },
    promises: { getPressure: WATCH_AIR, buzz: undefined, beep: undefined },
    settings: "resetCompass setLCDPower setLCDTimeout setLCDBrightness setBacklight loadWidgets drawWidgets",
    events: {
      accel: { shape: watchMotion, ms: 80 },
      step: { shape: steps, ms: 600 },
      mag: { shape: WATCH_COMPASS, ms: 80, power: "setCompassPower" },
      pressure: { shape: WATCH_AIR, ms: 1000, power: "setBarometerPower" },
      GPS: { shape: WATCH_FIX, ms: 1000, power: "setGPSPower" },
      HRM: { shape: { bpm: HEART_RATE, confidence: 90 }, ms: 1000, power: "setHRMPower" },
    },
  },
};
