title: Any sensor that speaks BTHome v2, such as the Shelly BLU range
maker: various
link: bluetooth
service: 0xfcd2
note: An encrypted packet needs its key in --senders, and is otherwise reported as the message "encrypted".
sources:
  - github.com/home-assistant/bthome.io, src/format.html
  - github.com/Bluetooth-Devices/bthome-ble, parser.py, for the flag that puts an address first
---
messages:
  bthome:
    fields:
      _encrypted: { type: u1, const: 0 }
      _hasMac: bool
      _flags: u3
      _version: { type: u3, const: 2 }
      reversed_mac: { type: bytes, length: 6, if: _hasMac }
      objects:
        flat: true
        tag: u8
        items:
          0x00: { packet_id: u8 }
          0x01: { battery: { type: u8, unit: "%" } }
          0x02: { temperature: { type: i16, step: 0.01, unit: °C } }
          0x03: { humidity: { type: u16, step: 0.01, unit: "%" } }
          0x04: { pressure: { type: u24, step: 0.01, unit: hPa } }
          0x05: { illuminance: { type: u24, step: 0.01, unit: lx } }
          0x06: { mass: { type: u16, step: 0.01, unit: kg } }
          0x07: { mass_lb: { type: u16, step: 0.01, unit: lb } }
          0x08: { dew_point: { type: i16, step: 0.01, unit: °C } }
          0x09: { count: u8 }
          0x0a: { energy: { type: u24, step: 0.001, unit: kWh } }
          0x0b: { power: { type: u24, step: 0.01, unit: W } }
          0x0c: { voltage: { type: u16, step: 0.001, unit: V } }
          0x0d: { pm25: { type: u16, unit: µg/m³ } }
          0x0e: { pm10: { type: u16, unit: µg/m³ } }
          0x0f: { generic: bool }
          0x10: { power_on: bool }
          0x11: { open: bool }
          0x12: { co2: { type: u16, unit: ppm } }
          0x13: { tvoc: { type: u16, unit: µg/m³ } }
          0x14: { moisture: { type: u16, step: 0.01, unit: "%" } }
          0x15: { battery_low: bool }
          0x16: { battery_charging: bool }
          0x17: { carbon_monoxide: bool }
          0x18: { cold: bool }
          0x19: { connected: bool }
          0x1a: { door_open: bool }
          0x1b: { garage_door_open: bool }
          0x1c: { gas_detected: bool }
          0x1d: { heat: bool }
          0x1e: { light: bool }
          0x1f: { unlocked: bool }
          0x20: { wet: bool }
          0x21: { motion: bool }
          0x22: { moving: bool }
          0x23: { occupancy: bool }
          0x24: { plugged_in: bool }
          0x25: { presence: bool }
          0x26: { problem: bool }
          0x27: { running: bool }
          0x28: { safe: bool }
          0x29: { smoke: bool }
          0x2a: { sound: bool }
          0x2b: { tamper: bool }
          0x2c: { vibration: bool }
          0x2d: { window_open: bool }
          0x2e: { humidity: { type: u8, unit: "%" } }
          0x2f: { moisture: { type: u8, unit: "%" } }
          0x3a:
            button:
              type: u8
              values:
                0: none
                1: press
                2: double_press
                3: triple_press
                4: long_press
                5: long_double_press
                6: long_triple_press
                0x80: hold_press
                # Shelly's code for hold_press, before its firmware 1.0.20.
                0xfe: hold
          0x3b:
            _size: u5
            _reserved: u3
            command: { type: u8, values: ["off", "on", toggle, step_up, step_down] }
            command_arguments: { type: bytes, length: _size, max: 31 }
          0x3c: { dimmer: { type: u8, values: [none, rotate_left, rotate_right] }, dimmer_steps: u8 }
          0x3d: { count: u16 }
          0x3e: { count: u32 }
          0x3f: { rotation: { type: i16, step: 0.1, unit: ° } }
          0x40: { distance: { type: u16, step: 0.001, unit: m } }
          0x41: { distance: { type: u16, step: 0.1, unit: m } }
          0x42: { duration: { type: u24, step: 0.001, unit: s } }
          0x43: { current: { type: u16, step: 0.001, unit: A } }
          0x44: { speed: { type: u16, step: 0.01, unit: m/s } }
          0x45: { temperature: { type: i16, step: 0.1, unit: °C } }
          0x46: { uv_index: { type: u8, step: 0.1 } }
          0x47: { volume: { type: u16, step: 0.1, unit: L } }
          0x48: { volume: { type: u16, step: 0.001, unit: L } }
          0x49: { volume_flow_rate: { type: u16, step: 0.001, unit: m³/h } }
          0x4a: { voltage: { type: u16, step: 0.1, unit: V } }
          0x4b: { gas: { type: u24, step: 0.001, unit: m³ } }
          0x4c: { gas: { type: u32, step: 0.001, unit: m³ } }
          0x4d: { energy: { type: u32, step: 0.001, unit: kWh } }
          0x4e: { volume: { type: u32, step: 0.001, unit: L } }
          0x4f: { water: { type: u32, step: 0.001, unit: L } }
          0x50: { timestamp: { type: u32, unit: s, doc: "Since 1970, in UTC" } }
          0x51: { acceleration: { type: u16, step: 0.001, unit: m/s² } }
          0x52: { gyroscope: { type: u16, step: 0.001, unit: °/s } }
          0x53: { text: { type: string, length: u8, max: 255 } }
          0x54: { raw: { type: bytes, length: u8, max: 255 } }
          0x55: { volume_storage: { type: u32, step: 0.001, unit: L } }
          0x56: { conductivity: { type: u16, unit: µS/cm } }
          0x57: { temperature: { type: i8, unit: °C } }
          0x58: { temperature: { type: i8, step: 0.35, unit: °C } }
          0x59: { count: i8 }
          0x5a: { count: i16 }
          0x5b: { count: i32 }
          0x5c: { power: { type: i32, step: 0.01, unit: W } }
          0x5d: { current: { type: i16, step: 0.001, unit: A } }
          0x5e: { direction: { type: u16, step: 0.01, unit: ° } }
          0x5f: { precipitation: { type: u16, step: 0.1, unit: mm } }
          0x60: { channel: u8 }
          0x61: { rotational_speed: { type: u16, unit: rpm } }
          0x62: { speed: { type: i32, step: 0.000001, unit: m/s } }
          0x63: { acceleration: { type: i32, step: 0.000001, unit: m/s² } }
          0x64: { light_level: { type: u8, values: [dark, twilight, bright] } }
          0x65: { settings_revision: u8 }
          0xf0: { device_type: u16 }
          0xf1: { firmware_build: u8, firmware_patch: u8, firmware_minor: u8, firmware_major: u8 }
          0xf2: { firmware_patch: u8, firmware_minor: u8, firmware_major: u8 }
  encrypted:
    fields:
      _encrypted: { type: u1, const: 1 }
      _flags: u4
      _version: { type: u3, const: 2 }
      ciphertext: { type: bytes, length: rest, doc: With its counter and its signature }
