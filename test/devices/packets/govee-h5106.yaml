- credit: github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "01010ed13298", values: { temperature: 24.8, humidity: 59.1, pm25: 0 } }
    - { hex: "010181867cd8", values: { temperature: -2.5, humidity: 59.1, pm25: 0 } }
