# The ground energy is -3.572876, by diagonalization in SciPy.
model:
  spins: 18
  terms:
    - 0.25 Z15 Z12 + 0.25 Z17 Z8 + 0.25 Z3 Z13 + 0.25 Z14 Z10 + 0.25 Z6 Z1 + 0.25 Z2 Z11
    - 0.25 Z16 Z0 + 0.25 Z9 Z4 + 0.25 Z7 Z5 + 0.25 X15 X8 + 0.25 X17 X13 + 0.25 X3 X12
    - 0.25 X14 X1 + 0.25 X6 X11 + 0.25 X2 X10 + 0.25 X16 X4 + 0.25 X9 X5 + 0.25 X7 X0
    - 0.25 Y15 Y10 + 0.25 Y17 Y1 + 0.25 Y3 Y11 + 0.25 Y14 Y0 + 0.25 Y6 Y4 + 0.25 Y2 Y5
    - 0.25 Y16 Y12 + 0.25 Y9 Y8 + 0.25 Y7 Y13
