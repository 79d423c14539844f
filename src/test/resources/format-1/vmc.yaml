model: {kind: ising-network, hidden: [2]}
data:
  examples:
  - {x: [0, 0], y: [1, -1]}
  - {x: [0, 1], y: [-1, 1]}
  - {x: [1, 0], y: [-1, 1]}
  - {x: [1, 1], y: [1, -1]}
