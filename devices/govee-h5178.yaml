title: H5178 thermometer, with its remote sensor
maker: Govee
link: bluetooth
company: 0x0001
shared: name
advertisedName: ^(GV)?[BH]5178
sources:
  - github.com/Bluetooth-Devices/govee-ble, parser.py
---
endian: big
messages:
  primary:
    fields:
      _start: { type: u24, const: 0x010100 }
      reading: &reading
        flat: true
        fields:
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
          _spare: u16
  remote:
    fields:
      _start: { type: u24, const: 0x010101 }
      reading: *reading
