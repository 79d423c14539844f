model: {kind: kitaev, lattice: {size: [6, 6], periodic: true}}
