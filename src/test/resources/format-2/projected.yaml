model: {kind: j1-j2, lattice: {kind: ring, size: 10}, J2: 0.3}
solver: {ansatz: projected, max_steps: 40}
