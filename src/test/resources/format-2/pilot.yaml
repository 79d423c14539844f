model: {kind: j1-j2, lattice: {kind: ring, size: 8}, J2: 0.3}
solver: {ansatz: pilot}
