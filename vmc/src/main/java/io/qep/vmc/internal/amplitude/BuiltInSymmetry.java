package io.qep.vmc.internal.amplitude;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.analysis.SpaceGroup;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * The symmetries that a user's ansatz has at any parameters. Its response to a nudge that breaks
 * one would be zero, with no sign of a fault, so they are found by trial on configurations of ±1.
 *
 * @param even whether it has the global flip
 */
record BuiltInSymmetry(boolean even, SpaceGroup group) {
  /** The difference that counts as none, over the spread of log ψ. Floats stay well under it. */
  private static final double TOLERANCE = 1e-4;

  static BuiltInSymmetry none(int spins) {
    return new BuiltInSymmetry(false, SpaceGroup.trivial(spins));
  }

  /** Tries a wavefunction with parameters in general position on configurations of its sector. */
  static BuiltInSymmetry of(AmplitudeWavefunction wavefunction, double[][] rows) {
    Sector sector = wavefunction.ansatz().space().sector();
    int spins = sector.spins();
    double[] log = wavefunction.logPsi(rows);
    BiPredicate<int[], Integer> ignores =
        (permutation, sign) -> {
          double[][] images =
              Arrays.stream(rows)
                  .map(row -> Arrays.stream(permutation).mapToDouble(i -> sign * row[i]).toArray())
                  .toArray(double[][]::new);
          return !Arrays.deepEquals(images, rows)
              && Arrays.stream(images).allMatch(sector::contains)
              && isSameState(log, wavefunction.logPsi(images), rows.length);
        };
    return new BuiltInSymmetry(
        ignores.test(IntStream.range(0, spins).toArray(), -1),
        SpaceGroup.find(spins, permutation -> ignores.test(permutation, 1), spins, 8 * spins));
  }

  /** Up to one phase, which a state with momentum takes on. */
  private static boolean isSameState(double[] log, double[] image, int samples) {
    double spread = 0;
    double miss = 0;
    for (int k = 0; k < log.length; k++) {
      boolean phase = k >= samples;
      double offset = log[k] - log[phase ? samples : 0];
      double change = image[k] - log[k];
      spread += Math.abs(phase ? Math.IEEEremainder(offset, Math.PI) : offset);
      miss +=
          Math.abs(
              phase
                  ? Math.IEEEremainder(change - image[samples] + log[samples], 2 * Math.PI)
                  : change);
    }
    return miss <= TOLERANCE * spread + 1e-10;
  }

  boolean isTrivial() {
    return !even && group.order() == 1;
  }

  /** Whether a Hamiltonian has all of them, under a gauge. */
  boolean isKeptBy(PauliSum hamiltonian, SignGauge gauge) {
    return (!even || Invariance.isEven(hamiltonian))
        && group.generators().stream()
            .map(SpaceGroup.Generator::ofSpins)
            .allMatch(new Invariance(hamiltonian, gauge.spins())::under);
  }
}
