title: Tilt and Tilt Pro brewing hydrometers
maker: Baron Brew Equipment
link: bluetooth
company: 0x004c
shared: constants
sources:
  - github.com/Bluetooth-Devices/tilt-ble, parser.py
  - github.com/theengs/decoder, TILT_json.h
---
endian: big
messages:
  tilt:
    fields:
      _iBeacon: { type: u16, const: 0x0215 }
      _uuid1: { type: u24, const: 0xa495bb }
      colour: { type: u4, values: { 1: red, 2: green, 3: black, 4: purple, 5: orange, 6: blue, 7: yellow, 8: pink } }
      _spare: u4
      _uuid2: { type: u48, const: 0xc5b14b44b512 }
      _uuid3: { type: u48, const: 0x1370f02d74de }
      _major: i16
      _minor: u16
      _power: u8
      # A Pro gives one more digit of each.
      _scale: { value: "_minor >= 5000 ? 10 : 1" }
      liquid:
        if: "_major / _scale <= 212"
        flat: true
        fields:
          temperature: { value: "_major / _scale", step: 0.1, unit: °F }
          gravity: { value: "_minor / _scale / 1000", step: 0.0001 }
