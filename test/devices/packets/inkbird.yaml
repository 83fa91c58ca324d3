- credit: github.com/Bluetooth-Devices/inkbird-ble, tests/test_parser.py
  packets:
    - { hex: "fc07c71200c83d5606", message: ibs, values: { temperature: 20.44, humidity: 48.07, battery: 86 } }
    - { hex: "4808000000c66e0d06", values: { temperature: 21.2, battery: 13 }, absent: [humidity] }
    - { hex: "abf91b1e0048e33708", values: { temperature: -16.21, humidity: 77.07, battery: 55 } }
    - { hex: "492407110098d80013026401900400000000", message: ith, values: { temperature: 21.6, humidity: 53.1, battery: 100 } }
    - { hex: "49240812005efeff48036400640800000000", values: { temperature: -0.2, humidity: 84 } }
- credit: github.com/theengs/decoder, tests/BLE/test_ble.cpp
  packets:
    - { hex: "f009fe1301ca893008", values: { temperature: 25.44, humidity: 51.18, external_probe: true, battery: 48 } }
    - { hex: "840affff00a6066008", values: { temperature: 26.92, battery: 96 }, absent: [humidity] }
