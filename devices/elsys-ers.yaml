title: Elsys ERS, EMS and ELT sensors
maker: Elsys
link: lorawan
sources:
  - github.com/TheThingsNetwork/lorawan-devices, vendor/elsys/elsys.js
  - github.com/akenza-io/device-type-library, types/elsys, for the tags from 0x1d
note: A settings packet, or a value that carries a time offset, is an unknown tag, and the reading ends there.
---
endian: big
messages:
  reading:
    fields:
      sensors:
        flat: true
        tag: u8
        items:
          0x01: { temperature: { type: i16, step: 0.1, unit: °C } }
          0x02: { humidity: { type: u8, unit: "%" } }
          0x03:
            acceleration_x: { type: i8, step: 1/63, unit: g }
            acceleration_y: { type: i8, step: 1/63, unit: g }
            acceleration_z: { type: i8, step: 1/63, unit: g }
          0x04: { illuminance: { type: u16, unit: lx } }
          0x05: { motions: u8 }
          0x06: { co2: { type: u16, unit: ppm } }
          0x07: { voltage: { type: u16, step: 0.001, unit: V } }
          0x08: { analog1: { type: u16, step: 0.001, unit: V } }
          0x09:
            latitude: { type: i24, endian: little, step: 0.0001, unit: ° }
            longitude: { type: i24, endian: little, step: 0.0001, unit: ° }
          0x0a: { pulses1: u16 }
          0x0b: { total_pulses1: u32 }
          0x0c: { probe1_temperature: { type: i16, step: 0.1, unit: °C } }
          0x0d: { digital1: u8 }
          0x0e: { distance: { type: u16, unit: mm } }
          0x0f: { shakes: u8 }
          0x10:
            infrared_internal_temperature: { type: i16, step: 0.1, unit: °C }
            infrared_temperature: { type: i16, step: 0.1, unit: °C }
          0x11: { occupancy: u8 }
          0x12: { water_leak: u8 }
          0x13:
            grid_base: { type: u8, unit: °C }
            grid_above_base: { type: u8, step: 0.1, unit: K, count: 64 }
          0x14: { pressure: { type: u32, step: 0.001, unit: hPa } }
          0x15: { sound_peak: u8, sound_average: u8 }
          0x16: { pulses2: u16 }
          0x17: { total_pulses2: u32 }
          0x18: { analog2: { type: u16, step: 0.001, unit: V } }
          0x19: { probe2_temperature: { type: i16, step: 0.1, unit: °C } }
          0x1a: { digital2: u8 }
          0x1b: { analog_fine: { type: i32, unit: µV } }
          0x1c: { tvoc: { type: u16, unit: ppb } }
          0x1d: { air_quality: u8 }
          0x21: { display_view: u8 }
          0x22: { setpoint: { type: i16, step: 0.1, unit: °C } }
          0x23: { fan_speed: u8 }
          0x24: { probe_humidity: { type: u8, unit: "%" } }
          0x3d: { debug: { type: bytes, length: 4 } }
