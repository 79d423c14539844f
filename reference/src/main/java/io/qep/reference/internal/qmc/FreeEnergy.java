package io.qep.reference.internal.qmc;

import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * βF = −N log 2 + ∫ ⟨H⟩ dβ′, from an infinite temperature down. The integral is over log(1 + β′ ×
 * the energy scale), by the rules of Clenshaw and Curtis, whose points double until two agree.
 */
final class FreeEnergy {
  private static final int FEWEST_POINTS = 8;
  private static final int MOST_POINTS = 64;

  private final IsingAction action;
  private final double beta;
  private final int sweeps;
  private final long seed;
  private final double span;

  /** ⟨H⟩ less its constant, by its place among the most points. */
  private final Map<Integer, Measurement> energies = new HashMap<>();

  private FreeEnergy(IsingAction action, double beta, int sweeps, long seed) {
    this.action = action;
    this.beta = beta;
    this.sweeps = sweeps;
    this.seed = seed;
    span = Math.log1p(beta * action.scale());
  }

  /** From ⟨H⟩ at the end, and so many sweeps at each other point. */
  static Measurement of(
      IsingAction action, double beta, Measurement energy, int sweeps, long seed) {
    var integral = new FreeEnergy(action, beta, sweeps, seed);
    integral.energies.put(0, Measurement.exact(0));
    integral.energies.put(MOST_POINTS, energy.plus(Measurement.exact(-action.constant())));
    Measurement rest = Measurement.exact(action.constant() - action.spins() * Math.log(2) / beta);
    for (int points = FEWEST_POINTS; ; points *= 2) {
      Measurement fine = integral.mean(points);
      Estimate change = fine.plus(integral.mean(points / 2).times(-1)).estimate(0);
      double noise = Math.max(change.error(), fine.estimate(0).error());
      if (Math.abs(change.mean()) <= 3 * noise + 1e-9 * action.scale() * action.spins()) {
        return fine.plus(rest);
      }
      if (points == MOST_POINTS) {
        return fine.plus(rest)
            .withWarnings(
                List.of(
                    Warning.of(
                        "not converged",
                        "the energy jumps on the way down to this temperature, so the free energy may be off by %.1e. Outputs and gradients hold",
                        Math.abs(change.mean()))));
      }
    }
  }

  /** The integral over β, by the rule of so many intervals. */
  private Measurement mean(int points) {
    Measurement sum = Measurement.exact(0);
    for (int k = 0; k <= points; k++) {
      double angle = Math.PI * k / points;
      double weight = 1;
      for (int j = 1; j <= points / 2; j++) {
        weight -= (2 * j == points ? 1 : 2) * Math.cos(2 * j * angle) / (4.0 * j * j - 1);
      }
      weight *= (k % points == 0 ? 0.5 : 1) / points;
      double u = span * (1 - Math.cos(angle)) / 2;
      Measurement energy =
          energies.computeIfAbsent(
              k * MOST_POINTS / points, place -> at(Math.expm1(u) / action.scale(), place));
      sum = sum.plus(energy.times(weight * span * Math.exp(u) / (action.scale() * beta)));
    }
    return sum;
  }

  private Measurement at(double inverseTemperature, int place) {
    Ensemble ensemble =
        Ensemble.cooled(action, inverseTemperature, true, Seeds.derive(seed, place));
    ensemble.burnIn(sweeps / 2);
    return ensemble.measure(EnergyProbe.VALUES, EnergyProbe.of(action), sweeps).slice(0, 1);
  }
}
