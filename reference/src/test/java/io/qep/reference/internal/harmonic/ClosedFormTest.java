package io.qep.reference.internal.harmonic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.qep.models.BadInputException;
import io.qep.models.ParticleOperator;
import io.qep.models.solver.State;
import io.qep.models.testing.Oscillators;
import io.qep.reference.Exact;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ClosedFormTest {
  private static final ParticleOperator FIVE = Oscillators.hamiltonian(Oscillators.five());

  private static List<ParticleOperator> parse(int particles, String... texts) {
    return Arrays.stream(texts).map(text -> ParticleOperator.parse(particles, text)).toList();
  }

  private static State<ParticleOperator> settle(int particles, String hamiltonian) {
    return Exact.oscillators().settle(ParticleOperator.parse(particles, hamiltonian));
  }

  private static void assertRefused(Executable action, String... parts) {
    String message = assertThrows(BadInputException.class, action).getMessage();
    Arrays.stream(parts).forEach(part -> assertTrue(message.contains(part), message));
  }

  @Test
  void fiveMassesHaveTheirKnownEnergyAndPositions() {
    var state = (HarmonicState) Exact.oscillators().settle(FIVE);
    assertEquals(5.0612310122, state.energy().mean(), 1e-9);
    assertArrayEquals(
        new double[] {0.0593464725, 0.0495059028}, Arrays.copyOfRange(state.mean(), 3, 5), 1e-9);
    assertEquals(5.0612310122, state.measure(List.of(FIVE)).means()[0], 1e-9);
  }

  @Test
  void displacedOscillatorHasTheTextbookMoments() {
    // m = 2 and ω = 3, so that σ² = 1/2mω and ⟨p²⟩ = mω/2.
    var state = (HarmonicState) settle(1, "p0^2/4 + 9 (r0 - 1)^2");
    double s = 1.0 / 12;
    assertArrayEquals(new double[] {s}, state.covariance(), 1e-14);
    assertArrayEquals(
        new double[] {1 + 3 * s, 1 + 6 * s + 3 * s * s, 105 * Math.pow(s, 4), 3},
        state.measure(parse(1, "r0^3", "r0^4", "(r0 - 1)^8", "p0^2")).means(),
        1e-12);
  }

  @Test
  void responseIsTheLimitOfASymmetricNudge() {
    State<ParticleOperator> state = Exact.oscillators().settle(FIVE);
    var cost = ParticleOperator.parse(5, "r0 r3 - 0.7 r4 + r2^2 + 0.4 p1^2");
    var observables = parse(5, "r1", "r0 r4", "r2^2 r3 r0", "p1^2 + 2 p3^2", "1");
    var nudged = state.nudge(cost, new double[] {1e-5, -1e-5}, observables);
    assertArrayEquals(
        nudged.get(0).shifts().plus(nudged.get(1).shifts().times(-1)).times(0.5e5).means(),
        state.response(cost, observables).means(),
        1e-7);
  }

  @Test
  void responseToAQuarticCostIsReciprocal() {
    State<ParticleOperator> state = Exact.oscillators().settle(FIVE);
    var pair = parse(5, "(r3 r4 - 0.3)^2", "(r0 - r1)^2");
    assertEquals(
        state.response(pair.get(1), pair.subList(0, 1)).means()[0],
        state.response(pair.get(0), pair.subList(1, 2)).means()[0],
        1e-13);
  }

  @Test
  void nudgeThatUnbindsIsRefusedWithTheLargestThatWorks() {
    // The springs in series hold r1 with a stiffness of 2/3.
    var state = settle(2, "p0^2 + p1^2 + r0^2 + (r0 - r1)^2/2");
    var cost = ParticleOperator.parse(2, "r1^2/2");
    assertRefused(() -> state.nudge(cost, new double[] {-0.9}, List.of()), "unbinds", "is 0.6666.");
    assertEquals(1, state.nudge(cost, new double[] {-0.6666}, List.of()).size());
  }

  @Test
  void whatHasNoClosedFormIsRefusedWithTheSolverThatFits() {
    assertRefused(() -> settle(1, "p0^2 + r0^4"), "degree 4", "Vmc");
    var quartic = ParticleOperator.parse(1, "r0^4");
    var state = settle(1, "p0^2 + r0^2");
    assertRefused(() -> state.nudge(quartic, new double[] {0.1}, List.of()), "degree 4", "Vmc");
    assertRefused(() -> state.response(quartic, List.of(quartic)), "Vmc");
  }

  @Test
  void whatHasNoGroundStateIsRefusedByName() {
    assertRefused(() -> settle(3, "p0^2 + p1^2 + p2^2 + r0^2 + 0.3 (r1 - r2)^2"), "of r1, r2");
    assertRefused(() -> settle(2, "p0^2 + r0^2 + r1^2"), "mass for r1");
  }
}
