# The experiment as qep ran it, with every default.
seed: 1
model:
  kind: ising-network
  hidden: [2]
  field: 1.0
  train_fields: false
  spins_per_output: 1
cost: {kind: cross-entropy, sharpness: 4.0}
data:
  examples:
  - x: [0.0, 0.0]
    y: [1.0, -1.0]
  - x: [0.0, 1.0]
    y: [-1.0, 1.0]
  - x: [1.0, 0.0]
    y: [-1.0, 1.0]
  - x: [1.0, 1.0]
    y: [1.0, -1.0]
  task: classification
  scaling: standard
  target_range: [-0.6, 0.6]
solver:
  kind: vmc
  level: 0
  magnetization: auto
  optimizer: gauss-newton
  backend: vector
  precision: double
  linear_solver: auto
  samples: {training: 256, prediction: 1024, precise: 16384}
  step_samples: {training: 128, prediction: 512, precise: 4096}
  chains: {training: 64, prediction: 64, precise: 64}
  max_steps: {training: 12, prediction: 30, precise: 300}
  patience: {training: 2, prediction: 3, precise: 8}
  iterations: {training: 10, prediction: 20, precise: 50}
  momentum: {training: 0.0, prediction: 0.0, precise: 0.0}
  tolerance: {training: 0.01, prediction: 0.003, precise: 1.0E-5}
  diagonal_shift: {training: auto, prediction: auto, precise: auto}
  residual: {training: auto, prediction: auto, precise: auto}
  time_step: {training: 30.0, prediction: 30.0, precise: 30.0}
  hidden_units: auto
  neighbourhood: auto
  complex: auto
  pairs: auto
  symmetry: auto
  sampler: auto
  tempering: auto
gradient: {method: symmetric, beta: 0.1}
training:
  epochs: 2
  batch: 10
  optimizer: adam
  beta1: 0.9
  beta2: 0.999
  epsilon: 1.0E-8
  rate: 0.02
  schedule: {kind: constant}
  warmup: 0.0
  checkpoint_seconds: 60.0
  weight_decay: 0.0
  freeze: []
