package io.qep.reference;

import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.reference.internal.qmc.PathState;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * Path-integral Monte Carlo in continuous imaginary time, for Ising and Rydberg models: products of
 * Z of any range, and X on single spins. Immutable. It has no ansatz and no step in time, so its
 * only errors are statistical. Observables and nudges must be of the same terms.
 */
public final class Qmc implements Solver<PauliSum> {
  private final double temperature;
  private final OptionalInt samples;
  private final Effort effort;
  private final Consumer<String> progress;

  private Qmc(double temperature, OptionalInt samples, Effort effort, Consumer<String> progress) {
    this.temperature = temperature;
    this.samples = samples;
    this.effort = effort;
    this.progress = progress;
  }

  /** For the ground state. */
  public static Qmc spins() {
    return new Qmc(0, OptionalInt.empty(), Effort.PRECISE, line -> {});
  }

  /**
   * For the Gibbs state exp(−H/T)/Z. As in {@link Exact#thermal}, its energy is the free energy.
   */
  public Qmc temperature(double value) {
    return new Qmc(Require.positive("temperature", value), samples, effort, progress);
  }

  /**
   * The length of a measurement. A sweep counts for as many samples as a spin's line has pieces, so
   * the time hardly depends on the temperature.
   */
  public Qmc samples(int count) {
    return new Qmc(
        temperature, OptionalInt.of(Require.atLeast("samples", count, 1)), effort, progress);
  }

  /** As they were given, or as they suit the use. */
  public int samples() {
    return samples.orElse(
        effort == Effort.PRECISE ? 1 << 20 : effort == Effort.TRAINING ? 1 << 12 : 1 << 14);
  }

  @Override
  public Qmc at(Effort use) {
    return new Qmc(temperature, samples, use, progress);
  }

  @Override
  public Qmc reporting(Consumer<String> lines) {
    return new Qmc(temperature, samples, effort, lines);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    settle(hamiltonian, 1);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return new PathState(
        hamiltonian,
        new PathState.Settings(
            temperature, samples(), effort == Effort.PRECISE ? progress : line -> {}),
        seed);
  }
}
