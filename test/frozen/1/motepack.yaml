motepack: 1
radio: 48
messages:
  station:
    id: 1
    port: 1
    doc: Every kind of field
    fields:
      node: { type: u4, role: node }
      count: { type: u8, role: counter }
      temperature: { range: [-40, 85], step: 0.01, unit: °C, optional: true }
      tilt: { type: i8, sign: magnitude, step: "1/4", offset: 1, missing: 128 }
      on: bool
      mode: { values: [idle, run] }
      _spare: u2
      level: { type: f32, endian: cdab }
      meter: { type: bcd, digits: 4 }
      _n: u8
      points: { count: _n, max: 2, fields: { x: i12, y: i12 } }
      key: { type: bytes, length: 2 }
      name: { type: string, length: u8, max: 8 }
  trace:
    id: 2
    endian: big
    radio: 8
    batch: true
    every: 60
    fields:
      count: { type: u4, role: counter }
      depth: { range: [0, 10], step: 0.01 }
