# A wavefunction from a jar, on an Ising ring. The exact energy is -15.322595.
#   mvn install -DskipTests && mvn package --file examples/outside
#   ./qep ground examples/outside/ring.yaml
model: {kind: ising, lattice: {kind: ring, size: 12}, h: 1}
solver:
  ansatz: {class: example.Perceptron, jar: target/outside.jar, options: {width: 12}}
  tolerance: 1e-3
