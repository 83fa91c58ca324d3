title: Indoor/Outdoor Meter
maker: SwitchBot
link: bluetooth
company: 0x0969
service: 0xfd3d
shared: service
advertisedName: ^WoIOSensorTH
note: Only its scan response says which SwitchBot product it is, and gives the battery. Its other values are read from then on. For a passive sniffer's capture, give its address this device in --senders.
sources:
  - github.com/sblibs/pySwitchbot, adv_parser.py and adv_parsers/meter.py
---
messages:
  # The service's data. The other messages are the company's.
  battery:
    fields:
      _type: { type: u5, const: 0x17 }
      _pairing: u1
      _typeHigh: { type: u2, const: 1 }
      _groups: u8
      battery: { type: u7, unit: "%" }
      _reserved: u1
  meter:
    fields:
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
      _spare: u8
