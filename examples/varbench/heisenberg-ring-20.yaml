# The Heisenberg ring. The exact energy is -35.617546.
#   ./qep ground examples/varbench/heisenberg-ring-20.yaml
model: {kind: heisenberg, lattice: {kind: ring, size: 20}}
solver:
  ansatz: rbm
  patience: 12
  samples: 262144
