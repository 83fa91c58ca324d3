title: Laird Sentrius RS1xx temperature and humidity sensor
maker: Laird Connectivity
link: lorawan
sources:
  - github.com/TheThingsNetwork/lorawan-devices, vendor/laird/rs1xx-temp-rh-sensor.js
note: This is Laird's own packet format. A sensor that is set to Cayenne needs cayenne-lpp. Packets that report settings are refused. Do not use it for the model with an RTD probe, whose packets have the same ids and would give wrong values. Read that one with its maker's codec and --codec.
---
endian: big
messages:
  reading:
    id: 1
    fields:
      flags: &flags
        flat: true
        fields: { _spare: u3, fault: bool, was_reset: bool, alarm: bool, bad_settings: bool, wants_time: bool }
      air: &air
        flat: true
        # Each number is its hundredths, then its whole part, and both have a sign.
        fields: &sample
          _humidity_hundredths: i8
          _humidity: i8
          _temperature_hundredths: i8
          _temperature: i8
          humidity: { value: _humidity + _humidity_hundredths / 100, step: 0.01, unit: "%" }
          temperature: { value: _temperature + _temperature_hundredths / 100, step: 0.01, unit: °C }
      battery: &battery { type: u8, values: [0-5%, 5-20%, 20-40%, 40-60%, 60-80%, 80-100%] }
      stored_alarms: u16
      stored_readings: u16
  several:
    id: 2
    fields:
      flags: *flags
      stored_alarms: u8
      stored_readings: u16
      battery: *battery
      _count: u8
      clock: &clock { type: u32, unit: s }
      samples: { count: _count, fields: *sample }
  stored:
    id: 3
    fields: { flags: *flags, clock: *clock, air: *air }
  several_stored:
    id: 4
    fields:
      flags: *flags
      samples: { count: u8, fields: { clock: *clock, air: *air } }
  version:
    id: 7
    fields: { flags: *flags, year: { type: u8, offset: 2000 }, month: u8, day: u8, major: u8, minor: u8, part_number: u32 }
  power:
    id: 10
    fields:
      flags: *flags
      _hundredths: i8
      _volts: i8
      voltage: { value: _volts + _hundredths / 100, step: 0.01, unit: V }
