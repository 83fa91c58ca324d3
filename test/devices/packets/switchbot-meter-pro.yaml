- credit: github.com/sblibs/pySwitchbot, tests/test_adv_parser.py
  packets:
    - { hex: "b0e9fe52dd84066408972c0005", message: meter, values: { temperature: 23.8, humidity: 44 } }
    - { hex: "b0e9fe543215b7e4079ba4003702d500", message: meter_co2, values: { temperature: 27.7, humidity: 36, co2: 725 } }
    - { hex: "b0e9fe543215b7e4079ba400379c4000", values: { temperature: 27.7 }, absent: [co2] }
    - { hex: "340064", values: { battery: 100 } }
    - { hex: "350064", values: { battery: 100 } }
    # An Outdoor Meter.
    - { hex: "7700e4", error: no message }
