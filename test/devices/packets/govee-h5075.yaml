- credit: github.com/custom-components/ble_monitor, test_govee_parser.py
  packets:
    - { hex: "0003215d6400", message: h5075, values: { temperature: 20.5, humidity: 14.9, battery: 100 } }
    - { hex: "0081c2896400", values: { temperature: -11.5, humidity: 33.7, battery: 100 } }
    - { hex: "00ba0af90f63020101", message: h5051, values: { temperature: 27.46, humidity: 40.89, battery: 99 } }
- credit: github.com/theengs/decoder, tests/BLE/test_ble.cpp
  packets:
    - { hex: "00a0facc176402", message: h5074, values: { temperature: -13.76, humidity: 60.92, battery: 100 } }
- credit: Packets with impossible values, and one of another model, in github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "00bc00043e27", values: { battery: 62 }, absent: [temperature, humidity] }
    - { hex: "004a00283b00", values: { battery: 59 }, absent: [temperature, humidity] }
    - { hex: "0108f30ad232393756340105", error: no message }
- credit: github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "000341c264004c000215494e54454c4c495f524f434b535f48575075f2ff0c", values: { temperature: 21.3, humidity: 44.2, battery: 100 } }
