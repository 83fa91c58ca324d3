messages:
  analog:
    fields:
      count: { type: u8, role: counter }
      light: { range: [0, 1023] }
      supply: { range: [0, 5], step: 0.01, unit: V }
