# The ground energy is -6.928203, by diagonalization in SciPy.
model:
  spins: 8
  terms:
    - Z0 Z1 + Z2 Z3 + Z4 Z5 + Z6 Z7 + X0 X3 + X2 X1
    - X4 X7 + X6 X5 + Y0 Y5 + Y2 Y7 + Y4 Y1 + Y6 Y3
  outputs:
    - Z0 Z1
