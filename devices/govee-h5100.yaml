title: H5100 to H5105, H5108, H5110, H5174, H5177 and the newer H5179 thermometers
maker: Govee
link: bluetooth
company: 0x0001
shared: name
advertisedName: ^(GVH?|Govee_H)51(0[0-58]|10|74|77|79)
note: Only its name tells it from the H5106, H5112 and H5140. The H5108 gives no humidity.
sources:
  - github.com/Bluetooth-Devices/govee-ble, parser.py
---
endian: big
messages:
  h5100:
    fields: &h5100
      _start: { type: u16, const: 0x0101 }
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
  h5108:
    fields: &h5108
      _start: { type: u16, const: 0x0101 }
      _below: bool
      _both: u23
      _fault: bool
      _celsius: { value: "floor(_both / 1000) / (_below ? -10 : 10)" }
      air:
        if: "!_fault && _celsius >= -40 && _celsius <= 100"
        flat: true
        fields:
          temperature: { value: _celsius, step: 0.1, unit: °C }
      battery: { type: u7, unit: "%" }
      _spare: u16
  # Some firmware puts its iBeacon in the same data.
  h5100_ibeacon:
    fields: { reading: { flat: true, fields: *h5100 }, _iBeacon: { type: bytes, length: 25 } }
  h5108_ibeacon:
    fields: { reading: { flat: true, fields: *h5108 }, _iBeacon: { type: bytes, length: 25 } }
