messages:
  lamp:
    doc: From the laptop to the board
    id: 1
    fields:
      brightness: { range: [0, 100], unit: "%" }
  status:
    doc: The board's answer
    id: 2
    fields:
      duty: u8
