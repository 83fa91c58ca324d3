- credit: The examples in github.com/TheThingsNetwork/lorawan-devices, vendor/elsys
  packets:
    - { hex: "0100E2 0229 040027 0506 060308", values: { temperature: 22.6, humidity: 41, illuminance: 39, motions: 6, co2: 776 } }
    - { hex: "0100E2 0229 040027 0506 150101", values: { sound_peak: 1, sound_average: 1 } }
    # The acceleration is published as 1, 39 and 5, of which 63 are one g. No air has this pressure.
    - hex: "0100E2 0229 03012705 1406010111"
      values: { acceleration_x: 0.0159, acceleration_y: 0.619, acceleration_z: 0.0794, pressure: 100729.105 }
      within: 0.0001
    - { hex: "03012705 0A1101 0B000A0011", values: { pulses1: 4353, total_pulses1: 655377 } }
- credit: Made from the layout, not published
  packets:
    - { hex: "01FFF3 4100E205", values: { temperature: -1.3 }, extra: "4100e205" }
- credit: github.com/akenza-io/device-type-library, types/elsys
  packets:
    - { hex: "010106021e070e3e2200fa", values: { temperature: 26.2, humidity: 30, voltage: 3.646, setpoint: 25 } }
    - { hex: "2200b4", values: { setpoint: 18 } }
