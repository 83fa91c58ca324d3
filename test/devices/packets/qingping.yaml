- credit: github.com/custom-components/ble_monitor, test_qingping_parser.py
  packets:
    - { hex: "08096f1c40342d580104be000d0207027226020157", values: { temperature: 19, humidity: 52.5, pressure: 984.2, battery: 87 } }
    - { hex: "080ea3808fe64854010422014c011204710072001302ed03", values: { temperature: 29, humidity: 33.2, co2: 1005, pm25: 113, pm10: 114 } }
    - { hex: "0812005e60342d580201640f011c09048b090000", values: { illuminance: 2443, battery: 100 } }
    - { hex: "4812005e60342d580804008b09000f0122", values: { illuminance: 2443, motion: false } }
    - { hex: "4812005e60342d581101010f0130", values: { light: true } }
- credit: github.com/theengs/decoder, tests/BLE/test_ble.cpp
  packets:
    - { hex: "4804751060342d580401000f01cb", values: { door: open } }
    - { hex: "4804751060342d580401010f01d5", values: { door: closed }, absent: [door_2] }
    - { hex: "0804ffeeddccbbaa0201600f012b0f0100", values: { door: open } }
    - { hex: "0804751060342d580201600f01420f0101", values: { door: closed } }
    - { hex: "080caffd50342d5801040d019e020201aa", values: { temperature: 26.9, humidity: 67, battery: 42 } }
