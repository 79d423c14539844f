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
  train: FOLDER/rows.csv
  target: [kind]
  features: [mass, site]
  ignore: []
  categorical: []
  cleaning: auto
  decimal: auto
  task: classification
  scaling: standard
  target_range: [-0.6, 0.6]
solver: {kind: exact, level: 0, magnetization: auto}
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
  validation: 0.25
  patience: 2
  class_weights: none
  weight_decay: 0.0
  freeze: []
