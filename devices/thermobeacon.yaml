title: WS02, WS07 and WS08 thermometers, sold as Brifit, Oria and others
maker: ThermoBeacon
link: bluetooth
company: 0x0010
otherIds: [0x0011, 0x0015, 0x0018, 0x001b]
shared: address
advertisedName: ^ThermoBeacon
sources:
  - github.com/theengs/decoder, ThermoBeacon_json.h
  - github.com/Bluetooth-Devices/thermobeacon-ble, parser.py
---
# It sends both in turn, and they differ only in size.
messages:
  now:
    fields:
      _flags: u15
      button: bool
      _mac: u48
      voltage: { type: u16, step: 0.001, unit: V }
      temperature: { type: i16, step: 0.0625, unit: °C }
      humidity: { type: u16, step: 0.0625, unit: "%" }
      uptime: { type: u32, unit: s }
  extremes:
    fields:
      _flags: u16
      _mac: u48
      highest: { type: i16, step: 0.0625, unit: °C }
      highest_at: { type: u32, unit: s, doc: The uptime when it was measured }
      lowest: { type: i16, step: 0.0625, unit: °C }
      lowest_at: { type: u32, unit: s, doc: The uptime when it was measured }
