- credit: github.com/Bluetooth-Devices/govee-ble, tests/test_parser.py
  packets:
    - { hex: "010103465464", message: h5100, values: { temperature: 21.4, humidity: 61.2, battery: 100 } }
    - { hex: "010182f7fd64", values: { temperature: -19.4, humidity: 55.7, battery: 100 } }
    - { hex: "010103fc2662", values: { temperature: 26.1, humidity: 15.8, battery: 98 } }
    - { hex: "010103513e644c000215494e54454c4c495f524f434b535f48575075f2ff0c", values: { temperature: 21.7, humidity: 40.6, battery: 100 } }
    - { hex: "010103c730640000", message: h5108, values: { temperature: 24.7, battery: 100 } }
    - { hex: "010103c730e40000", values: { battery: 100 }, absent: [temperature] }
    - { hex: "01010346486400004c000215494e54454c4c495f524f434b535f48575075f2ff0c", values: { temperature: 21.4, battery: 100 } }
