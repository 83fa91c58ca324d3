title: H5072, H5075, H5074 and H5051 thermometers
maker: Govee
link: bluetooth
company: 0xec88
sources:
  - github.com/Bluetooth-Devices/govee-ble, parser.py
  - github.com/theengs/decoder, H5072_json.h and H5074_json.h
  - github.com/custom-components/ble_monitor, test_govee_parser.py
---
# The models share an id, and differ in size.
messages:
  h5075:
    id: 0
    endian: big
    fields: &h5075
      _below: bool
      # Tenths of a degree times 1000, plus tenths of a percent.
      _both: u23
      _fault: bool
      _celsius: { value: "floor(_both / 1000) / (_below ? -10 : 10)" }
      air:
        if: "!_fault && _celsius >= -40 && _celsius <= 100"
        flat: true
        fields:
          temperature: { value: _celsius, step: 0.1, unit: °C }
          humidity: { value: "_both % 1000 / 10", step: 0.1, unit: "%" }
      battery: { type: u7, unit: "%" }
      _spare: u8
  # Some firmware puts its iBeacon in the same data.
  h5075_ibeacon:
    id: 0
    endian: big
    fields: { reading: { flat: true, fields: *h5075 }, _iBeacon: { type: bytes, length: 25 } }
  h5074:
    id: 0
    fields:
      temperature: { type: i16, step: 0.01, unit: °C }
      humidity: { type: u16, step: 0.01, unit: "%" }
      battery: { type: u8, unit: "%" }
      _spare: u8
  h5051:
    id: 0
    fields:
      temperature: { type: i16, step: 0.01, unit: °C }
      humidity: { type: u16, step: 0.01, unit: "%" }
      battery: { type: u8, unit: "%" }
      _spare: u24
