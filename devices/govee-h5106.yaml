title: H5106 air quality monitor
maker: Govee
link: bluetooth
company: 0x0001
shared: name
advertisedName: ^GVH?5106
sources:
  - github.com/Bluetooth-Devices/govee-ble, parser.py
---
endian: big
messages:
  h5106:
    fields:
      _start: { type: u16, const: 0x0101 }
      _below: bool
      # Three decimal digits each: tenths of a degree, tenths of a percent, and the particles.
      _all: u31
      temperature: { value: "floor(_all / 1000000) / (_below ? -10 : 10)", step: 0.1, unit: °C }
      humidity: { value: "floor(_all / 1000) % 1000 / 10", step: 0.1, unit: "%" }
      pm25: { value: "_all % 1000", unit: µg/m³ }
