# The ground energy is -7.472136, by diagonalization in SciPy.
model:
  kind: heisenberg
  lattice: {kind: ring, size: 5}
  outputs:
    - Z0
    - Z0 Z1
