package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.samplers.ChainStatistics;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The last measurement of the free and the nudged states, on samples that they all share. */
final class CorrelatedDifference<O extends Operator<O>, C> {
  private static final int BLOCKS = 16;

  /** The most samples of a group that are held in memory at once. */
  private static final int ROUND = 4096;

  /** For each state: its own Hamiltonian, and then the observables. */
  private final List<C> operators = new ArrayList<>();

  private final int count;

  /** As [state][block][operator]. */
  private final double[][][] means;

  private final List<Tally> tallies = new ArrayList<>();

  /** What one group of chains saw besides its means. */
  private record Tally(ChainStatistics logModulus, double effectiveFraction) {}

  CorrelatedDifference(Ansatz<O, C> ansatz, List<O> hamiltonians, List<O> observables) {
    count = observables.size() + 1;
    hamiltonians.forEach(own -> operators.add(ansatz.compile(List.of(own), observables)));
    means = new double[hamiltonians.size()][BLOCKS][count];
  }

  /**
   * Measures group g of the chains with the states {@code iterates.get(g)}, so many times as long
   * as usual.
   */
  void measure(List<List<Wavefunction<C>>> iterates, SharedSamples<C> samples, int times) {
    int length = samples.readyFor(iterates.get(iterates.size() - 1), times);
    int blocks = BLOCKS / iterates.size();
    tallies.addAll(
        Parallel.map(
            iterates.size(), g -> measureGroup(g, iterates.get(g), samples, length, blocks)));
  }

  private Tally measureGroup(
      int group, List<Wavefunction<C>> states, SharedSamples<C> samples, int length, int blocks) {
    List<Request<C>> requests =
        IntStream.range(0, states.size())
            .mapToObj(k -> new Request<>(states.get(k), operators.get(k), false))
            .toList();
    var logModulus = new ChainStatistics(1, length, states.get(0).lanes());
    double effectiveFraction = 1;
    int most = Math.max(1, ROUND / states.get(0).lanes());
    for (int done = 0; done < length; done += most) {
      int round = Math.min(most, length - done);
      List<Batch<C>> batches = samples.drawFrom(group, requests, round, done);
      batches.get(0).tiles().subList(0, round).forEach(tile -> logModulus.add(tile.logGuide(), 0));
      // The weights of a guide are uneven even for the free state.
      double usual = states.get(0).isGuided() ? batches.get(0).effectiveFraction() : 1;
      for (int k = 0; k < states.size(); k++) {
        effectiveFraction = Math.min(effectiveFraction, batches.get(k).effectiveFraction() / usual);
        double[][] block = batches.get(k).blockMeans(operators.get(k), count, blocks);
        for (int b = 0; b < blocks; b++) {
          Vectors.addScaled((double) round / length, block[b], means[k][group * blocks + b]);
        }
      }
    }
    return new Tally(logModulus, effectiveFraction);
  }

  /**
   * State k minus the free state: the energy, then the observables. The diagnostics are of log |ψ|.
   */
  Measurement shifts(int k) {
    Estimate mixing =
        ChainStatistics.measurement(tallies.stream().map(Tally::logModulus).toList()).estimate(0);
    double[] times = new double[count];
    double[] rHats = new double[count];
    Arrays.fill(times, mixing.autocorrelationTime());
    Arrays.fill(rHats, mixing.rHat());
    double[][] shifts = new double[BLOCKS][];
    for (int b = 0; b < BLOCKS; b++) {
      shifts[b] = means[k][b].clone();
      Vectors.addScaled(-1, means[0][b], shifts[b]);
    }
    double effectiveFraction =
        tallies.stream().mapToDouble(Tally::effectiveFraction).average().orElse(1);
    return Measurement.ofChains(shifts, times, rHats)
        .withWarnings(Diagnostics.collapsed(effectiveFraction));
  }
}
