- credit: github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "010100002af7640003", message: primary, values: { temperature: 1, humidity: 99.9, battery: 100 } }
    - { hex: "010101002af7640003", message: remote, values: { temperature: 1, humidity: 99.9 } }
    - { hex: "0101010003e7e40001", values: { battery: 100 }, absent: [temperature, humidity] }
