title: RuuviTag and Ruuvi Air, data formats 3, 5, 6 and E1
maker: Ruuvi
link: bluetooth
company: 0x0499
sources:
  - github.com/ruuvi/ruuvi-sensor-protocols, dataformat_03.md and dataformat_05.md
  - github.com/ruuvi/docs, communication/bluetooth-advertisements/data-format-6.md and data-format-e1.md
---
endian: big
messages:
  format5:
    id: 5
    fields:
      temperature: { type: i16, step: 0.005, unit: °C, optional: true }
      humidity: { type: u16, step: 0.0025, unit: "%", optional: true }
      pressure: { type: u16, step: 0.01, offset: 500, unit: hPa, optional: true }
      acceleration_x: { type: i16, step: 0.001, unit: g, optional: true }
      acceleration_y: { type: i16, step: 0.001, unit: g, optional: true }
      acceleration_z: { type: i16, step: 0.001, unit: g, optional: true }
      voltage: { type: u11, step: 0.001, offset: 1.6, unit: V, optional: true }
      tx_power: { type: u5, step: 2, offset: -40, unit: dBm, optional: true }
      movements: { type: u8, optional: true }
      sequence: { type: u16, optional: true }
      _mac: u48
  format3:
    id: 3
    fields:
      humidity: { type: u8, step: 0.5, unit: "%" }
      _below: bool
      _degrees: u7
      _hundredths: u8
      temperature: { value: "(_degrees + _hundredths / 100) * (_below ? -1 : 1)", step: 0.01, unit: °C }
      pressure: { type: u16, step: 0.01, offset: 500, unit: hPa }
      acceleration_x: { type: i16, step: 0.001, unit: g }
      acceleration_y: { type: i16, step: 0.001, unit: g }
      acceleration_z: { type: i16, step: 0.001, unit: g }
      voltage: { type: u16, step: 0.001, unit: V }
  format6:
    id: 6
    fields:
      temperature: { type: i16, step: 0.005, unit: °C, optional: true }
      humidity: { type: u16, step: 0.0025, unit: "%", optional: true }
      pressure: { type: u16, step: 0.01, offset: 500, unit: hPa, optional: true }
      pm25: { type: u16, step: 0.1, unit: µg/m³, optional: true }
      co2: { type: u16, unit: ppm, optional: true }
      # The indexes end at 500, so all ones in their high bits can only be "not available".
      _vocHigh: { type: u8, optional: true }
      _noxHigh: { type: u8, optional: true }
      _light: { type: u8, optional: true }
      _reserved: u8
      sequence: u8
      _noxLow: u1
      _vocLow: u1
      _flags: u5
      calibrating: bool
      _mac: u24
      voc_index: { value: "2 * _vocHigh + _vocLow" }
      nox_index: { value: "2 * _noxHigh + _noxLow" }
      illuminance: { value: "65536 ** (_light / 254) - 1", step: 0.01, unit: lx }
  format_e1:
    id: 0xe1
    fields:
      temperature: { type: i16, step: 0.005, unit: °C, optional: true }
      humidity: { type: u16, step: 0.0025, unit: "%", optional: true }
      pressure: { type: u16, step: 0.01, offset: 500, unit: hPa, optional: true }
      pm1: &particles { type: u16, step: 0.1, unit: µg/m³, optional: true }
      pm25: *particles
      pm4: *particles
      pm10: *particles
      co2: { type: u16, unit: ppm, optional: true }
      _vocHigh: { type: u8, optional: true }
      _noxHigh: { type: u8, optional: true }
      illuminance: { type: u24, step: 0.01, unit: lx, optional: true }
      _reserved: u24
      sequence: { type: u24, optional: true }
      _noxLow: u1
      _vocLow: u1
      _flags: u5
      calibrating: bool
      _spare: u40
      _mac: u48
      voc_index: { value: "2 * _vocHigh + _vocLow" }
      nox_index: { value: "2 * _noxHigh + _noxLow" }
