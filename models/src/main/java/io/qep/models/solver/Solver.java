package io.qep.models.solver;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import java.util.function.Consumer;

/**
 * Finds the state in which a system settles. A solver is immutable and may be shared by threads;
 * the same Hamiltonian and seed give the same numbers on any number of them.
 */
public interface Solver<O extends Operator<O>> {
  /**
   * Refuses, without doing the work, a Hamiltonian that is too large or of the wrong kind.
   *
   * @throws io.qep.models.BadInputException with the cause, and a solver that would do
   */
  void check(O hamiltonian);

  /** Settles from nothing. */
  State<O> settle(O hamiltonian, long seed);

  default State<O> settle(O hamiltonian) {
    return settle(hamiltonian, 1);
  }

  /** Settles from this solver's state of a similar Hamiltonian. Any other state is ignored. */
  default State<O> settle(O hamiltonian, State<O> nearby, long seed) {
    return settle(hamiltonian, seed);
  }

  /**
   * Settles from the parameters of an earlier state.
   *
   * @throws BadInputException if they do not fit, or the solver lacks {@link Capability#SNAPSHOTS}
   */
  default State<O> settle(O hamiltonian, Snapshot start, long seed) {
    throw new BadInputException("this solver cannot start from a saved wavefunction");
  }

  /**
   * The wavefunction of {@link State#stored}, with no search. The Hamiltonian and the seed must be
   * those that it was settled with. The warnings of that search are not repeated.
   */
  default State<O> restore(O hamiltonian, Snapshot stored, long seed) {
    throw new BadInputException("this solver stores no wavefunction");
  }

  /** This solver with the defaults that suit a use. Settings that were given stay as they are. */
  default Solver<O> at(Effort effort) {
    return this;
  }

  /**
   * This solver, with any costly check that it otherwise keeps for precise states. Training and
   * prediction ask for it on a sample of their examples.
   */
  default Solver<O> checked() {
    return this;
  }

  /** This solver, telling of each step of a long search in a line of text, from any thread. */
  default Solver<O> reporting(Consumer<String> progress) {
    return this;
  }

  /** This solver, with a supervisor for its long searches. */
  default Solver<O> supervised(Supervisor supervisor) {
    return this;
  }

  /**
   * Whether it has what a gradient rule needs. Unless overridden, it has a response and no more.
   */
  default boolean offers(Capability capability) {
    return capability == Capability.RESPONSE;
  }
}
