title: Thermometers, plant sensors, and motion, door and leak sensors with Xiaomi's own firmware (LYWSD03MMC, Flower Care and others)
maker: Xiaomi
link: bluetooth
service: 0xfe95
shared: constants
note: Most newer models encrypt, and need their bind key in --senders. A packet holds one or two of the sensor's values. Locks, remote controls and scales are not read.
sources:
  - github.com/Bluetooth-Devices/xiaomi-ble, parser.py
---
messages:
  mibeacon:
    fields:
      _flags: u3
      _encrypted: { type: u1, const: 0 }
      _hasMac: bool
      _hasCapabilities: bool
      _hasObjects: { type: u1, const: 1 }
      _mesh: { type: u1, const: 0 }
      _moreFlags: u8
      _product: u16
      packet_id: u8
      _mac: { type: u48, if: _hasMac }
      _capabilities: { type: u8, if: _hasCapabilities }
      _io: { type: u8, if: "_capabilities & 0x20" }
      objects:
        flat: true
        head: { _type: u16, _size: u8 }
        # The size is part of the tag, so that an object of another size is unknown, and is not misread.
        tag: "_size << 16 | _type"
        size: _size
        items:
          0x010003: { motion: { value: "1", type: bool } }
          0x03000f:
            _light: u24
            motion: { value: "1", type: bool }
            # Only the CGPR1 measures light. The others tell dark from bright.
            illuminance: { value: _light, if: "_product == 0x0a83", unit: lx }
            light: { value: "_light >= 100", type: bool, if: "_product == 0x07f6 || _product == 0x0a8d" }
          0x021004: { temperature: { type: i16, step: 0.1, unit: °C } }
          0x021006: { humidity: { type: u16, step: 0.1, unit: "%" } }
          0x031007:
            _light: u24
            illuminance: { value: _light, if: "_product == 0x0098 || _product == 0x03bc", unit: lx }
            light: { value: "_light == 100", type: bool, if: "_product == 0x07f6 || _product == 0x098b" }
          0x011008: { moisture: { type: u8, unit: "%" } }
          0x021009: { conductivity: { type: u16, unit: µS/cm } }
          0x01100a: &battery { battery: { type: u8, unit: "%" } }
          0x02100a: *battery
          0x04100d:
            temperature: { type: i16, step: 0.1, unit: °C }
            humidity: { type: u16, step: 0.1, unit: "%" }
          0x021010: { formaldehyde: { type: u16, step: 0.01, unit: mg/m³ } }
          0x011012: { power_on: bool }
          0x011013: { consumable: { type: u8, unit: "%" } }
          0x011014: &wet { _state: u8, wet: { value: "_state > 0", type: bool } }
          0x011015: { _state: u8, smoke: { value: "_state > 0", type: bool } }
          0x041017: { no_motion_for: { type: u32, unit: s } }
          0x011018: { light: bool }
          0x011019: { door: { type: u8, values: [open, closed, left_open] } }
          0x04101b: { motion: { value: "0", type: bool } }
          0x044801: &temperature { temperature: { type: f32, unit: °C } }
          0x014802: &humidity { humidity: { type: u8, unit: "%" } }
          0x014803: *battery
          0x014804: &door { door: { type: u8, values: { 1: open, 2: closed } } }
          0x044805: { illuminance: { type: f32, unit: lx } }
          0x014806: *wet
          0x044808: &fineHumidity { humidity: { type: f32, unit: "%" } }
          0x024818: { no_motion_for: { type: u16, unit: s } }
          0x044a08: { motion: { value: "1", type: bool }, illuminance: { type: f32, unit: lx } }
          0x014a12: *door
          0x044c01: *temperature
          0x014c02: *humidity
          0x014c03: *battery
          0x044c08: *fineHumidity
          0x015003: *battery
          0x015403: *battery
  encrypted:
    fields:
      _flags: u3
      _encrypted: { type: u1, const: 1 }
      _layout: u2
      _hasObjects: { type: u1, const: 1 }
      _mesh: { type: u1, const: 0 }
      _moreFlags: u8
      _product: u16
      ciphertext: { type: bytes, length: rest, doc: "With its counter, its signature and any address" }
