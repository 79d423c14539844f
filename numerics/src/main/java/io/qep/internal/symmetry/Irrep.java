package io.qep.internal.symmetry;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An irreducible representation of a space group, as it is named at one wave vector of its star.
 *
 * @param number its place among those of the group
 * @param projector the real part of its conjugate character on each element, scaled to 1 on the
 *     identity
 * @param imaginary the imaginary part, which is 0 if it has been joined with its conjugate
 * @param waveVector in units of π, for each periodic axis
 */
public record Irrep(
    int number, double[] projector, double[] imaginary, List<Double> waveVector, String name) {
  /**
   * Whether every symmetry takes its states to multiples of themselves. Otherwise its levels are
   * degenerate.
   */
  public boolean isSingle() {
    return IntStream.range(0, projector.length)
        .allMatch(g -> Math.hypot(projector[g], imaginary[g]) > 1 - 1e-6);
  }

  /** Such as "wave vector [1, 0.5] π, B1". */
  @Override
  public String toString() {
    String wave =
        waveVector.stream()
            .map(
                k ->
                    BigDecimal.valueOf(Math.round(1e4 * k), 4).stripTrailingZeros().toPlainString())
            .collect(Collectors.joining(", ", "wave vector [", "] π, "));
    return (waveVector.isEmpty() ? "" : wave) + "representation " + name;
  }
}
