- credit: github.com/Bluetooth-Devices/inkbird-ble, tests/test_parser.py
  packets:
    - { hex: "000030e2837db5020401fa000401fa00", values: { temperature_1: 26, temperature_2: 25, temperature_3: 26, temperature_4: 25 } }
    - { hex: "00002c1100006dd314011101", values: { temperature_1: 27.6, temperature_2: 27.3 } }
    - { hex: "0000561100007f73f800ffff", values: { temperature_1: 24.8 }, absent: [temperature_2] }
