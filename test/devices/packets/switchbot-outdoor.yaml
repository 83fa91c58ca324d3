- credit: github.com/sblibs/pySwitchbot, tests/test_adv_parser.py
  packets:
    - { hex: "aabbccddeeffe00f06983500", message: meter, values: { temperature: 24.6, humidity: 53 } }
    - { hex: "7700e4", message: battery, values: { battery: 100 } }
    # A Meter Pro.
    - { hex: "340064", error: no message }
- credit: github.com/theengs/decoder, tests/BLE/test_ble.cpp
  packets:
    - { hex: "aabbccddeeffe30f090f2a00", values: { temperature: -15.9, humidity: 42 } }
    - { hex: "770041", values: { battery: 65 } }
