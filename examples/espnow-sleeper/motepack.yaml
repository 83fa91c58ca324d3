# ESP_NOW_MAX_DATA_LEN.
radio: 250
messages:
  soil:
    id: auto
    fields:
      count: { type: u8, role: counter }
      moisture: { range: [0, 4095] }
