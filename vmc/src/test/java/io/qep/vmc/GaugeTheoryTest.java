package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.reference.Exact;
import io.qep.vmc.internal.analysis.Loops;
import io.qep.vmc.state.VariationalState;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class GaugeTheoryTest {
  private static List<int[]> sets(PauliSum code, Function<PauliString, int[]> sites) {
    return code.terms().stream()
        .map(term -> sites.apply(term.string()))
        .filter(set -> set.length == 4)
        .toList();
  }

  @Property(tries = 12, seed = "3")
  void theLoopsOfAToricCodeAreItsRowsAndColumnsOfUpToSixSpins(
      @ForAll @IntRange(min = 3, max = 8) int rows,
      @ForAll @IntRange(min = 3, max = 8) int columns) {
    PauliSum code = Systems.toricCode(rows, columns, 0, 0);
    List<int[]> loops =
        Loops.of(
            code.sites(),
            sets(code, PauliString::flippedSites),
            sets(code, PauliString::readSites));
    assertThat(loops.stream().map(loop -> loop.length))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.generate(() -> rows).limit(columns),
                    Stream.generate(() -> columns).limit(rows))
                .filter(length -> length <= 6)
                .toList());
  }

  /** Without the weights of its guide, the samples would show several times the defects. */
  @Test
  void aToricCodeInTwoFieldsHasItsEnergyMeansAndSamples() {
    PauliSum hamiltonian = Systems.toricCode(3, 3, 0.25, 0.15);
    State<PauliSum> exact = Exact.spins().settle(hamiltonian);
    RbmSolver solver = Vmc.rbm(VmcSettings.defaults().stepSamples(1024).budget(0)).hiddenUnits(37);
    State<PauliSum> state = solver.settle(hamiltonian, 5);
    assertThat(state.ansatz().orElseThrow()).contains("33 of their products");
    assertThat(state.energy().mean())
        .isCloseTo(exact.energy().mean(), within(4 * state.energy().error() + 2e-4 * 18));

    PauliString plaquette =
        hamiltonian.terms().stream()
            .map(PauliSum.Term::string)
            .filter(string -> string.readSites().length == 4)
            .findFirst()
            .orElseThrow();
    List<PauliSum> outputs =
        Stream.of(plaquette.toString(), "mean(X)", "mean(Z)")
            .map(text -> PauliSum.parse(18, text))
            .toList();
    double[] known = exact.measure(outputs).means();
    Measurement found = state.measure(outputs);
    for (int k = 0; k < known.length; k++) {
      assertThat(found.means()[k])
          .isCloseTo(known[k], within(4 * found.estimate(k).error() + 5e-3));
    }
    double sampled =
        Arrays.stream(VariationalState.of(state).sample(8192))
            .mapToDouble(
                row ->
                    Arrays.stream(plaquette.readSites())
                        .mapToDouble(i -> row[i])
                        .reduce(1, (a, b) -> a * b))
            .average()
            .orElseThrow();
    assertThat(sampled)
        .isCloseTo(known[0], within(6 * Math.sqrt((1 - known[0] * known[0]) / 8192)));
  }
}
