title: H5140 CO₂ monitor
maker: Govee
link: bluetooth
company: 0x0001
shared: name
advertisedName: ^GVH?5140
sources:
  - github.com/Bluetooth-Devices/govee-ble, parser.py
---
endian: big
messages:
  h5140:
    fields:
      _start: { type: u16, const: 0x0101 }
      _below: bool
      # Tenths of a degree times 1000, plus tenths of a percent.
      _both: u23
      _co2: u16
      _fault: u8
      _celsius: { value: "floor(_both / 1000) / (_below ? -10 : 10)" }
      air:
        if: "!_fault && _celsius >= -40 && _celsius <= 100"
        flat: true
        fields:
          temperature: { value: _celsius, step: 0.1, unit: °C }
          humidity: { value: "_both % 1000 / 10", step: 0.1, unit: "%" }
          co2: { value: _co2, unit: ppm }
