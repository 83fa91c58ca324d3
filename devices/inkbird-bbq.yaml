title: IBT-2X, IBT-4XS and IBT-6XS cooking thermometers
maker: Inkbird
link: bluetooth
company: 0x0000
otherIds: [0x0001]
shared: name
advertisedName: ^[ix]BBQ
sources:
  - github.com/Bluetooth-Devices/inkbird-ble, parser.py
  - github.com/theengs/decoder, IBT_4XS_json.h
---
# The models differ only in size. A probe that is not plugged in sends -1 or -10.
messages:
  two_probes:
    fields: &two
      _start: { type: u16, const: 0 }
      _mac: u48
      _probe1: i16
      temperature_1: { value: "_probe1 / 10", if: "_probe1 != -1 && _probe1 != -10", step: 0.1, unit: °C }
      _probe2: i16
      temperature_2: { value: "_probe2 / 10", if: "_probe2 != -1 && _probe2 != -10", step: 0.1, unit: °C }
  four_probes:
    fields: &four
      two: { flat: true, fields: *two }
      _probe3: i16
      temperature_3: { value: "_probe3 / 10", if: "_probe3 != -1 && _probe3 != -10", step: 0.1, unit: °C }
      _probe4: i16
      temperature_4: { value: "_probe4 / 10", if: "_probe4 != -1 && _probe4 != -10", step: 0.1, unit: °C }
  six_probes:
    fields:
      four: { flat: true, fields: *four }
      _probe5: i16
      temperature_5: { value: "_probe5 / 10", if: "_probe5 != -1 && _probe5 != -10", step: 0.1, unit: °C }
      _probe6: i16
      temperature_6: { value: "_probe6 / 10", if: "_probe6 != -1 && _probe6 != -10", step: 0.1, unit: °C }
