- credit: Ruuvi's test vectors, in github.com/ruuvi/ruuvi-sensor-protocols, dataformat_05.md
  packets:
    - hex: "0512FC5394C37C0004FFFC040CAC364200CDCBB8334C884F"
      message: format5
      values: { temperature: 24.3, pressure: 1000.44, humidity: 53.49, acceleration_x: 0.004, acceleration_y: -0.004, acceleration_z: 1.036, tx_power: 4, voltage: 2.977, movements: 66, sequence: 205 }
    - hex: "058001000000008001800180010000000000CBB8334C884F"
      values: { temperature: -163.835, pressure: 500, humidity: 0, acceleration_x: -32.767, tx_power: -40, voltage: 1.6 }
    - hex: "058000FFFFFFFF800080008000FFFFFFFFFFFFFFFFFFFFFF"
      values: { temperature: null, pressure: null, humidity: null, acceleration_x: null, acceleration_y: null, acceleration_z: null, tx_power: null, voltage: null, movements: null, sequence: null }
- credit: Ruuvi's test vectors, in github.com/ruuvi/ruuvi-sensor-protocols, dataformat_03.md
  packets:
    - hex: "03291A1ECE1EFC18F94202CA0B53"
      message: format3
      values: { temperature: 26.3, pressure: 1027.66, humidity: 20.5, acceleration_x: -1, acceleration_y: -1.726, acceleration_z: 0.714, voltage: 2.899 }
    - { hex: "0300FF6300008001800180010000", values: { temperature: -127.99, pressure: 500, humidity: 0 } }
- credit: Ruuvi's test vectors, in github.com/ruuvi/docs, data-format-6.md, with FF for the reserved byte
  packets:
    - hex: "06170C5668C79E007000C90501D9FFCD004C884F"
      values: { temperature: 29.5, pressure: 1011.02, humidity: 55.3, pm25: 11.2, co2: 201, voc_index: 10, nox_index: 2, illuminance: 13026.67, sequence: 205, calibrating: false }
    - hex: "068000FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF"
      values: { temperature: null, pm25: null, co2: null, voc_index: null, nox_index: null, illuminance: null }
- credit: github.com/ruuvi/docs, data-format-e1.md, with ff for its reserved bytes
  packets:
    - { hex: "E1170C5668C79E0065007004BD11CA00C90A0213E0ACffffffDECDEE01ffffffffffCBB8334C884F", message: format_e1, values: { temperature: 29.5, pressure: 1011.02, humidity: 55.3, pm1: 10.1, pm25: 11.2, pm4: 121.3, pm10: 455.4, co2: 201, voc_index: 20, nox_index: 4, illuminance: 13027, sequence: 14601710, calibrating: true } }
    - { hex: "E17FFF9C40FFFE27102710271027109C40FAFADC28F0ffffffFFFFFE3FffffffffffCBB8334C884F", values: { temperature: 163.835, pressure: 1155.34, pm10: 1000, co2: 40000, voc_index: 500, nox_index: 500, illuminance: 144284 } }
    - { hex: "E18000FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFffffffFFFFFFFEffffffffffFFFFFFFFFFFF", values: { temperature: null, humidity: null, pm1: null, co2: null, voc_index: null, illuminance: null, sequence: null } }
