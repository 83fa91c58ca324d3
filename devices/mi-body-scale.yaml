title: Mi Body Composition Scale (XMTZC02HM, XMTZC05HM)
maker: Xiaomi
link: bluetooth
service: 0x181b
shared: size
advertisedName: ^MIB[CF]S
note: It also advertises while the weight is settling. Use the readings in which stable is true.
sources:
  - github.com/custom-components/ble_monitor, miscale.py
  - github.com/theengs/decoder, XMTZC05HMLB_json.h
---
messages:
  scale:
    fields:
      _inPounds: bool
      _flags: u8
      _hasImpedance: bool
      _moreFlags: u3
      stable: bool
      _inCatties: bool
      stepped_off: bool
      _clock: { type: bytes, length: 7 }
      _impedance: u16
      impedance: { value: _impedance, if: _hasImpedance, unit: Ω }
      # Set to catties, it counts hundredths of one, which are the same 5 g.
      weight: { type: u16, step: 0.005, unit: kg, if: "!_inPounds" }
      weight_lb: { type: u16, step: 0.01, unit: lb, if: _inPounds }
