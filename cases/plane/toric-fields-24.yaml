model: {kind: toric-code, lattice: {kind: square, size: [3, 4], periodic: true}, hx: 0.2, hz: 0.2}
