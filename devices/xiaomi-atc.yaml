title: LYWSD03MMC and other thermometers with the ATC or pvvx firmware
maker: Xiaomi
link: bluetooth
service: 0x181a
shared: address
advertisedName: ^ATC_
note: For the advertising formats "atc1441" and "custom". Where the firmware is set to BTHome, use bthome.
sources:
  - github.com/pvvx/ATC_MiThermometer, README.md
  - github.com/custom-components/ble_monitor, test_atc_parser.py
---
# The forms differ only in size. The last two are what is left of an encrypted packet once a key has opened it.
messages:
  pvvx:
    fields:
      _mac: u48
      temperature: { type: i16, step: 0.01, unit: °C }
      humidity: { type: u16, step: 0.01, unit: "%" }
      voltage: { type: u16, step: 0.001, unit: V }
      battery: { type: u8, unit: "%" }
      packet_id: u8
      reed_switch: bool
      _triggers: u7
  atc:
    endian: big
    fields:
      _mac: u48
      temperature: { type: i16, step: 0.1, unit: °C }
      humidity: { type: u8, unit: "%" }
      battery: { type: u8, unit: "%" }
      voltage: { type: u16, step: 0.001, unit: V }
      packet_id: u8
  encrypted:
    fields:
      ciphertext: { type: bytes, length: 11 }
  atc_encrypted:
    fields:
      ciphertext: { type: bytes, length: 8 }
  pvvx_decrypted:
    fields:
      temperature: { type: i16, step: 0.01, unit: °C }
      humidity: { type: u16, step: 0.01, unit: "%" }
      battery: { type: u8, unit: "%" }
      reed_switch: bool
      _triggers: u7
  atc_decrypted:
    fields:
      temperature: { type: u8, step: 0.5, offset: -40, unit: °C }
      humidity: { type: u8, step: 0.5, unit: "%" }
      battery: { type: u7, unit: "%" }
      _trigger: u1
