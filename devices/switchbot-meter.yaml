title: Meter and Meter Plus thermometers
maker: SwitchBot
link: bluetooth
service: 0xfd3d
otherIds: [0x0d00]
shared: constants
note: The readings are in the scan response, which a passive sniffer may not see.
sources:
  - github.com/OpenWonderLabs/SwitchBotAPI-BLE, devicetypes/meter.md
---
messages:
  meter:
    id: 0x54
    fields: &fields
      _groups: u8
      _battery: u7
      _reserved: u1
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
          battery: { value: _battery, unit: "%" }
          temperature: { value: "(_degrees + _tenths / 10) * (_above ? 1 : -1)", step: 0.1, unit: °C }
          humidity: { value: _humidity, unit: "%" }
  meter_plus:
    id: 0x69
    fields: *fields
