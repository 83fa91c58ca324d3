- credit: github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "0101033dee023e00", values: { temperature: 21.2, humidity: 46.2, co2: 574 } }
    - { hex: "0101031abc025801", values: {}, absent: [temperature, humidity, co2] }
