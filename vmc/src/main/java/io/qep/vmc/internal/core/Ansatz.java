package io.qep.vmc.internal.core;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * A family of wavefunctions for one system, with real parameters θ.
 *
 * @param <O> the operators that it can measure
 * @param <C> a list of them, compiled for its local estimators
 */
public interface Ansatz<O extends Operator<O>, C> {
  /** Ends the shape of a snapshot that was taken during a search. */
  String CHECKPOINT = ", on its way";

  static Snapshot asCheckpoint(Snapshot snapshot) {
    return new Snapshot(snapshot.shape() + CHECKPOINT, snapshot.parameters());
  }

  static boolean isCheckpoint(Snapshot snapshot) {
    return snapshot.shape().endsWith(CHECKPOINT);
  }

  /**
   * Estimators for some operators: first the local values (A ψ)/ψ, and then, for operators of which
   * only the mean matters, whatever has that mean and the least noise.
   */
  C compile(List<O> local, List<O> averaged);

  /** The local value of one operator. */
  default C compile(O operator) {
    return compile(List.of(operator), List.of());
  }

  /** Its kind and sizes, for a {@link Snapshot}. */
  String shape();

  /** What restores one of its members. */
  default Snapshot snapshot(double[] parameters) {
    return new Snapshot(shape(), parameters.clone());
  }

  /** With all that a snapshot leaves to be found again. */
  default Snapshot stored(double[] parameters) {
    return snapshot(parameters);
  }

  /** The parameters of a snapshot, which must have this shape and so many of them. */
  default double[] restore(Snapshot snapshot, int size) {
    if (!snapshot.shape().replace(CHECKPOINT, "").equals(shape())) {
      throw new BadInputException(
          "the saved wavefunction is "
              + snapshot.shape()
              + ", and this experiment's is "
              + shape()
              + ". Set the solver's keys to match");
    }
    return Require.vector("the saved parameters", snapshot.parameters(), size).clone();
  }

  /** The member with these parameters, which are not copied. */
  Wavefunction<C> at(double[] parameters);

  /**
   * This family, or a wider one that can also hold the state of a nudged Hamiltonian: without a
   * symmetry that the nudge breaks, for one.
   */
  default Ansatz<O, C> widenedFor(O nudgedHamiltonian) {
    return this;
  }

  /**
   * The family for one nudged Hamiltonian, if a part of the wavefunction goes there by other means
   * than steps on samples. It has the parameters of this one, which has been widened.
   */
  default Optional<Ansatz<O, C>> movedTo(O nudgedHamiltonian) {
    return Optional.empty();
  }

  /** How a state finds its response to a cost. */
  sealed interface Probe<O extends Operator<O>> {}

  /** By a nudge that is so small that one side is enough. */
  record Vanishing<O extends Operator<O>>() implements Probe<O> {}

  /**
   * By a central difference along a cost that has the same response.
   *
   * @param farthest the distance |δψ| past which β was too large
   */
  record Central<O extends Operator<O>>(O cost, double beta, double farthest) implements Probe<O> {}

  /** By another solver's state, since the response lies outside this family. */
  record Elsewhere<O extends Operator<O>>(Solver<O> solver) implements Probe<O> {}

  /**
   * The way to the response of some observables.
   *
   * @param spread the standard deviation of an operator in the free state
   */
  default Probe<O> probe(O cost, List<O> observables, ToDoubleFunction<O> spread) {
    return new Vanishing<>();
  }

  /**
   * 1 − the fidelity of what two families hold apart from their parameters, to check samples by.
   */
  default OptionalDouble infidelity(Ansatz<O, ?> other) {
    return OptionalDouble.empty();
  }

  /** See {@link State#approximateResponses}. */
  default Optional<Measurement> approximateResponses(
      Wavefunction<C> state,
      Supplier<ChainGroups<C>> chains,
      O hamiltonian,
      List<O> sources,
      List<O> observables) {
    return Optional.empty();
  }

  /** A solver for a nudged Hamiltonian whose state cannot be reached from this family at all. */
  default Optional<Solver<O>> solverBeyond(O nudgedHamiltonian) {
    return Optional.empty();
  }

  /** The same wavefunction as a member of this family, which was widened from its own. */
  default Wavefunction<C> adopt(Wavefunction<C> narrower) {
    return at(narrower.parameters());
  }

  /** Refuses a finite nudge under which there is no ground state. */
  default void requireNudge(O hamiltonian, O cost, double beta) {}

  /** What an energy variance says against a state of this family. */
  default List<Warning> highVariance(
      String state, double variance, Problem<O, ?> problem, Tuning tuning) {
    return Diagnostics.highVariance(
        state, variance, problem.hamiltonian().sites(), problem.scale(), tuning, remedy());
  }

  /**
   * How much of H each observable holds, where a response is to leave that part out. Nothing moves
   * ⟨H⟩ in an eigenstate, so its slope is only the error of a state that has a pull left.
   */
  default double[] sharesOfHamiltonian(List<O> observables) {
    return new double[observables.size()];
  }

  /** What to do about a high variance. */
  default String remedy() {
    return "Enlarge the ansatz or raise VmcSettings.stepSamples";
  }

  /** Shots from a state of this family and its chains. */
  Detector detector(State<O> state, ChainGroups<C> chains, List<O> observables);

  /** The means in a state of a Hamiltonian, if this family has them without sampling. */
  default Optional<Measurement> averages(
      Wavefunction<C> state, O hamiltonian, List<O> observables) {
    return Optional.empty();
  }

  /**
   * What a nudged state takes off its own pull, so that at β = 0 it would not move, and all its
   * noise is proportional to β.
   */
  enum Anchor {
    /** The free state's local energy, which is the quietest where ψ has no nodes. */
    LOCAL_ENERGY,
    /** The free state's (H − E)ψ, which is finite at its nodes. */
    RESIDUAL,
    /**
     * The free state's force, for a family that stays far from an eigenstate. It is the noisiest.
     */
    FORCE
  }

  default Anchor anchor() {
    return Anchor.LOCAL_ENERGY;
  }

  /**
   * Whether its steps are to work on the {@link Tile#rows} of the Jacobian, and not on products.
   */
  default boolean stepsByRows() {
    return false;
  }

  /** A sample of a nudge's step by rows costs as much as so many of a long measurement. */
  default double costOfStep() {
    return 4;
  }

  /** Into how many parameters widening has split each one, which share its part of the metric. */
  default double splitting() {
    return 1;
  }

  /** See {@link State#sector}. */
  default Map<String, Object> sector() {
    return Map.of();
  }

  /** See {@link State#isLowest}. */
  default boolean isLowest() {
    return true;
  }

  /** The local energies as the force of a step takes them. Measurements take them as they are. */
  default LocalValues forSteps(LocalValues localEnergy) {
    return localEnergy;
  }
}
