title: Thermometers, air monitors, and motion and door sensors (CGG1, CGDN1, CGPR1 and others)
maker: Qingping
link: bluetooth
service: 0xfdcd
sources:
  - github.com/Bluetooth-Devices/qingping-ble, parser.py
  - github.com/custom-components/ble_monitor, qingping.py
  - github.com/theengs/decoder, CGH1_json.h and CGD1_json.h
---
messages:
  qingping:
    fields:
      _flags: u8
      _model: u8
      _mac: u48
      _bytes: { value: rest }
      sensors:
        flat: true
        head: { _type: u8, _size: u8 }
        # A door sensor's regular report has three items. The last is its state, under the counter's type.
        tag: "_model == 4 && _bytes == 9 && _type == 0x0f && rest == 1 ? 0x04 : _type"
        size: _size
        items:
          0x01:
            temperature: { type: i16, step: 0.1, unit: °C }
            humidity: { type: u16, step: 0.1, unit: "%" }
          0x02: { battery: { type: u7, unit: "%" }, _flag: u1 }
          0x04: { door: { type: u8, values: [open, closed, left_open] } }
          0x07: { pressure: { type: u16, step: 0.1, unit: hPa } }
          0x08: { motion: bool, _spare: u7, illuminance: { type: u24, unit: lx } }
          0x09: { illuminance: { type: u32, unit: lx } }
          0x0f: { _counter: u8 }
          0x11: { light: bool }
          0x12: { pm25: { type: u16, unit: µg/m³ }, pm10: { type: u16, unit: µg/m³ } }
          0x13: { co2: { type: u16, unit: ppm } }
