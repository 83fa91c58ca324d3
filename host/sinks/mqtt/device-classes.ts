import type { Column } from "../../readings/columns.ts";
import { allFields, type Field, type Message } from "../../schema/layout.ts";

// The classes and their units are those of Home Assistant's components/sensor/const.py. It refuses a sensor whose
// unit is not of its class, and converts one whose unit is. So a class that is in doubt is not given.

/** How Home Assistant spells units. It takes the micro sign in all versions, and the Greek mu only in later ones. */
const SPELLINGS: [RegExp, string][] = [
  [/^(℃|[°º] ?C|deg ?C|celsius)$/i, "°C"],
  [/^(℉|[°º] ?F|deg ?F|fahrenheit)$/i, "°F"],
  [/^% ?RH$/i, "%"],
  [/^lux$/i, "lx"],
  [/^[uµμ]g\/m\^?[3³]$/, "µg/m³"],
  [/^mg\/m\^?3$/, "mg/m³"],
  [/^[uµμ]S\/cm$/i, "µS/cm"],
  [/^m[sS]\/cm$/, "mS/cm"],
  [/^[uμ]V$/, "µV"],
  [/^[uμ]s$/, "µs"],
  [/^W\/m\^?2$/, "W/m²"],
  [/^m\^?3$/, "m³"],
  [/^m\^?3\/h$/, "m³/h"],
  [/^l$/, "L"],
  [/^ml$/, "mL"],
  [/^l\/min$/, "L/min"],
  [/^(kph|kmh)$/, "km/h"],
  [/^kwh$/i, "kWh"],
  [/^hpa$/i, "hPa"],
  [/^kpa$/i, "kPa"],
  [/^mbar$/i, "mbar"],
  [/^ppm$/i, "ppm"],
  [/^ppb$/i, "ppb"],
  [/^dbm$/i, "dBm"],
  [/^db$/i, "dB"],
  [/^db ?(a|\(a\))$/i, "dBA"],
  [/^hz$/i, "Hz"],
  [/^kw$/i, "kW"],
  [/^wh$/i, "Wh"],
  [/^mv$/, "mV"],
  [/^ma$/, "mA"],
];

/** Datasheets give these as units. To Home Assistant they are classes, which must have no unit. */
const SCALES = /^(ph|aqi)$/i;

const ENERGY = "J kJ MJ GJ mWh Wh kWh MWh GWh";
const VOLUME = "mL L m³ ft³ gal";
const SPEED = "mm/s m/s km/h ft/s mph kn";
const DUST = "µg/m³";
const NO_UNIT = "";

const TEMPERATURE = /temp|dew|^t$/;
const CHANGE = /\b(change|delta|diff|difference|offset|rise|above|error|accuracy|hysteresis)\b/;
/** An amount for a span of time, which is no meter's count. */
const PORTION = /\b(change|delta|diff|last|interval|per|average|avg|mean|limit|target)\b/;
const STORED = /\b(batt?|battery|stored|storage|remaining|left|capacity|tank|level)\b/;

/** A class, its units, and what the name must hold where the unit leaves a doubt. The first that fits is given. */
const SENSOR_CLASSES: [string, string, RegExp?][] = [
  ["temperature", "°C °F"],
  ["temperature", "K", /^(?!.*\b(colou?r|light)\b).*temp/],
  ["battery", "%", /\b(batt?|battery|soc)\b/],
  ["moisture", "%", /moist|\b(soil|vwc)\b/],
  ["humidity", "%", /humid|\b(hum|rh)\b/],
  ["absolute_humidity", "g/m³", /humid/],
  ["power_factor", `% ${NO_UNIT}`, /\bpower factor\b|^pf$/],
  ["pressure", "Pa hPa kPa bar cbar mbar mmHg inHg psi"],
  ["voltage", "µV mV V kV"],
  ["current", "mA A"],
  ["power", "mW W kW MW"],
  ["apparent_power", "VA"],
  ["reactive_power", "var"],
  ["energy_storage", ENERGY, STORED],
  ["energy", ENERGY],
  ["frequency", "Hz kHz MHz GHz"],
  ["illuminance", "lx"],
  ["irradiance", "W/m²"],
  ["carbon_dioxide", "ppm", /co ?2|co₂|carbon dioxide/],
  ["carbon_monoxide", "ppm", /\bco\b|carbon monoxide/],
  ["volatile_organic_compounds_parts", "ppm ppb", /voc/],
  ["volatile_organic_compounds", DUST, /voc/],
  ["pm25", DUST, /\bpm ?2[ p]?5\b/],
  ["pm10", DUST, /\bpm ?10\b/],
  ["pm1", DUST, /\bpm ?1\b/],
  ["ozone", DUST, /\b(o3|ozone)\b/],
  ["nitrogen_dioxide", DUST, /\bno2\b/],
  ["sulphur_dioxide", DUST, /\bso2\b/],
  ["aqi", NO_UNIT, /\b(aqi|air quality index)\b/],
  ["ph", NO_UNIT, /\bph\b/],
  ["conductivity", "µS/cm mS/cm S/cm"],
  ["signal_strength", "dBm"],
  ["signal_strength", "dB", /\b(rssi|snr|signal)\b/],
  ["sound_pressure", "dB dBA", /sound|noise|loud|\bspl\b/],
  ["precipitation", "mm cm in", /\b(rain|rainfall|precipitation)\b/],
  ["precipitation_intensity", "mm/h in/h"],
  ["distance", "mm cm m km in ft yd mi"],
  ["wind_speed", SPEED, /\b(wind|gust)/],
  ["speed", SPEED],
  ["weight", "kg lb oz"],
  // A g is as often an acceleration.
  ["weight", "g mg", /weight|mass/],
  ["volume_storage", VOLUME, STORED],
  ["gas", "m³ ft³", /\bgas\b/],
  ["water", "L m³ ft³ gal", /\bwater\b/],
  ["volume", VOLUME, /\b(total|meter|consumed|used)\b/],
  ["volume_flow_rate", "m³/h L/min gal/min"],
  // A point in time is no duration.
  ["duration", "ms s min h d", /^(?!(time|seconds)$|.*\b(timestamp|unix|epoch|clock|at|of week)\b)/],
];

/** Home Assistant takes these only as totals. */
const METERS = new Set(["energy", "gas", "water", "volume"]);

/** Whole names, since one more word can turn the sense around, as in `door_closed` or `motion_enabled`. */
const FLAG_CLASSES: [string, RegExp][] = [
  ["battery", /^(low batt(ery)?|batt(ery)? low)$/],
  ["battery_charging", /^(battery )?charging$/],
  ["carbon_monoxide", /^carbon monoxide$/],
  ["cold", /^cold$/],
  ["connectivity", /^(connected|online)$/],
  ["door", /^door( open)?$/],
  ["garage_door", /^garage( door)?( open)?$/],
  ["window", /^window( open)?$/],
  ["opening", /^open(ed)?$/],
  ["gas", /^gas( leak)?$/],
  ["heat", /^(heat|hot)$/],
  ["light", /^light$/],
  ["lock", /^unlocked$/],
  ["moisture", /^(wet|(water )?leak|flood|raining)$/],
  ["motion", /^(motion|movement|pir)$/],
  ["moving", /^moving$/],
  ["occupancy", /^(occupied|occupancy|present|presence)$/],
  ["plug", /^plugged( in)?$/],
  ["power", /^(power on|powered|switched on)$/],
  ["problem", /^(problem|fault|error|((?!no )\w+ )?(failed|broken|fault))$/],
  ["running", /^running$/],
  ["smoke", /^smoke$/],
  ["sound", /^sound$/],
  ["tamper", /^tamper(ed)?$/],
  ["vibration", /^vibration$/],
];

export interface NumberClasses {
  device_class?: string;
  state_class: "measurement" | "total" | "total_increasing";
  unit_of_measurement?: string;
}

/** `soilMoisture` and `soil_moisture` are both "soil moisture". */
function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d]{2})([A-Z])/g, "$1 $2")
    .replace(/[_.]/g, " ")
    .toLowerCase();
}

function spelled(unit: string, words: string): string {
  if (/^[CF]$/.test(unit) && TEMPERATURE.test(words)) return `°${unit}`;
  return SPELLINGS.find(([pattern]) => pattern.test(unit))?.[1] ?? unit;
}

function canBeNegative(field: Field): boolean {
  if (field.kind !== "number") return false;
  const { multiplier, addend } = field.scale;
  return [field.min, field.max].some((raw) => raw * multiplier + addend < 0n);
}

/** Some libraries write PM1.0 as pm10, and PM10 as pm100. */
function countsDustInTenths({ fields }: Message): boolean {
  return allFields(fields).some(({ name }) => /pm_?100/i.test(name));
}

function classOf(unit: string, words: string): string | undefined {
  const [found] =
    SENSOR_CLASSES.find(
      ([, units, name]) => units.split(" ").includes(unit) && (name?.test(words) ?? true),
    ) ?? [];
  if (found && METERS.has(found) && PORTION.test(words)) return undefined;
  // A rise of 1 °C would be shown as 33.8 °F, and a change of 2 % as a battery that is nearly empty.
  return (found === "temperature" || unit === "%") && CHANGE.test(words) ? undefined : found;
}

export function classesOfNumber({ field, message, unit: given = NO_UNIT }: Column): NumberClasses {
  if (SCALES.test(given)) return { state_class: "measurement", device_class: given.toLowerCase() };
  const words = wordsOf(field.label);
  const unit = spelled(given, words);
  // The name of a group counts only where the field's own says nothing.
  const found = classOf(unit, wordsOf(field.name)) ?? classOf(unit, words);
  const isMeter = found ? METERS.has(found) : !unit && /\btotal\b/.test(words) && !PORTION.test(words);
  // To total_increasing, a fall means that the meter was reset.
  const total = canBeNegative(field) || /\bnet\b/.test(words) ? "total" : "total_increasing";
  return {
    state_class: isMeter ? total : "measurement",
    unit_of_measurement: unit || undefined,
    device_class: found === "pm10" && countsDustInTenths(message) ? undefined : found,
  };
}

export function classOfFlag({ field }: Column): string | undefined {
  const words = wordsOf(field.name).replace(/^(is|has) | detected$| ?\d+$/g, "");
  return FLAG_CLASSES.find(([, name]) => name.test(words))?.[0];
}
