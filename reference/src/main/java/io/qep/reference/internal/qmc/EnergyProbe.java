package io.qep.reference.internal.qmc;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * ⟨H⟩ and its variance, from the whole path, since H commutes with the projection. Each spin gives
 * the energy of its line in the field of the others, which has little noise. What that leaves out
 * of the couplings, or counts too often, is read off the path.
 */
final class EnergyProbe implements Ensemble.Probe {
  /** ⟨H⟩ less its constant, and three for the variance. */
  static final int VALUES = 4;

  /**
   * The share of a strong coupling that each of its spins gives. With none, the error is three
   * times as large.
   */
  private static final double SHARE = 0.5;

  private final IsingAction action;
  private final LineMeans line;
  private final PathMeans.Reader reader;
  private final double[] read = new double[2];

  private EnergyProbe(IsingAction action, PathMeans means) {
    this.action = action;
    line = new LineMeans(action);
    reader = means.reader();
  }

  static Supplier<Ensemble.Probe> of(IsingAction action) {
    List<PauliSum.Term> rest = new ArrayList<>();
    for (IsingAction.Coupling coupling : action.couplings()) {
      rest.add(new PauliSum.Term(coupling.strength(), PauliString.of(Pauli.Z, coupling.sites())));
    }
    for (int spin = 0; spin < action.spins(); spin++) {
      for (IsingAction.Coupling coupling : action.strong(spin)) {
        rest.add(
            new PauliSum.Term(
                -SHARE * coupling.strength(), PauliString.of(Pauli.Z, coupling.sites())));
      }
    }
    var means =
        new PathMeans(
            action,
            List.of(
                PauliSum.of(action.spins(), rest), action.hamiltonian().plus(-action.constant())));
    return () -> new EnergyProbe(action, means);
  }

  /** The variance is −dE/dβ: that of the counted energy, less the kinks over β². */
  @Override
  public void read(Path path, UniformRandomProvider random, double[] values) {
    double length = path.length();
    reader.grid(path, 0, length, random).counted(path, 0, length, action).write(read, 0);
    double counted = read[1];
    // A second grid, so that the noise of one is not squared.
    reader.grid(path, 0, length, random).counted(path, 0, length, action).write(read, 0);
    double energy = read[0];
    double kinks = 0;
    for (int spin = 0; spin < action.spins(); spin++) {
      line.sum(path, spin, 0, length, random);
      energy +=
          action.longitudinal(spin) * line.longitudinal()
              - action.rate(spin) * line.transverse()
              + SHARE * line.coupled();
      kinks += path.kinks(spin).size();
    }
    values[0] = energy;
    values[1] = counted;
    values[2] = read[1];
    values[3] = counted * read[1] - kinks / (length * length);
  }

  static Measurement energy(IsingAction action, Measurement values) {
    return values.slice(0, 1).plus(Measurement.exact(action.constant()));
  }

  static Estimate variance(Measurement values) {
    return values.slice(1, VALUES).map(v -> new double[] {v[2] - v[0] * v[1]}).estimate(0);
  }
}
