# The ground energy is -17.472327, by diagonalization in SciPy.
model:
  spins: 8
  terms:
    - X0 X1 + Y0 Y1 + Z0 Z1 + X0 X7 + Y0 Y7 + Z0 Z7
    - X1 X2 + Y1 Y2 + Z1 Z2 + X2 X3 + Y2 Y3 + Z2 Z3
    - X3 X4 + Y3 Y4 + Z3 Z4 + X4 X5 + Y4 Y5 + Z4 Z5
    - X5 X6 + Y5 Y6 + Z5 Z6 + X6 X7 + Y6 Y7 + Z6 Z7
    - 0.05 Z0 + 1.8 Z1 - 1.42 Z2 + 1.79 Z3 - 0.75 Z4 - 0.31 Z5
    - 1.31 Z6 - 0.36 Z7
  outputs:
    - Z0 + Z1 + Z2 + Z3 + Z4 + Z5 + Z6 + Z7
