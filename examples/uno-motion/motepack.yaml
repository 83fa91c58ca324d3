messages:
  motion:
    batch: 32
    every: 0.001
    fields:
      count: { type: u8, role: counter }
      clock: { type: u32, unit: us, role: uptime, once: true }
      x: u10
      y: u10
      z: u10
