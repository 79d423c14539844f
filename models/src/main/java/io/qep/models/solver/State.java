package io.qep.models.solver;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.Require;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A settled system. A sampled state draws fresh samples for each measurement, so it belongs to one
 * thread at a time.
 */
public interface State<O extends Operator<O>> {
  Estimate energy();

  /** The split R-hat of the energy's chains, which may be known before the energy is. */
  default double rHat() {
    return energy().rHat();
  }

  /** ⟨H²⟩ − ⟨H⟩², which vanishes in an eigenstate. */
  double variance();

  /** Why this state may not be the one that was asked for. Empty when all is well. */
  List<Warning> warnings();

  /** The whole wavefunction, for a pure state of few enough spins. */
  default Optional<Amplitudes> amplitudes() {
    return Optional.empty();
  }

  /** A state on the way to this one. A solver that does not find the variance there gives NaN. */
  record Step(Estimate energy, double variance) {}

  /** The steps or sweeps of the search, if it had any. */
  default List<Step> steps() {
    return List.of();
  }

  /** Present if the solver has {@link Capability#SNAPSHOTS}. */
  default Optional<Snapshot> snapshot() {
    return Optional.empty();
  }

  /** All that {@link Solver#restore} needs to give this very wavefunction again, if it can. */
  default Optional<Snapshot> stored() {
    return Optional.empty();
  }

  /** The wavefunction that gave this state, in words, if the solver has a choice of them. */
  default Optional<String> ansatz() {
    return Optional.empty();
  }

  /**
   * The basis in which the state was found, in words, if it is not that of the Hamiltonian as
   * written. Only {@link #ansatz} and {@link #sector} refer to it.
   */
  default Optional<String> frame() {
    return Optional.empty();
  }

  /**
   * A kind of wavefunction that the solver weighed.
   *
   * @param outcome one of "answered", "tried", "not needed" and "ruled out"
   * @param reason why it had its place in the plan, or had none
   */
  record Candidate(String ansatz, String outcome, String reason) {}

  /** The candidates in the order of their trial, and then those that were ruled out. */
  default List<Candidate> plan() {
    return List.of();
  }

  /**
   * The quantum numbers of the state by name, if the solver has fixed any. The values are numbers,
   * texts or lists of numbers.
   */
  default Map<String, Object> sector() {
    return Map.of();
  }

  /** Further figures of this solver's own on the state's quality, by name. */
  default Map<String, Number> figures() {
    return Map.of();
  }

  /** The expectation value of each observable. */
  Measurement measure(List<O> observables);

  /**
   * The Rényi entropy −log Tr ρ² of some spins, in nats.
   *
   * @throws BadInputException unless it is a pure state of spins that is sampled, or small enough
   *     to write out
   */
  default Measurement renyi2(int... sites) {
    return Measurement.exact(
            amplitudes()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "the Rényi entropy needs a pure state of spins that VMC sampled, or one of up to "
                                + Amplitudes.MOST_SPINS
                                + " spins"))
                .renyi2(sites))
        .withWarnings(warnings());
  }

  /**
   * The spectrum of the density matrix of some spins, which gives their entropy of any order.
   *
   * @throws BadInputException unless it is a state of DMRG or an eigenstate of the exact solver
   */
  default Entanglement entanglement(int... sites) {
    throw new BadInputException(
        "only renyi2 can be sampled. Other entropies and the entanglement spectrum need a pure state of spins from the Dmrg solver or the Exact solver");
  }

  /**
   * Outcomes of measuring Z on every spin, each a row of ±1. The generator serves a state that has
   * no chains of its own.
   *
   * @throws BadInputException if the solver cannot draw them
   */
  default double[][] snapshots(int count, UniformRandomProvider random) {
    return amplitudes()
        .orElseThrow(
            () ->
                new BadInputException(
                    "samples need a ground state that VMC sampled, a state of DMRG or of path integrals, or a pure state of up to "
                        + Amplitudes.MOST_SPINS
                        + " spins"))
        .sample(count, random);
  }

  /**
   * The lowest levels of one sector.
   *
   * @param sector its quantum numbers, as {@link #sector} has them
   * @param multiplicity the states that the space group makes of each level
   */
  record Levels(Map<String, Object> sector, int multiplicity, List<Double> energies) {}

  /** The sectors from the lowest up, if the solver was asked for their levels. */
  default List<Levels> levels() {
    return List.of();
  }

  /**
   * The same as {@link #measure(List)} on so many times the usual samples, if the solver draws any.
   */
  default Measurement measure(List<O> observables, int times) {
    Measurement sum = measure(observables);
    if (sum.blocks().length == 1) {
      return sum;
    }
    for (int k = 1; k < Require.atLeast("times", times, 1); k++) {
      sum = sum.plus(measure(observables));
    }
    return sum.times(1.0 / times);
  }

  /**
   * Projective measurements of the observables.
   *
   * @throws io.qep.models.BadInputException if the solver cannot draw their outcomes
   */
  default Detector detector(List<O> observables) {
    throw Detector.refusal();
  }

  /** Whether the energy is meant as a minimum over all states, which an excited level's is not. */
  default boolean isLowest() {
    return true;
  }

  /**
   * Settles H + β × cost for each β, starting from this state, and measures how far the observables
   * and the energy move. The blocks of all the results line up, so they can be combined.
   */
  List<Nudged<O>> nudge(O cost, double[] betas, List<O> observables);

  /** d⟨observable⟩/dβ at β = 0 under H + β × cost, for each observable. */
  Measurement response(O cost, List<O> observables);

  /**
   * The same state for figures that need few digits, such as an error bar. A solver whose nudges
   * are dear may then take fewer samples, and its errors show that.
   */
  default State<O> rough() {
    return this;
  }

  /** The response to each of some sources, with its fidelity susceptibility. */
  default List<Response> responses(List<O> sources, List<O> observables) {
    return sources.stream()
        .map(source -> new Response(response(source, observables), Optional.empty()))
        .toList();
  }

  /**
   * The slopes of {@link #responses} alone. A solver may then leave out the part of a source that
   * moves none of the observables.
   */
  default List<Measurement> slopes(List<O> sources, List<O> observables) {
    return responses(sources, observables).stream().map(Response::slopes).toList();
  }

  /**
   * The slopes of {@link #responses}, source after source, by a shortcut whose cost hardly grows
   * with the sources. It has a bias that its errors leave out, so it must be checked. Empty if the
   * solver has none for these operators.
   */
  default Optional<Measurement> approximateResponses(List<O> sources, List<O> observables) {
    return Optional.empty();
  }

  /**
   * The same derivative by Cauchy's formula, from this many points on a circle of complex β.
   *
   * @throws io.qep.models.BadInputException unless the solver has {@link Capability#COMPLEX_NUDGE}
   */
  default Measurement contour(O cost, double radius, int points, List<O> observables) {
    throw new BadInputException("only the exact solver's spin eigenstates take a complex beta");
  }
}
