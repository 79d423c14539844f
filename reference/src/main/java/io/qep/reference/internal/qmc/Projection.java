package io.qep.reference.internal.qmc;

import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * Lengthens open paths until their middle half is in the ground state. The diagonal energy of the
 * eighths just outside that half must equal its own, and no spin may remember itself over an
 * eighth. The first shows what the ends have left, and the second a level that lies too near to
 * decay.
 */
final class Projection {
  /** The first length, and the last, in units of one over the energy scale. */
  static final double FIRST = 16;

  private static final double LAST = 4096;

  /** From this length on, a memory that a doubling hardly lowers is taken to be for good. */
  private static final double STUBBORN = 256;

  /** The cuts of a path past which it is not lengthened. */
  private static final double MOST_CUTS = 5e5;

  /** The same for Σ |coefficient| over a given temperature, past which a path is refused. */
  static final double MOST_EVENTS = 1e8;

  /**
   * The connected correlation over an eighth that passes: its mean over the spins, and its largest.
   */
  private static final double MEAN_MEMORY = 0.04;

  private static final double LARGEST_MEMORY = 0.08;
  private static final double DEVIATIONS = 2.5;

  /** The sweeps of a first look, at which most lengths fail. */
  private static final int GLANCE = 16;

  /** How far each test is from passing, which it does up to 1. */
  private record Verdict(double profile, double memory) {
    boolean passes() {
      return profile <= 1 && memory <= 1;
    }
  }

  private final Ensemble ensemble;
  private final boolean even;
  private final PathMeans diagonal;

  /**
   * For some open paths.
   *
   * @param even whether H and all that acts on it keep the flip of all spins, so that only pairs of
   *     spins need forget
   */
  Projection(Ensemble ensemble, boolean even) {
    this.ensemble = ensemble;
    this.even = even;
    PauliSum hamiltonian = ensemble.action().hamiltonian();
    diagonal =
        new PathMeans(
            ensemble.action(),
            List.of(
                PauliSum.of(
                    hamiltonian.sites(),
                    hamiltonian.terms().stream()
                        .filter(term -> term.string().isDiagonal() && term.string().size() > 0)
                        .toList())));
  }

  /** With tests of so many sweeps. It returns the doubts that are left. */
  List<Warning> lengthen(ToIntFunction<Ensemble> testSweeps, Consumer<String> progress) {
    IsingAction action = ensemble.action();
    double before = Double.POSITIVE_INFINITY;
    while (true) {
      progress.accept("qmc: paths of length %s".formatted((float) ensemble.length()));
      int sweeps = testSweeps.applyAsInt(ensemble);
      ensemble.burnIn(GLANCE);
      Verdict verdict = judge(GLANCE, 2 * DEVIATIONS);
      verdict = verdict.passes() ? judge(sweeps, DEVIATIONS) : verdict;
      if (verdict.passes()) {
        return List.of();
      }
      double length = ensemble.length() * action.scale();
      if (length >= LAST
          || 2 * ensemble.length() * action.meanRate() * action.spins() > MOST_CUTS
          || (length >= STUBBORN && verdict.memory > Math.max(1, 0.8 * before))) {
        ensemble.burnIn(sweeps);
        return List.of(
            Warning.of(
                "nearly degenerate",
                "paths of length %.3g do not tell the lowest levels apart, so the state is a mixture of those within about %.1e. Outputs and gradients that tell them apart may be wrong. Add a field that splits them, or set Qmc.temperature",
                ensemble.length(),
                4 / ensemble.length()));
      }
      before = verdict.memory;
      ensemble.lengthen();
    }
  }

  private Verdict judge(int sweeps, double deviations) {
    int spins = ensemble.action().spins();
    Measurement found = ensemble.run(1 + 2 * spins, this::probe, sweeps);
    Measurement memories =
        found.map(
            means -> {
              double[] connected = new double[spins + 1];
              for (int i = 0; i < spins; i++) {
                connected[i] = means[1 + spins + i] - means[1 + i] * means[1 + i];
                connected[spins] += connected[i] / spins;
              }
              return connected;
            });
    double memory = memories.estimate(spins).mean() / MEAN_MEMORY;
    for (Estimate own : memories.slice(0, spins).estimates()) {
      memory = Math.max(memory, (own.mean() - 3 * own.error()) / LARGEST_MEMORY);
    }
    Estimate profile = found.estimate(0);
    double rounding = 1e-12 * ensemble.action().scale() * spins;
    return new Verdict(
        Math.abs(profile.mean()) / (deviations * profile.error() + rounding), memory);
  }

  /**
   * The outer energy less the inner, each spin's mean, and its product with itself an eighth on.
   */
  private Ensemble.Probe probe() {
    PathMeans.Reader reader = diagonal.reader();
    int spins = ensemble.action().spins();
    double[] energies = new double[3];
    return (path, random, values) -> {
      double eighth = path.length() / 8;
      reader.grid(path, eighth, 2 * eighth, random).write(energies, 0);
      reader.grid(path, 6 * eighth, 7 * eighth, random).write(energies, 1);
      reader.grid(path, 2 * eighth, 6 * eighth, random).write(energies, 2);
      values[0] = (energies[0] + energies[1]) / 2 - energies[2];
      for (int i = 0; i < spins; i++) {
        values[1 + i] = 0;
        values[1 + spins + i] = 0;
        for (int k = 2, last = 0; k <= 6; k++) {
          int own = path.at(i, k * eighth) * (even ? path.at((i + 1) % spins, k * eighth) : 1);
          values[1 + i] += own / 5.0;
          values[1 + spins + i] += own * last / 4.0;
          last = own;
        }
      }
    };
  }
}
