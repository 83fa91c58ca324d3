- credit: github.com/custom-components/ble_monitor, test_atc_parser.py
  packets:
    - { hex: "a4c1380283f400a22f5f0bf819", message: atc, values: { temperature: 16.2, humidity: 47, voltage: 3.064, battery: 95 } }
    - { hex: "f4830238c1a4a9066911b60b58f70d", message: pvvx, values: { temperature: 17.05, humidity: 44.57, voltage: 2.998, battery: 88 } }
    - { hex: "11d603fbfa7b6dfb1e26fd", message: encrypted, values: {}, absent: [temperature] }
    # That packet, decrypted.
    - { hex: "29094d103d04", message: pvvx_decrypted, values: { temperature: 23.45, humidity: 41.73, battery: 61 } }
- credit: A b-parasite, which shares the service, in github.com/custom-components/ble_monitor, test_bparasite_parser.py
  packets:
    - { hex: "100b0aa1542cbca1fffff0caf0ca0201", error: no message }
