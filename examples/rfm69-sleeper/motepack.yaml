# The library's RF69_MAX_DATA_LEN.
radio: 61
messages:
  soil:
    id: auto
    fields:
      count: { type: u8, role: counter }
      moisture: { range: [0, 1023] }
      interval: { type: u16, unit: s }
  config:
    doc: From the laptop to a node
    id: auto
    fields:
      interval: { range: [1, 1800], unit: s }
