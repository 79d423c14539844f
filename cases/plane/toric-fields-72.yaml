model: {kind: toric-code, lattice: {kind: square, size: [6, 6], periodic: true}, hx: 0.2, hz: 0.2}
