# The ground energy is -6.000000, by diagonalization in SciPy.
model:
  kind: heisenberg
  lattice: {kind: graph, size: 4, edges: [[0, 2], [1, 3]]}
  outputs:
    - Z0 Z2
