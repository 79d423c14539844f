# The ground energy is -10.001025, by diagonalization in SciPy.
model:
  spins: 3
  terms:
    - 0.01 X0 + 0.01 X1 + 0.01 X2 - 0.001 Z0 - 0.001 Z1 - 0.001 Z2
    - 5 Z0 Z1 + 5 Z1 Z2
  outputs:
    - Z0
    - Z1
