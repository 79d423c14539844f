# The ground energy is -9.174982, by diagonalization in SciPy.
model:
  spins: 12
  terms:
    - -X0 X1 - X1 X2 - X2 X3 - X3 X4 - X4 X5 - X5 X6
    - -X6 X7 - X7 X8 - X8 X9 - X9 X10 - X10 X11 + 0.8 X0 X2
    - 0.8 X1 X3 + 0.8 X2 X4 + 0.8 X3 X5 + 0.8 X4 X6 + 0.8 X5 X7 + 0.8 X6 X8
    - 0.8 X7 X9 + 0.8 X8 X10 + 0.8 X9 X11 - 0.2 Z0 - 0.2 Z1 - 0.2 Z2
    - -0.2 Z3 - 0.2 Z4 - 0.2 Z5 - 0.2 Z6 - 0.2 Z7 - 0.2 Z8
    - -0.2 Z9 - 0.2 Z10 - 0.2 Z11
  outputs:
    - X0 X2
