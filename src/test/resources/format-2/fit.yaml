model: {kind: rydberg, positions: atoms.csv, C6: 5420503, rabi: 12.6, detuning: start.txt, outputs: [each(n)]}
solver: exact
data: {snapshots: shots.txt, up: 1}
fit: {freeze: [C6, rabi]}
