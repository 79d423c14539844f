# The ground energy is -3.493959, by diagonalization in SciPy.
model:
  spins: 12
  terms:
    - 0.5 X0 X2 + 0.5 Y0 Y2 + 0.5 X2 X4 + 0.5 Y2 Y4 + 0.5 X4 X6 + 0.5 Y4 Y6
    - 0.5 X6 X8 + 0.5 Y6 Y8 + 0.5 X8 X10 + 0.5 Y8 Y10
  outputs:
    - Z0 Z2
