import { axes, wander, type Device } from "./espruino-device.ts";
import { CELSIUS, GRAVITY, HECTOPASCALS, metresAt, WHOLE_CELSIUS } from "./espruino-sensors.ts";

// Names, forms and units are those of the modules in EspruinoDocs' devices/.

/** By the Magnus formula. */
function dewPoint(celsius: number, humidity: number): number {
  const gamma = Math.log(humidity / 100) + (17.62 * celsius) / (243.12 + celsius);
  return (243.12 * gamma) / (17.62 - gamma);
}

const CELSIUS_16THS = wander(100, 17, 26, 1 / 16);
const HUMIDITY = wander(102, 35, 60);
const PASCALS = wander(103, 100_500, 101_300, 1);
const CALIBRATED = { calibration_T: () => 100 * CELSIUS(), calibration_P: PASCALS };
const THERMOCOUPLE = { returns: { getTemp: { temp: wander(100, 17, 26, 1 / 4), fault: 0 } } };
const AIR_QUALITY = { eCO2: wander(116, 400, 900, 1), TVOC: wander(116, 0, 80, 1), new: true };

/** By the name of the module. `makers` are its functions that give a sensor, where that is not `connect`. */
export const DRIVERS: Record<string, Device & { makers?: string }> = {
  AHT10: {
    returns: {
      getTemperature: CELSIUS,
      getHumidity: HUMIDITY,
      getDewPoint: () => dewPoint(CELSIUS(), HUMIDITY()),
    },
  },
  BH1750: { returns: { read: wander(114, 50, 800) }, settings: "start power reset setMT" },
  BME280: {
    makers: "connect connectSPI",
    returns: {
      getData: { temp: CELSIUS, pressure: HECTOPASCALS, humidity: HUMIDITY },
      ...CALIBRATED,
      calibration_H: () => 1024 * HUMIDITY(),
    },
    settings: "setPower readRawData",
  },
  BME680: {
    makers: "connectI2C connectSPI",
    returns: {
      get_sensor_data: {
        new: true,
        temperature: CELSIUS,
        pressure: HECTOPASCALS,
        humidity: HUMIDITY,
        gas_resistance: wander(116, 60_000, 120_000, 1),
      },
    },
    settings: "perform_measurement set_sensor_mode set_sensor_settings set_heating_settings",
  },
  BMP085: {
    callsBack: { getTemperature: CELSIUS, getPressure: { pressure: PASCALS, temperature: CELSIUS } },
    returns: {
      getAltitude: metresAt,
      getSeaLevel: (pressure: number, metres: number) => pressure / (1 - metres / 44330) ** 5.255,
    },
  },
  BMP280: {
    makers: "connect connectSPI",
    returns: { getData: { temp: CELSIUS, pressure: HECTOPASCALS }, ...CALIBRATED },
    settings: "setPower readRawData",
  },
  CCS811: {
    makers: "connectI2C",
    returns: { get: AIR_QUALITY, available: true },
    settings: "setEnvData",
    events: { data: { shape: AIR_QUALITY, ms: 1000, option: "int", stop: "stop" } },
  },
  DHT11: { callsBack: { read: { raw: "", rh: wander(102, 35, 60, 1), temp: WHOLE_CELSIUS } }, ms: 50 },
  DHT22: {
    callsBack: { read: { raw: "", rh: wander(102, 35, 60, 0.1), temp: wander(100, 17, 26, 0.1) } },
    ms: 50,
  },
  DS18B20: {
    returns: { getTemp: CELSIUS_16THS, isPresent: true, searchAlarm: [] },
    callsBack: { getTemp: CELSIUS_16THS },
    ms: 750,
    settings: "setRes setAlarm",
  },
  "HC-SR04": { callsBack: { trigger: wander(117, 10, 150) }, callbackAt: 2 },
  HTU21D: {
    returns: {
      readTemperature: CELSIUS,
      readHumidity: HUMIDITY,
      getCompensatedHumidity: (humidity: number, celsius: number) => humidity - 0.15 * (25 - celsius),
      getDewPoint: dewPoint,
      isEndOfBattery: false,
    },
    callsBack: { getTemperature: CELSIUS, getHumidity: HUMIDITY },
    settings: "softReset setResolution setHeaterOn",
  },
  MAX31855: THERMOCOUPLE,
  MAX6675: THERMOCOUPLE,
  MCP9808: { returns: { getTemperature: CELSIUS_16THS }, settings: "setResolution wakeup shutdown" },
  MPU6050: {
    returns: {
      getAcceleration: Object.values(axes(0.06 * 16384, 16384, 1)),
      getGravity: Object.values(GRAVITY),
      getRotation: Object.values(axes(2 * 131, 0, 1)),
      getDegreesPerSecond: Object.values(axes(2, 0, 0.01)),
      getTemperature: CELSIUS,
    },
    settings: "setSleepEnabled setClockSource",
  },
  SCD40: {
    makers: "connectI2C",
    returns: {
      read_measurement: { ppm: AIR_QUALITY.eCO2, t: CELSIUS, rh: HUMIDITY },
      get_data_ready_status: true,
    },
    settings:
      "start_periodic_measurement start_low_power_periodic_measurement stop_periodic_measurement measure_single_shot",
  },
  SHT2x: { returns: { readTemperature: CELSIUS, readHumidity: HUMIDITY } },
  SHT3C: { makers: "connectI2C", callsBack: { read: { humidity: HUMIDITY, temp: CELSIUS } } },
  SHT4x: { callsBack: { read: { temp: CELSIUS, humidity: HUMIDITY } } },
  TMP117: { callsBack: { getTemp: CELSIUS }, ms: 200 },
  VL53L0X: {
    returns: {
      performSingleMeasurement: {
        distance: wander(117, 100, 1500, 1),
        signalRate: wander(118, 2, 20),
        ambientRate: wander(114, 0, 1),
        effectiveSpadRtnCount: 180,
      },
    },
  },
};
