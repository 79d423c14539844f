# The ground energy is -32.996849, by diagonalization in SciPy.
model:
  spins: 12
  terms:
    - X0 X1 + Y0 Y1 + Z0 Z1 + X0 X11 + Y0 Y11 + Z0 Z11
    - X1 X2 + Y1 Y2 + Z1 Z2 + X2 X3 + Y2 Y3 + Z2 Z3
    - X3 X4 + Y3 Y4 + Z3 Z4 + X4 X5 + Y4 Y5 + Z4 Z5
    - X5 X6 + Y5 Y6 + Z5 Z6 + X6 X7 + Y6 Y7 + Z6 Z7
    - X7 X8 + Y7 Y8 + Z7 Z8 + X8 X9 + Y8 Y9 + Z8 Z9
    - X9 X10 + Y9 Y10 + Z9 Z10 + X10 X11 + Y10 Y11 + Z10 Z11
    - -1.5 Z0 Z2 - 1.5 Z0 Z10 - 1.5 Z1 Z3 - 1.5 Z1 Z11 - 1.5 Z2 Z4 - 1.5 Z3 Z5
    - -1.5 Z4 Z6 - 1.5 Z5 Z7 - 1.5 Z6 Z8 - 1.5 Z7 Z9 - 1.5 Z8 Z10 - 1.5 Z9 Z11
    - -2.15 Z0 - 2.15 Z1 - 2.15 Z2 - 2.15 Z3 - 2.15 Z4 - 2.15 Z5
    - -2.15 Z6 - 2.15 Z7 - 2.15 Z8 - 2.15 Z9 - 2.15 Z10 - 2.15 Z11
  outputs:
    - Z0 + Z1 + Z2 + Z3 + Z4 + Z5 + Z6 + Z7 + Z8 + Z9 + Z10 + Z11
