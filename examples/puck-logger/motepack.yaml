messages:
  room:
    # A batch waits in RAM until it is full, so a smaller one loses less when the battery is taken out.
    batch: 32
    every: 600
    fields:
      temperature: { range: [-40, 85], step: 0.25, unit: °C }
      light: { range: [0, 1], step: 0.01 }
      battery: { range: [0, 100], unit: "%" }
