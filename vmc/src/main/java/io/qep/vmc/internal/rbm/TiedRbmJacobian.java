package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.ConnectedElements.Couplings;
import io.qep.vmc.internal.analysis.ConnectedElements.Flip;
import io.qep.vmc.internal.core.TiedJacobian;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.kernels.Kernels;
import io.qep.vmc.internal.kernels.Scratch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The derivatives of a full, real RBM and its pair factor under a space group. That in one
 * parameter is a product of two of the rows s̃ and t̃ of {@link RealRbm}, so that in a set is a sum
 * of such products, like the couplings of a Hamiltonian.
 */
final class TiedRbmJacobian implements TiedJacobian<ConnectedElements> {

  /** Of the flips that symmetry makes alike, each tile sees so many. */
  private static final int ALIKE = 2;

  /** Its multiples spread the flips that successive tiles see evenly over every kind of flip. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The multiplications for each sample and parameter that conjugate gradients are worth. */
  private static final int ITERATIVE_COST = 64;

  private static final Scratch FACTORS = new Scratch();
  private static final Scratch ROWS = new Scratch();

  private final List<int[]> sets;
  private final List<Couplings> products;
  private final int images;

  TiedRbmJacobian(RbmLayout layout, WeightSharing sharing) {
    images = sharing.images();
    sets = sharing.members();
    products = sets.stream().map(set -> products(layout, set)).toList();
  }

  /** The pair factor has each pair twice, with half of it each time. */
  private static Couplings products(RbmLayout layout, int[] set) {
    int sites = layout.spins() + 1;
    int columns = layout.units() + 1;
    int[] rows =
        Arrays.stream(set)
            .flatMap(
                k -> {
                  int pair = k - layout.matrixSize();
                  if (pair < 0) {
                    return IntStream.of(k / columns, sites + k % columns);
                  }
                  return pair / sites > pair % sites
                      ? IntStream.of(pair / sites, pair % sites)
                      : IntStream.empty();
                })
            .toArray();
    double[] ones = new double[rows.length / 2];
    Arrays.fill(ones, 1);
    return new Couplings(rows, ones);
  }

  /** Whether an RBM has such derivatives, and they are the cheaper way to its steps. */
  static boolean pays(RbmLayout layout, WeightSharing sharing, ConnectedElements hamiltonian) {
    double each = layout.size() + Math.pow(sharing.dimension(), 2) / 2;
    return !layout.complex()
        && !layout.connectivity().isLocal()
        && sharing.images() > 2 * ALIKE
        && (1 + seen(hamiltonian, sharing.images())) * each <= ITERATIVE_COST * layout.size();
  }

  /** The number of flips that a tile sees. */
  private static int seen(ConnectedElements hamiltonian, int images) {
    return (ALIKE * hamiltonian.offDiagonal().size() + images - 1) / images;
  }

  @Override
  public List<int[]> sets() {
    return sets;
  }

  @Override
  public void addStiffness(
      Tile<ConnectedElements> tile,
      ConnectedElements hamiltonian,
      double[] weights,
      double overlap,
      int number,
      double[] matrix) {
    RbmTile here = (RbmTile) tile;
    List<Flip> all = hamiltonian.offDiagonal();
    int seen = seen(hamiltonian, images);
    int width = seen + 1;
    double[] rows = ROWS.rows(sets.size() * width);
    double[] roots = new double[width * LANES];
    derive(here, rows, seen, width);
    for (int f = 0; f < seen; f++) {
      Flip flip = all.get((int) ((number * seen + f) * GOLDEN % 1 * all.size()));
      double[] hopping = here.hopping(flip);
      for (int l = 0; l < LANES; l++) {
        roots[f * LANES + l] = Math.sqrt(hopping[l] * weights[l] * all.size() / (2 * seen));
      }
      derive((RbmTile) here.flipped(flip.sites()), rows, f, width);
    }
    for (int l = 0; l < LANES; l++) {
      roots[seen * LANES + l] = Math.sqrt(overlap * weights[l]);
    }
    for (int start = 0; start < rows.length; start += roots.length) {
      int unflipped = start + seen * LANES;
      for (int k = 0; k < roots.length; k++) {
        rows[start + k] =
            roots[k] * (rows[start + k] - (k < seen * LANES ? rows[unflipped + k % LANES] : 0));
      }
    }
    Dense.multiply(
        Product.RIGHT_TRANSPOSED, sets.size(), sets.size(), roots.length, rows, rows, 1, matrix);
  }

  /** Each set has {@code width} rows, of which this writes one. */
  private void derive(RbmTile tile, double[] rows, int row, int width) {
    List<double[]> parts = tile.cache(0).jacobianFactors();
    double[] factors = FACTORS.ofLength(parts.get(0).length + parts.get(1).length);
    System.arraycopy(parts.get(0), 0, factors, 0, parts.get(0).length);
    System.arraycopy(parts.get(1), 0, factors, parts.get(0).length, parts.get(1).length);
    for (int set = 0; set < products.size(); set++) {
      Couplings sum = products.get(set);
      Kernels.BEST.sumCouplings(sum.coefficients(), sum.rows(), factors, rows, set * width + row);
    }
  }
}
