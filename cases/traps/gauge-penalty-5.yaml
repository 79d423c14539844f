# The ground energy is -1.118034, by diagonalization in SciPy.
model:
  spins: 5
  terms:
    - -0.5 X1 Z2 X3 - 0.5 Y1 Z2 Y3 - 0.5 X2 + 20 - 10 X0 Z1 X2 - 10 X2 Z3 X4
  outputs:
    - X2
