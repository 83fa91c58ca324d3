import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { jsonText } from "../../../host/base/escape.ts";
import { allDevices } from "../../../host/io/devices.ts";
import { loadSchema } from "../../../host/library/index.ts";
import { loadLayout } from "../../../host/schema/load.ts";
import { HomeAssistant } from "../../../host/sinks/mqtt/home-assistant.ts";
import { Availability } from "../../../host/sinks/mqtt/availability.ts";
import { Rhythm } from "../../../host/pipeline/senders/rhythm.ts";
import { render } from "../../support/jinja.ts";
import { ROOT } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { bytesOf } from "../../support/vectors.ts";

/** The latest discovery message of each entity, and the warnings, after some readings. */
function discover(text, readings) {
  const layout = loadLayout(text, "schema");
  const [configs, told] = [new Map(), []];
  const client = {
    connected: true,
    prependListener() {},
    publish: (topic, config) => configs.set(topic, { topic, ...JSON.parse(config) }),
  };
  const assistant = new HomeAssistant(client, {}, false, (warning) => told.push(warning));
  for (const { message, values, sender = "" } of readings) {
    const topic = `motepack/${message}${sender && `/${sender}`}`;
    const found = layout.messages.find(({ name }) => name === message);
    assistant.reading({ values }, { layout, message: found, sender: { name: sender } }, topic);
  }
  return { configs: [...configs.values()], told };
}

const ofFields = (fields, ...all) =>
  discover(
    JSON.stringify({ messages: { m: { fields } } }),
    all.map((values) => ({ message: "m", values })),
  );
const payloadOf = (values) => jsonText({ message: "m", values });

test.each([
  ["energy", "u32 kWh", "energy total_increasing kWh"],
  ["energy", "i32 Wh", "energy total Wh"],
  ["energy_last_hour", "u16 Wh", "- measurement Wh"],
  ["battery_energy", "u16 Wh", "energy_storage measurement Wh"],
  ["battery", "u8 %", "battery measurement %"],
  ["battery", "u16 mV", "voltage measurement mV"],
  ["battery", "u8", "- measurement -"],
  ["eCO2", "u16 ppm", "carbon_dioxide measurement ppm"],
  ["co2", "u16 %", "- measurement %"],
  ["co", "u16 ppm", "carbon_monoxide measurement ppm"],
  ["methane", "u16 ppm", "- measurement ppm"],
  ["load", "i16 mA", "current measurement mA"],
  ["soilMoisture", "u8 %", "moisture measurement %"],
  ["rh", "u8 %RH", "humidity measurement %"],
  ["temp", "i8 C", "temperature measurement °C"],
  ["charge", "i8 C", "- measurement C"],
  ["temperature_change", "i8 °C", "- measurement °C"],
  ["colour_temperature", "u16 K", "- measurement K"],
  ["pm2_5", "u16 ug/m3", "pm25 measurement µg/m³"],
  ["pm1_0", "u16 μg/m³", "pm1 measurement µg/m³"],
  ["pm10", "u16 µg/m³", "pm10 measurement µg/m³"],
  ["acceleration_x", "i16 g", "- measurement g"],
  ["water", "u32 l", "water total_increasing L"],
  ["water_level", "u16 L", "volume_storage measurement L"],
  ["uptime", "u32 s", "duration measurement s"],
  ["unix_time", "u32 s", "- measurement s"],
  ["total_pulses", "u32", "- total_increasing -"],
  ["power_factor", "u8", "power_factor measurement -"],
  ["ec", "u16 us/cm", "conductivity measurement µS/cm"],
  ["ec", "u16 ms/cm", "conductivity measurement mS/cm"],
  ["acidity", "u8 pH", "ph measurement -"],
  ["index", "u8 AQI", "aqi measurement -"],
  ["co2", "u16 PPM", "carbon_dioxide measurement ppm"],
  ["noise", "u8 dB(A)", "sound_pressure measurement dBA"],
  ["leakage", "u16 pA", "- measurement pA"],
  ["isDoorOpen", "bool", "door - -"],
  ["door_closed", "bool", "- - -"],
  ["low_battery", "bool", "battery - -"],
  ["safe", "bool", "- - -"],
])("%s as %s is %s", (name, spec, expected) => {
  const [type, unit] = spec.split(" ");
  const [config] = ofFields({ [name]: { type, unit } }, { [name]: 1 }).configs;
  const { device_class = "-", state_class = "-", unit_of_measurement = "-" } = config;
  expect(`${device_class} ${state_class} ${unit_of_measurement}`).toBe(expected);
});

test("a pm10 beside a pm100 may be PM1.0, so it gets no class", () => {
  const dust = { type: "u16", unit: "µg/m³" };
  const { configs } = ofFields({ pm10: dust, pm25: dust, pm100: dust }, {});
  expect(configs.map(({ device_class }) => device_class)).toEqual([undefined, "pm25", undefined]);
});

test("ids and topics are spelled as in the first release, and two that would be one are told apart", () => {
  const { configs, told } = discover(
    "messages: { m: { fields: { at: { fields: { x: { type: u8, count: 1 } } } } } }",
    ["a:2f:b", "a::b"].map((sender) => ({ message: "m", values: { at: { x: [1] } }, sender })),
  );
  expect(configs[0]).toMatchObject({
    topic: "homeassistant/sensor/motepack--m--a-3a--3a-b/at-2e-x-5b-0-5d-/config",
    unique_id: "motepack--m--a-3a--3a-b-at-2e-x-5b-0-5d-",
    state_topic: "motepack/m/a:2f:b",
    device: { identifiers: ["motepack--m--a-3a--3a-b"] },
  });
  expect(new Set(configs.map(({ unique_id }) => unique_id)).size).toBe(2);
  expect(told).toEqual([expect.stringContaining("motepack/m/a::b")]);
});

test("a long array leaves room for the values after it, and what gets no entity is named", () => {
  const long = ofFields({ s: { type: "u8", count: 100 }, last: "u8" }, {});
  expect(long.configs.slice(63).map(({ name }) => name)).toEqual(["s[63]", "s (count)", "last"]);
  expect(long.told).toEqual([expect.stringContaining('from s[64] on are in "s (count)"')]);
  const many = ofFields(Object.fromEntries(Array.from({ length: 257 }, (_, i) => [`v${i}`, "u8"])), {});
  expect(many.configs).toHaveLength(256);
  expect(many.told).toEqual([expect.stringContaining("v256 gets no entity")]);
});

testWith("jinja2")("an array of varying length is its count, with its values as an attribute", () => {
  const fields = { has: "bool", s: { type: "u8", count: "u8", max: 9, if: "has" } };
  const [, config] = ofFields(fields, { has: true, s: [] }).configs;
  const cases = [{ s: [4, 5] }, { s: [] }, {}].flatMap((values) =>
    [config.value_template, config.json_attributes_template].map((text) => [text, payloadOf(values)]),
  );
  expect(render(cases)).toEqual(["2", '{"values": [4, 5]}', "0", '{"values": []}', "", '{"values": [9]}']);
  expect(ofFields({ s: { type: "u8", count: "u8", max: 9 } }, { s: [] }).configs).toMatchObject([
    { name: "s (count)" },
  ]);
});

testWith("jinja2")("named values are options, which stay text and take in a code with no name", () => {
  const odd = `é"'\\{{ 1 }}%}😀`;
  const fields = { has: "bool", mode: { type: "u8", values: ["idle", odd], if: "has" } };
  const [, config] = ofFields(fields, { has: true, mode: "idle" }, { has: true, mode: 7 }).configs;
  expect(config).toMatchObject({ device_class: "enum", options: ["idle", odd, "7"] });
  const cases = [
    [{ mode: odd }],
    [{ mode: 7 }],
    [{ mode: 8 }],
    [{ mode: null }],
    [{}, "idle"],
    [{}, "unavailable"],
  ];
  expect(render(cases.map(([values, state]) => [config.value_template, payloadOf(values), state]))).toEqual([
    odd,
    "7",
    "None",
    "None",
    "idle",
    "None",
  ]);
});

testWith("jinja2")("text is cut to the length of a state", () => {
  const [{ value_template }] = ofFields({ raw: { type: "bytes", length: 200 } }, {}).configs;
  expect(render([[value_template, payloadOf({ raw: "ab".repeat(200) })]])[0]).toHaveLength(255);
});

// From DEVICE_CLASS_UNITS in Home Assistant's components/sensor/const.py, for the classes that the catalogue gets.
const UNITS = {
  aqi: [undefined],
  battery: ["%"],
  carbon_dioxide: ["ppm"],
  conductivity: ["S/cm", "mS/cm", "µS/cm"],
  current: ["A", "mA"],
  distance: ["mm", "cm", "m", "km"],
  duration: ["d", "h", "min", "s", "ms"],
  energy: ["Wh", "kWh"],
  enum: [undefined],
  frequency: ["Hz"],
  gas: ["m³", "L"],
  humidity: ["%"],
  illuminance: ["lx"],
  moisture: ["%"],
  pm1: ["µg/m³"],
  pm10: ["µg/m³"],
  pm25: ["µg/m³"],
  power: ["W"],
  power_factor: ["%", undefined],
  precipitation: ["mm"],
  pressure: ["Pa", "hPa"],
  signal_strength: ["dB", "dBm"],
  speed: ["m/s", "km/h"],
  temperature: ["°C", "°F", "K"],
  volatile_organic_compounds: ["µg/m³"],
  volatile_organic_compounds_parts: ["ppm", "ppb"],
  voltage: ["µV", "mV", "V"],
  volume_flow_rate: ["m³/h"],
  volume_storage: ["L"],
  water: ["L", "m³"],
  weight: ["kg", "lb"],
};

function publishedReadings({ name, text }) {
  const schema = loadSchema(text);
  return parse(readFileSync(join(ROOT, "test", "devices", "packets", `${name}.yaml`), "utf8"))
    .flatMap(({ packets }) => packets)
    .filter(({ error }) => !error)
    .flatMap(({ hex, port }) => schema.decode(bytesOf(hex.replaceAll(" ", "")), { port }));
}

testWith("jinja2")("each published packet of the catalogue gives states that Home Assistant takes", () => {
  const checks = allDevices().flatMap((device) => {
    const readings = publishedReadings(device);
    const { configs, told } = discover(device.text, readings);
    expect(told.filter((text) => text.includes("no entity"))).toEqual([]);
    expect(new Set(configs.map(({ unique_id }) => unique_id)).size).toBe(configs.length);
    return configs.flatMap((config) =>
      readings
        .filter(({ message }) => config.state_topic === `motepack/${message}`)
        .map((reading) => ({ config, reading, where: `${device.name} ${config.name}` })),
    );
  });
  const states = render(checks.map(({ config, reading }) => [config.value_template, jsonText(reading)]));
  expect(states.length).toBeGreaterThan(1000);
  for (const [i, { config, reading, where }] of checks.entries()) {
    const { topic, device_class, state_class, unit_of_measurement, options } = config;
    const [state, value] = [states[i], reading.values[config.name]];
    expect(topic).toMatch(/^homeassistant\/(binary_)?sensor\/[\w-]+\/[\w-]+\/config$/);
    if (topic.includes("/binary_sensor/")) {
      expect(state, where).toMatch(value === true ? /^ON$/ : value === false ? /^OFF$/ : /^(ON|OFF|None|)$/);
      continue;
    }
    if (device_class) expect(UNITS[device_class], where).toContain(unit_of_measurement);
    if (/^(energy|gas|water)$/.test(device_class)) expect(state_class, where).toBe("total_increasing");
    if (options) expect([...options, "None"], where).toContain(state);
    if (typeof value === "number") expect(state && Number(state), where).toBe(value);
    else if (typeof value === "string") expect(state, where).toBe(value.trim());
    else if (state_class) expect(state, where).toMatch(/^(-?\d[\d.e+-]*|None|)$/);
  }
});

const times = (count, gap) => Array(count).fill(gap);

test.each([
  ["a sensor that was heard too seldom to tell", true, times(3, 600), undefined],
  ["a sensor that sends every ten minutes", true, times(4, 600), 2700],
  ["one that sends once a day", true, times(4, 86_400), 388_800],
  ["one that sends four times a second", true, times(40, 0.25), 60],
  ["one that sends batches", true, times(4, [0, 0, 0, 100]).flat(), 450],
  ["one that came back after an outage", true, [...times(4, 20), 9000, ...times(4, 20)], 90],
  ["one that sent a last packet after a silence", true, [...times(4, 20), 200], 900],
  ["a door that is tried out", false, times(30, 5), undefined],
  ["a door in daily use", false, times(20, [6, 3000, 9, 40_000]).flat(), undefined],
  ["a door with an hourly heartbeat", false, [...times(4, 3600), 700, 5, 3600], 16_200],
])("the limit of silence for %s", (_, looksPeriodic, gaps, limit) => {
  const rhythm = new Rhythm();
  const said = [];
  const availability = new Availability("a", undefined, ({ text }) => said.push(JSON.parse(text)));
  let now = 50;
  for (const gap of [0, ...gaps]) {
    rhythm.hear((now += gap));
    availability.heard("d", now, rhythm, looksPeriodic);
  }
  expect(said.at(-1).expire_after).toBe(limit);
});
