package io.qep.vmc.internal.frame;

import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Measurement;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The ways to the samples and log ψ of a framed state, which are promised in the user's Z basis.
 */
sealed interface ZBasis {
  double[][] sample(int count);

  LogPsi logPsi(double[][] configurations);

  Measurement estimate(int replicas, List<LocalEstimator> estimators);

  /** Through axes that at most turn each spin over and give it a phase, or through none. */
  record Relabelled(Axes axes, VariationalState<?> state) implements ZBasis {
    private double[][] across(double[][] rows) {
      List<Rotation> rotations = axes.rotations();
      double[][] other = new double[rows.length][rotations.size()];
      for (int k = 0; k < rows.length; k++) {
        double[] row = Require.vector("configuration " + k, rows[k], rotations.size());
        Arrays.setAll(other[k], i -> rotations.get(i).get(2, 2) * row[i]);
      }
      return other;
    }

    @Override
    public double[][] sample(int count) {
      return across(state.sample(count));
    }

    @Override
    public LogPsi logPsi(double[][] configurations) {
      double[][] rows = across(configurations);
      LogPsi log = state.logPsi(rows);
      for (int i = 0; i < axes.rotations().size(); i++) {
        Complex[][] states = axes.rotations().get(i).states();
        for (int k = 0; k < rows.length; k++) {
          log.phase()[k] += states[rows[k][i] > 0 ? 0 : 1][configurations[k][i] > 0 ? 0 : 1].arg();
        }
      }
      return log;
    }

    @Override
    public Measurement estimate(int replicas, List<LocalEstimator> estimators) {
      return state.estimate(
          replicas,
          estimators.stream()
              .<LocalEstimator>map(
                  own -> rows -> own.values(rows.stream().map(this::across).toList()))
              .toList());
    }
  }

  /**
   * From the whole vector, by independent draws.
   *
   * @param samples those of a measurement
   */
  record WrittenOut(Amplitudes vector, int samples, UniformRandomProvider random)
      implements ZBasis {
    private static final int BLOCKS = 32;

    @Override
    public double[][] sample(int count) {
      return vector.sample(count, random);
    }

    @Override
    public LogPsi logPsi(double[][] configurations) {
      double[][] log = vector.logPsi(configurations);
      return new LogPsi(log[0], log[1]);
    }

    @Override
    public Measurement estimate(int replicas, List<LocalEstimator> estimators) {
      int each = Math.max(8, samples / BLOCKS);
      List<double[][]> all =
          Stream.generate(() -> sample(BLOCKS * each))
              .limit(Require.atLeast("replicas", replicas, 1))
              .toList();
      double[][] blocks = new double[BLOCKS][estimators.size()];
      for (int b = 0; b < BLOCKS; b++) {
        for (int k = 0; k < estimators.size(); k++) {
          double[] values = estimators.get(k).values(copies(all, b * each, each));
          blocks[b][k] =
              Arrays.stream(Require.vector("the result of estimator " + k, values, each)).sum()
                  / each;
        }
      }
      return Measurement.ofBlocks(blocks);
    }

    /** Each estimator gets rows of its own, which it may change. */
    private static List<double[][]> copies(List<double[][]> replicas, int from, int count) {
      return replicas.stream()
          .map(
              rows ->
                  IntStream.range(from, from + count)
                      .mapToObj(k -> rows[k].clone())
                      .toArray(double[][]::new))
          .toList();
    }
  }
}
