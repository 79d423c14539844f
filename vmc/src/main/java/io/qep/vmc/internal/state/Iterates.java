package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The last iterates of some nudged states, and their shifts from the free one: those of the energy,
 * and then of some observables.
 *
 * @param hamiltonians that of the free state, and then those of the nudged ones
 * @param states for each group of chains, the wavefunctions in the same order
 */
record Iterates<O extends Operator<O>, C>(
    Ansatz<O, C> ansatz,
    List<O> hamiltonians,
    List<List<Wavefunction<C>>> states,
    SharedSamples<C> samples) {
  private static final int RUNS = 4;

  /** The length of the errors of all the observables' shifts, over that of the shifts. */
  static double relativeError(List<Measurement> shifts) {
    List<Estimate> all = shifts.stream().flatMap(own -> own.estimates().stream().skip(1)).toList();
    double error = Vectors.norm(all.stream().mapToDouble(Estimate::error).toArray());
    return error == 0
        ? 0
        : error / Vectors.norm(all.stream().mapToDouble(Estimate::mean).toArray());
  }

  private IntStream nudged() {
    return IntStream.range(1, hamiltonians.size());
  }

  /** The mean parameters of the k-th state. */
  double[] meanOf(int k) {
    return mean(k, states);
  }

  private double[] mean(int k, List<List<Wavefunction<C>>> some) {
    return Vectors.mean(some.stream().map(all -> all.get(k).parameters()).toList());
  }

  /** With each group of chains on an iterate of its own. */
  List<Measurement> shifts(List<O> observables) {
    return measure(states, observables, 1);
  }

  private List<Measurement> measure(
      List<List<Wavefunction<C>>> ofGroups, List<O> observables, int times) {
    var difference = new CorrelatedDifference<>(ansatz, hamiltonians, observables);
    difference.measure(ofGroups, samples, times);
    return nudged().mapToObj(difference::shifts).toList();
  }

  /**
   * With all groups on the mean, so that they share its evaluations, and so many times as long. The
   * scatter of the iterates is added to the errors. Successive ones are correlated, so it is taken
   * between the means of a few runs of them.
   *
   * @param count the samples on which those are compared
   */
  List<Measurement> shiftsOfMean(List<O> observables, int times, int count) {
    Wavefunction<C> free = states.get(0).get(0);
    List<Wavefunction<C>> means =
        Stream.concat(Stream.of(free), nudged().mapToObj(k -> ansatz.at(meanOf(k)))).toList();
    List<Measurement> shifts =
        measure(Collections.nCopies(states.size(), means), observables, times);
    // The optimizer's noise is of second order in a state's own energy.
    O nothing = hamiltonians.get(0).times(0);
    List<O> moved = Stream.concat(Stream.of(nothing), observables.stream()).toList();
    List<double[]> configurations =
        samples
            .draw(List.of(new Request<>(free, ansatz.compile(nothing), false)), count)
            .get(0)
            .tiles()
            .stream()
            .map(Tile::configurations)
            .toList();
    return nudged()
        .mapToObj(
            k ->
                new OptimizerNoise(runsOf(k), true, List.of(), configurations)
                    .widen(shifts.get(k - 1), free, ansatz, moved))
        .toList();
  }

  private List<double[]> runsOf(int k) {
    int runs = Math.min(RUNS, states.size());
    int length = states.size() / runs;
    return IntStream.range(0, runs)
        .mapToObj(run -> mean(k, states.subList(run * length, (run + 1) * length)))
        .toList();
  }
}
