title: IBS-TH1, IBS-TH2, IBS-P01B, IBS-P02B, ITH-11-B, ITH-13-B and ITH-21-B thermometers
maker: Inkbird
link: bluetooth
valuesInId: true
shared: name
advertisedName: ^([st]ps|IBS-P02B|ITH-(11|13|21)-B)$
note: It is known only by its name. Where that is not heard, give its address this device in --senders.
sources:
  - github.com/Bluetooth-Devices/inkbird-ble, parser.py
  - github.com/theengs/decoder, IBS_THBP01B_json.h
---
# The forms differ only in size. A model that measures no humidity sends zeros or ones.
messages:
  ibs:
    fields:
      temperature: { type: i16, step: 0.01, unit: °C }
      _humidity: u16
      humidity: { value: "_humidity / 100", if: "_humidity > 0 && _humidity <= 10000", step: 0.01, unit: "%" }
      external_probe: bool
      _spare: u23
      _battery: u8
      battery: { value: _battery, if: "_battery <= 100", unit: "%" }
      _model: u8
  ith:
    fields:
      _mac: u48
      temperature: { type: i16, step: 0.1, unit: °C }
      _humidity: u16
      humidity: { value: "_humidity / 10", if: "_humidity > 0 && _humidity <= 1000", step: 0.1, unit: "%" }
      _battery: u8
      battery: { value: _battery, if: "_battery <= 100", unit: "%" }
      _spare: { type: bytes, length: 7 }
