- credit: github.com/theengs/decoder, tests/BLE/test_ble.cpp
  packets:
    - { hex: "540054459938", message: meter, values: { temperature: 25.5, humidity: 56, battery: 84 } }
    - { hex: "6900ba031938", message: meter_plus, values: { temperature: -25.3, humidity: 56, battery: 58 } }
    - { hex: "6900ba379ab8", values: { temperature: 26.7, humidity: 56, battery: 58 } }
    # An Outdoor Meter, whose readings are elsewhere.
    - { hex: "770041", error: no message }
- credit: github.com/sblibs/pySwitchbot, tests/test_adv_parser.py
  packets:
    - { hex: "5400e4069835", values: { temperature: 24.6, humidity: 53, battery: 100 } }
    - { hex: "540000000000", values: {}, absent: [temperature, humidity, battery] }
