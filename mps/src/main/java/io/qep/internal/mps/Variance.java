package io.qep.internal.mps;

import io.qep.models.PauliSum;
import io.qep.models.solver.Amplitudes;
import io.qep.numerics.Chunks;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ⟨H²⟩ − ⟨H⟩², exactly. The contraction has an environment for each pair of channels, so where
 * those are many and the spins are few, H is applied to all the amplitudes instead.
 */
final class Variance {
  /** The multiplications of a matrix product that take as long as one string on one amplitude. */
  private static final double STRING_COST = 20;

  private Variance() {}

  /** NaN if neither way fits the heap. */
  static double of(SpinChain chain, Mps state, double energy) {
    double work = 0;
    double largest = 0;
    int[] channels = chain.channels();
    for (int site = 0; site < state.sites(); site++) {
      BlockMatrix matrix = state.tensors().get(site)[0];
      double doubles = Math.pow(channels[site], 2) * matrix.values().length;
      work += doubles * (4.0 * matrix.rows().size() / matrix.rows().sectors() + 4 * channels[site]);
      largest = Math.max(largest, doubles);
    }
    boolean fits = 8 * 8 * largest < Runtime.getRuntime().maxMemory();
    double written =
        STRING_COST * Math.scalb(1.0, state.sites()) * chain.hamiltonian().terms().size();
    if (state.sites() <= Amplitudes.MOST_SPINS && (written < work || !fits)) {
      return ofAmplitudes(
          chain.hamiltonian().plus(-energy), state.realForm().amplitudes(chain.order()));
    }
    return fits
        ? Math.max(0, meanSquare(chain.operator(), state) - Math.pow(energy - chain.constant(), 2))
        : Double.NaN;
  }

  /** ‖Aψ‖². */
  private static double ofAmplitudes(PauliSum operator, Amplitudes psi) {
    double[][] parts = {psi.real(), psi.imaginary()};
    int used = Arrays.stream(parts[1]).allMatch(part -> part == 0) ? 1 : 2;
    return Chunks.sum(
        parts[0].length,
        (from, to) -> {
          double[][] image = new double[2][to - from];
          for (PauliSum.Term term : operator.terms()) {
            int flip = Arrays.stream(term.string().flippedSites()).map(i -> 1 << i).sum();
            int read = Arrays.stream(term.string().readSites()).map(i -> 1 << i).sum();
            for (int part = 0; part < used; part++) {
              int turns = (term.string().yCount() + part) % 4;
              double factor = turns < 2 ? term.coefficient() : -term.coefficient();
              double[] x = parts[part];
              double[] y = image[turns % 2];
              for (int row = from; row < to; row++) {
                int column = row ^ flip;
                y[row - from] +=
                    (1 - 2 * (Integer.bitCount(column & read) & 1)) * factor * x[column];
              }
            }
          }
          return Chunks.dot(image[0], image[0]) + Chunks.dot(image[1], image[1]);
        });
  }

  /** ⟨A†A⟩, with environments as [the channel on the bra][that on the ket]. */
  private static double meanSquare(Mpo operator, Mps state) {
    @Nullable BlockMatrix[][] environments = {
      {BlockMatrix.identity(state.tensors().get(0)[0].rows())}
    };
    for (int site = 0; site < state.sites(); site++) {
      Parallel.checkInterrupt();
      BlockMatrix[] tensor = state.tensors().get(site);
      List<List<Mpo.Entry>> channels = operator.forwards().get(site).channels();
      @Nullable BlockMatrix[][] before = environments;
      int bond = tensor[0].rows().size();
      List<@Nullable BlockMatrix[][]> acted =
          Truncation.map(bond, before.length, bra -> onKet(before[bra], tensor, channels));
      environments =
          Truncation.map(bond, channels.size(), bra -> onBra(acted, tensor, channels.get(bra)))
              .toArray(BlockMatrix[][]::new);
    }
    BlockMatrix last = environments[0][0];
    return last == null ? 0 : last.values()[0];
  }

  /** As [the ket's next channel][spin]. */
  private static @Nullable BlockMatrix[][] onKet(
      @Nullable BlockMatrix[] environments, BlockMatrix[] tensor, List<List<Mpo.Entry>> channels) {
    @Nullable BlockMatrix[][] kets = new BlockMatrix[environments.length][2];
    for (int k = 0; k < 2 * environments.length; k++) {
      BlockMatrix environment = environments[k / 2];
      kets[k / 2][k % 2] = environment == null ? null : environment.times(tensor[k % 2]);
    }
    @Nullable BlockMatrix[][] acted = new BlockMatrix[channels.size()][2];
    for (int to = 0; to < acted.length; to++) {
      for (Mpo.Entry e : channels.get(to)) {
        acted[to][e.row()] =
            plus(acted[to][e.row()], e.real(), e.imaginary(), kets[e.from()][e.column()]);
      }
    }
    return acted;
  }

  private static @Nullable BlockMatrix[] onBra(
      List<@Nullable BlockMatrix[][]> acted, BlockMatrix[] tensor, List<Mpo.Entry> channel) {
    @Nullable BlockMatrix[] environments = new BlockMatrix[acted.get(0).length];
    for (int ket = 0; ket < environments.length; ket++) {
      @Nullable BlockMatrix[] sums = new BlockMatrix[2];
      for (Mpo.Entry e : channel) {
        sums[e.column()] =
            plus(sums[e.column()], e.real(), -e.imaginary(), acted.get(e.from())[ket][e.row()]);
      }
      for (int s = 0; s < 2; s++) {
        BlockMatrix sum = sums[s];
        if (sum != null) {
          environments[ket] = Tensors.plusProduct(environments[ket], 1, tensor[s].adjoint(), sum);
        }
      }
    }
    return environments;
  }

  private static @Nullable BlockMatrix plus(
      @Nullable BlockMatrix sum, double real, double imaginary, @Nullable BlockMatrix term) {
    if (term == null) {
      return sum;
    }
    int parts = imaginary == 0 ? term.parts() : 2;
    BlockMatrix total =
        sum == null ? term.blank(parts) : sum.parts() < parts ? sum.copy(parts) : sum;
    total.add(real, imaginary, term);
    return total;
  }
}
