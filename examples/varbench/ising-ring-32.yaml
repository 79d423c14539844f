# The critical Ising ring. The exact energy is -40.760032.
#   ./qep ground examples/varbench/ising-ring-32.yaml
model: {kind: ising, lattice: {kind: ring, size: 32}, h: 1}
solver:
  ansatz: rbm
  patience: 16
  samples: 1048576
