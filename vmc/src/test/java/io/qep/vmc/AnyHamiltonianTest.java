package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * VMC on its defaults against the exact solver. An answer is right if its energy is within 10⁻³,
 * and, unless both solvers say that the level is degenerate, two outputs within 0.02 and their
 * gradient g within 0.1 |g| + 0.03.
 */
class AnyHamiltonianTest {
  /** A warning of a degeneracy that is there is no false alarm. */
  private record Verdict(String name, boolean right, boolean warned) {}

  private static Verdict judge(long seed) {
    var draws = new RandomHamiltonians(seed);
    RandomHamiltonians.Kind kind = RandomHamiltonians.Kind.values()[Math.floorMod(seed, 8)];
    PauliSum hamiltonian = draws.draw(kind);
    int spins = hamiltonian.sites();
    List<PauliSum.Term> terms =
        hamiltonian.terms().stream().filter(term -> term.string().size() > 0).toList();
    List<PauliSum> outputs =
        List.of(
            PauliSum.of(spins, 1, terms.get(terms.size() / 2).string()),
            PauliSum.of(spins, 1, draws.string(0, spins)));
    List<PauliSum> derivatives =
        terms.stream()
            .skip(Math.max(0, terms.size() - 4))
            .map(term -> PauliSum.of(spins, 1, term.string()))
            .toList();
    State<PauliSum> exact = Exact.spins().settle(hamiltonian);
    State<PauliSum> found = Vmc.rbm().settle(hamiltonian, seed);
    double excess = Math.abs(found.energy().mean() / exact.energy().mean() - 1);
    String name =
        seed + " " + kind + ": " + found.ansatz().orElseThrow() + ", energy off by " + excess;
    if (!exact.warnings().isEmpty()
        && found.warnings().stream()
            .anyMatch(warning -> warning.kind().equals("degenerate ground state"))) {
      return new Verdict(name + " " + found.warnings(), excess < 1e-3, found.warnings().size() > 1);
    }
    Measurement values = found.measure(outputs);
    Measurement response = found.response(outputs.get(0), derivatives);
    double outputError =
        Arrays.stream(values.plus(exact.measure(outputs).times(-1)).means())
            .map(Math::abs)
            .max()
            .orElseThrow();
    Measurement slopes = exact.response(outputs.get(0), derivatives);
    double gradientError =
        Vectors.norm(response.plus(slopes.times(-1)).means())
            / (0.1 * Vectors.norm(slopes.means()) + 0.03);
    List<String> kinds =
        response.withWarnings(values.warnings()).withWarnings(found.warnings()).warnings().stream()
            .map(Warning::kind)
            .toList();
    return new Verdict(
        name
            + ", outputs by "
            + outputError
            + ", gradient "
            + response.estimates()
            + " for "
            + slopes.estimates()
            + " "
            + kinds,
        excess < 1e-3 && outputError < 0.02 && gradientError < 1,
        !kinds.isEmpty());
  }

  /** Under one right answer in 100 warns, so three of these would do so once in 500 trials. */
  @Test
  void aStateIsRightOrSaysThatItIsNotAndFewWarn() {
    List<Verdict> all = Parallel.map(24, k -> judge(70_000 + k));
    assertThat(all).allMatch(verdict -> verdict.right() || verdict.warned());
    assertThat(all).filteredOn(Verdict::warned).hasSizeLessThanOrEqualTo(2);
  }

  /** One response of this draw has an error of 13%, which only just escapes the warning. */
  @Test
  void aResponseAtTheEdgeOfItsNoiseIsRightOrSaysThatItIsNot() {
    assertThat(judge(5878)).matches(verdict -> verdict.right() || verdict.warned());
  }

  /** The nudges that a response begins with cross into another sector of these. */
  @ParameterizedTest
  @ValueSource(longs = {20_275, 24_787, 24_995})
  void aResponseBesideACrossingOfLevelsIsRight(long seed) {
    assertThat(judge(seed)).matches(verdict -> verdict.right() && !verdict.warned());
  }

  @Test
  @Tag("long")
  void ofAThousandNoneIsWrongInSilenceAndFewWarnInVain() {
    List<Verdict> all =
        Parallel.map(
            Integer.getInteger("count", 1000), k -> judge(k + Integer.getInteger("from", 30_000)));
    long right = all.stream().filter(Verdict::right).count();
    List<Verdict> silent = all.stream().filter(v -> !v.right() && !v.warned()).toList();
    long inVain = all.stream().filter(v -> v.right() && v.warned()).count();
    all.stream().filter(v -> !v.right() || v.warned()).forEach(System.out::println);
    System.out.println(
        right
            + " right, "
            + silent.size()
            + " wrong in silence, "
            + inVain
            + " right with a warning");
    assertThat(silent).isEmpty();
    assertThat(right).isGreaterThanOrEqualTo(950);
    assertThat(inVain).isLessThanOrEqualTo(right / 20);
  }

  @Test
  void conservedStringsTrapNoSweep() {
    assertThat(judge(22_970)).matches(Verdict::right);
  }
}
