title: Mi Smart Scale (XMTZC01HM, XMTZC04HM)
maker: Xiaomi
link: bluetooth
service: 0x181d
shared: size
advertisedName: ^MI[ _]SCALE
note: It also advertises while the weight is settling. Use the readings in which stable is true.
sources:
  - github.com/custom-components/ble_monitor, miscale.py
---
messages:
  scale:
    fields:
      _inPounds: bool
      _flags: u4
      stable: bool
      _spare: u1
      stepped_off: bool
      # Set to catties, it counts hundredths of one, which are the same 5 g.
      weight: { type: u16, step: 0.005, unit: kg, if: "!_inPounds" }
      weight_lb: { type: u16, step: 0.01, unit: lb, if: _inPounds }
      _clock: { type: bytes, length: 7 }
