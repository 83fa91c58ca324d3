- credit: github.com/Bluetooth-Devices/xiaomi-ble, tests/test_parser.py
  packets:
    - { hex: "5020aa01a3bf2e3b342d580d1004b40095020a10013b", values: { temperature: 18, humidity: 66.1, battery: 59 } }
    - { hex: "50305b05034c94b438c1a40d10041001ea01", values: { temperature: 27.2, humidity: 49 } }
    - { hex: "5059db780df4f80238c1a40d1004eb00e701", values: { temperature: 23.5, humidity: 48.7 } }
    - { hex: "7120980012f34f6b8d7cc40d041002c400", values: { temperature: 19.6 } }
    - { hex: "71209800667a3e6a8d7cc40d071003000000", values: { illuminance: 0 } }
    - { hex: "71209800687a3e6a8d7cc40d0910025702", values: { conductivity: 599 } }
    - { hex: "71209800477a3e6a8d7cc40d08100140", values: { moisture: 64 } }
    - { hex: "5040d60301d6030a38c1a419100100", values: { door: open } }
    - { hex: "5040830a0183000a38c1a40f0003640000", values: { motion: true, illuminance: 100 } }
    - { hex: "5040f6070101f60738c1a40f0003640000", values: { motion: true, light: true }, absent: [illuminance] }
    - { hex: "4030dd032403000101", values: { motion: true } }
    - { hex: "58585b0550f4830238c1a495ef58763c26000097e2abb5", message: encrypted, values: {}, absent: [humidity] }
    # It only says that the sensor is there.
    - { hex: "30585b0502483cd438c1a408", error: no message }
