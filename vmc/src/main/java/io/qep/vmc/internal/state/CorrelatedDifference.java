package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.samplers.ChainStatistics;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

  CorrelatedDifference(List<Problem<O, C>> problems, List<O> observables) {
    count = observables.size() + 1;
    for (Problem<O, C> problem : problems) {
      operators.add(problem.ansatz().compile(List.of(problem.hamiltonian()), observables));
    }
    means = new double[problems.size()][BLOCKS][count];
  }

  /**
   * Measures group g of the chains with the states {@code iterates.get(g)}.
   *
   * @param length the samples of each chain, which several sources divide between them
   */
  void measure(List<List<Wavefunction<C>>> iterates, List<ChainGroups<C>> sources, int length) {
    int each = Math.max(4, ((length - 1) / (2 * sources.size()) + 1) * 2);
    int blocks = BLOCKS / iterates.size();
    tallies.addAll(
        Parallel.map(
            iterates.size(), g -> measureGroup(g, iterates.get(g), sources, each, blocks)));
  }

  private Tally measureGroup(
      int group,
      List<Wavefunction<C>> states,
      List<ChainGroups<C>> sources,
      int length,
      int blocks) {
    for (int k = 1; k < sources.size(); k++) {
      sources.get(k).moveTo(group, states.get(k), 1);
    }
    var logModulus = new ChainStatistics(1, length, states.get(0).lanes());
    double effectiveFraction = 1;
    int most = Math.max(1, ROUND / states.get(0).lanes());
    for (int done = 0; done < length; done += most) {
      int round = Math.min(most, length - done);
      List<double[]> samples =
          sources.stream().flatMap(source -> source.draw(group, round).stream()).toList();
      List<Batch<C>> batches = CorrelatedSampling.weigh(states, sources.size(), samples);
      batches
          .get(0)
          .tiles()
          .subList(0, round)
          .forEach(tile -> logModulus.add(tile.logModulus(), 0));
      for (int k = 0; k < states.size(); k++) {
        effectiveFraction = Math.min(effectiveFraction, batches.get(k).effectiveFraction());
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
