# The experiment as qep ran it, with every default.
seed: 1
model:
  kind: rydberg
  positions: FOLDER/atoms.csv
  C6: 5420503.0
  rabi: 12.6
  detuning: FOLDER/start.txt
  terms: []
  outputs: [each(n)]
data: {snapshots: FOLDER/shots.txt, scaling: none, target_range: none, up: 1, reversed: false}
solver: {kind: exact, level: 0, magnetization: auto}
gradient: {method: symmetric, beta: 0.1}
training:
  epochs: 0
  batch: 10
  optimizer: adam
  beta1: 0.9
  beta2: 0.999
  epsilon: 1.0E-8
  rate: 0.02
  schedule: {kind: constant}
  warmup: 0.0
  checkpoint_seconds: 60.0
  freeze: []
fit:
  freeze: [C6, rabi]
  max_iterations: 2
