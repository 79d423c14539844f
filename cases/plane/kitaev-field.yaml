model:
  kind: spins
  spins: 24
  terms:
  - {weight: Kx, op: X0 X3 + X2 X5 + X4 X7 + X6 X1 + X8 X11 + X10 X13 + X12 X15 + X14 X9 + X16 X19 + X18 X21 + X20 X23 + X22 X17}
  - {weight: Ky, op: Y0 Y9 + Y2 Y11 + Y4 Y13 + Y6 Y15 + Y8 Y17 + Y10 Y19 + Y12 Y21 + Y14 Y23 + Y16 Y1 + Y18 Y3 + Y20 Y5 + Y22 Y7}
  - {weight: Kz, op: Z0 Z1 + Z2 Z3 + Z4 Z5 + Z6 Z7 + Z8 Z9 + Z10 Z11 + Z12 Z13 + Z14 Z15 + Z16 Z17 + Z18 Z19 + Z20 Z21 + Z22 Z23}
  - {weight: hx, op: X0 + X1 + X2 + X3 + X4 + X5 + X6 + X7 + X8 + X9 + X10 + X11 + X12 + X13 + X14 + X15 + X16 + X17 + X18 + X19 + X20 + X21 + X22 +
      X23}
  - {weight: hy, op: Y0 + Y1 + Y2 + Y3 + Y4 + Y5 + Y6 + Y7 + Y8 + Y9 + Y10 + Y11 + Y12 + Y13 + Y14 + Y15 + Y16 + Y17 + Y18 + Y19 + Y20 + Y21 + Y22 +
      Y23}
  - {weight: hz, op: Z0 + Z1 + Z2 + Z3 + Z4 + Z5 + Z6 + Z7 + Z8 + Z9 + Z10 + Z11 + Z12 + Z13 + Z14 + Z15 + Z16 + Z17 + Z18 + Z19 + Z20 + Z21 + Z22 +
      Z23}
  weights: {Kx: -1, Ky: -1, Kz: -1, hx: -0.1, hy: -0.1, hz: -0.1}
  outputs: [Z0 Z1]
cost: observable
gradient: {method: response}
data: {examples: [{x: [], y: [1]}]}
