# The largest payload, in bytes, that leaves room for the name "Puck.js 1a2b", by which flash finds the board.
radio: 10
messages:
  room:
    id: auto
    fields:
      node: { type: u4, role: node }
      count: { type: u8, role: counter }
      temperature: { range: [-40, 85], step: 0.1, unit: °C }
