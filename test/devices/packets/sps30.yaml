- credit: github.com/avaldebe/PyPMS, tests/captured_data, with the flags and escapes taken out
  packets:
    - hex: "0003002840a78320411777bb414a5f8341548ddd41d2833e4213fc85422617224229a4d9422a29bc3f55b7e79e"
      within: 0.05
      values: { pm1: 5.2, pm25: 9.5, pm4: 12.6, pm10: 13.3, count_05: 26.31, count_1: 37, count_25: 41.52, count_4: 42.41, count_10: 42.54, typical_size: 0.8, fault: false }
- credit: github.com/avaldebe/PyPMS, the empty answer in its tests
  packets:
    - { hex: "00030000fc", message: reply, values: { command: 3, state: 0 } }
