title: Meter Pro and Meter Pro CO₂
maker: SwitchBot
link: bluetooth
company: 0x0969
service: 0xfd3d
shared: service
note: Only its scan response says which SwitchBot product it is, and gives the battery. Its other values are read from then on. For a passive sniffer's capture, give its address this device in --senders.
sources:
  - github.com/sblibs/pySwitchbot, adv_parser.py and adv_parsers/meter.py
---
messages:
  # The service's data. The other messages are the company's.
  battery:
    fields:
      _hasCo2: u1
      _type: { type: u4, const: 0x0a }
      _pairing: u1
      _typeHigh: { type: u2, const: 0 }
      _groups: u8
      battery: { type: u7, unit: "%" }
      _reserved: u1
  meter:
    fields: &meter
      _mac: u48
      _state: u16
      _tenths: u4
      _alerts: u4
      _degrees: u7
      _above: bool
      _humidity: u7
      # Only the display changes: the packet is always in Celsius.
      _showsFahrenheit: bool
      # It sends zeros until it has measured.
      air:
        if: "_degrees || _tenths || _humidity"
        flat: true
        fields:
          temperature: { value: "(_degrees + _tenths / 10) * (_above ? 1 : -1)", step: 0.1, unit: °C }
          humidity: { value: _humidity, unit: "%" }
      _spare: u16
  meter_co2:
    fields:
      meter: { flat: true, fields: *meter }
      _co2: { type: u16, endian: big }
      co2: { value: _co2, if: "_co2 > 0 && _co2 <= 9999", unit: ppm }
      _last: u8
