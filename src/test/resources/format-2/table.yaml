model: {hidden: [2]}
solver: exact
data: {train: rows.csv, target: kind}
training: {epochs: 2, validation: 0.25}
