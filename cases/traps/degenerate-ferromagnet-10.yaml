# The ground energy is -10.000000, by diagonalization in SciPy.
model:
  kind: heisenberg
  lattice: {kind: ring, size: 10}
  J: -1
  outputs:
    - Z0
    - Z0 Z5
    - X0 X5
