# The ground energy is -12.366945, by diagonalization in SciPy.
model:
  kind: j1-j2
  lattice: {kind: ring, size: 8}
  J1: 1
  J2: 0.6
  outputs:
    - Z0 Z1
    - X0 X1
    - X0
