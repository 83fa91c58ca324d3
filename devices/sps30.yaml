title: SPS30 particle sensor, on its UART
maker: Sensirion
link: serial
baud: 115200
first: 7e0000020103f97e
poll: 7e000300fc7e
every: 2
note: >-
  Leave its SEL pin open. A reply is an answer with no measurement: its state is 0 if all is well, and 67 if the sensor
  was started already or is not started.
sources:
  - github.com/Sensirion/embedded-uart-sps, sps30.c and sensirion_shdlc.c
  - github.com/avaldebe/PyPMS, docs/sensors/Sensirion.md
---
serial: hdlc
endian: big
messages:
  particles:
    fields:
      _address: { type: u8, const: 0 }
      _command: { type: u8, const: 3 }
      _state: u8
      _size: { type: u8, const: 40 }
      pm1: { type: f32, unit: µg/m³ }
      pm25: { type: f32, unit: µg/m³ }
      pm4: { type: f32, unit: µg/m³ }
      pm10: { type: f32, unit: µg/m³ }
      count_05: { type: f32, unit: /cm³ }
      count_1: { type: f32, unit: /cm³ }
      count_25: { type: f32, unit: /cm³ }
      count_4: { type: f32, unit: /cm³ }
      count_10: { type: f32, unit: /cm³ }
      typical_size: { type: f32, unit: µm }
      fault: { value: "_state != 0", type: bool }
      _sum: { type: u8, check: negsum, init: 1 }
  reply:
    fields:
      _address: { type: u8, const: 0 }
      command: u8
      state: u8
      _size: { type: u8, const: 0 }
      _sum: { type: u8, check: negsum, init: 1 }
