# yaml-language-server: $schema=experiment.schema.json
# An experiment for qep. Only `model` is required, and the values below are the defaults unless a comment says otherwise.

seed: 1                  # decides the starting weights, the order of the examples and all sampling

model:
  kind: ising-network    # layers of spins, built for the data. Or: spins, ising, heisenberg, oscillator-network, ...
  hidden: [6]            # the spins in each hidden layer (default [10])
  field: 1               # the transverse field

data:                    # exclusive or. For files: {train: train.csv, test: test.csv, target: label}
  examples:
    - {x: [0, 0], y: [1, -1]}
    - {x: [0, 1], y: [-1, 1]}
    - {x: [1, 0], y: [-1, 1]}
    - {x: [1, 1], y: [1, -1]}

cost: cross-entropy      # or mse, or observable

solver:
  kind: vmc              # or exact, for up to about 24 spins, or dmrg, or qmc

gradient:
  method: symmetric      # or positive, negative, response
  beta: 0.1              # the strength of the nudge

training:
  epochs: 100            # default: up to 600 steps, or until rows that are held back stop gaining
  batch: 10
  optimizer: adam        # or sgd
  rate: 0.05             # default 0.02
  schedule: constant     # or cosine, step, exponential
