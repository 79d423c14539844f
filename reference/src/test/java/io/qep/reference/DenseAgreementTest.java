package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.ComplexMatrix;
import io.qep.models.testing.RandomOperators;
import io.qep.numerics.Dense;
import io.qep.reference.internal.WarningKinds;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;

/** Random operators against LAPACK on their Kronecker products. */
class DenseAgreementTest {
  /** A Hamiltonian, a cost and an observable on the same spins. */
  @Provide
  Arbitrary<List<PauliSum>> triples() {
    return Arbitraries.integers()
        .between(1, 5)
        .flatMap(spins -> RandomOperators.sums(spins, 24).list().ofSize(3));
  }

  @Property(seed = "11", tries = 400)
  void groundStateMatchesAndIsFlaggedExactlyWhenDegenerate(
      @ForAll("triples") List<PauliSum> triple) {
    PauliSum hamiltonian = triple.get(0);
    var spectrum = Spectrum.of(hamiltonian);
    State<PauliSum> cold = Exact.spins().settle(hamiltonian);
    State<PauliSum> warm =
        Exact.spins().settle(hamiltonian, Exact.spins().settle(triple.get(1)), 1);
    for (State<PauliSum> state : List.of(cold, warm)) {
      assertThat(state.energy().mean()).isCloseTo(spectrum.values[0], within(1e-11));
      Measurement measured = state.measure(triple);
      assertThat(measured.means()[0]).isCloseTo(spectrum.values[0], within(1e-11));
      if (spectrum.gap() < 1e-9) {
        assertThat(measured.warnings())
            .extracting(Warning::kind)
            .containsExactly(WarningKinds.DEGENERATE);
      } else if (spectrum.gap() > 1e-3) {
        assertThat(measured.warnings()).isEmpty();
        assertThat(measured.means()[2]).isCloseTo(spectrum.row(triple.get(2))[0], within(1e-8));
      }
    }
  }

  @Property(seed = "12")
  void responseIsTheSumOverExcitedStates(@ForAll("triples") List<PauliSum> triple) {
    var spectrum = Spectrum.of(triple.get(0));
    Assume.that(spectrum.gap() > 0.01);
    double[] cost = spectrum.row(triple.get(1));
    double[] observable = spectrum.row(triple.get(2));
    double expected =
        IntStream.range(2, cost.length)
            .mapToDouble(
                n -> 2 * observable[n] * cost[n] / (spectrum.values[0] - spectrum.values[n]))
            .sum();
    Measurement response =
        Exact.spins().settle(triple.get(0)).response(triple.get(1), triple.subList(2, 3));
    assertThat(response.means()[0]).isCloseTo(expected, within(1e-7));
    assertThat(response.warnings()).isEmpty();
  }

  @Property(seed = "13")
  void nudgeOfAnySizeFindsTheNewGroundState(
      @ForAll("triples") List<PauliSum> triple,
      @ForAll @DoubleRange(min = -1, max = 1) double beta) {
    var after = Spectrum.of(triple.get(0).plus(triple.get(1).times(beta)));
    Nudged<PauliSum> nudged =
        Exact.spins()
            .settle(triple.get(0))
            .nudge(triple.get(1), new double[] {beta}, List.of())
            .get(0);
    assertThat(nudged.state().energy().mean()).isCloseTo(after.values[0], within(1e-11));
    if (after.gap() < 1e-9) {
      assertThat(nudged.shifts().warnings()).isNotEmpty();
    }
  }

  /** The spectrum of the real embedding, in which every level appears twice. */
  private record Spectrum(double[] values, double[] vectors) {
    static Spectrum of(PauliSum operator) {
      double[] matrix = ComplexMatrix.of(operator).embedded();
      return new Spectrum(Dense.diagonalize(2 << operator.sites(), matrix), matrix);
    }

    double gap() {
      return values[2] - values[0];
    }

    /** The elements of an operator between the lowest eigenvector and each of them. */
    double[] row(PauliSum operator) {
      int n = values.length;
      double[] image = new double[n];
      double[] row = new double[n];
      Dense.multiply(
          Dense.Product.PLAIN, n, 1, n, ComplexMatrix.of(operator).embedded(), vectors, 0, image);
      Dense.multiply(Dense.Product.PLAIN, n, 1, n, vectors, image, 0, row);
      return row;
    }
  }
}
