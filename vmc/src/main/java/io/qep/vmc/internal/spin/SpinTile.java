package io.qep.vmc.internal.spin;

import static io.qep.samplers.Chains.LANES;

import io.qep.samplers.Move;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.ConnectedElements.Element;
import io.qep.vmc.internal.analysis.ConnectedElements.Flip;
import io.qep.vmc.internal.analysis.ConnectedElements.Form;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.kernels.Kernels;
import io.qep.vmc.internal.kernels.Scratch;
import java.util.Arrays;

/**
 * Any wavefunction of spins on 64 configurations: its amplitude ratios, and the local estimators
 * that are made of them.
 */
public abstract class SpinTile implements Tile<ConnectedElements> {
  private static final Kernels KERNELS = Kernels.BEST;
  private static final Scratch RATIO = new Scratch();
  private static final Scratch PAIRED = new Scratch();
  private static final Scratch POLARIZED = new Scratch();
  private static final Scratch SIGNS = new Scratch();

  private final double[] spins;
  private final int onesRow;
  private final int parts;
  private final boolean fixedMagnetization;
  private final FlipCache[] caches;

  /** The ratios of the caches multiply to that of ψ. Only the first may be complex. */
  protected SpinTile(SpinWavefunction wavefunction, double[] spins, FlipCache... caches) {
    this.spins = spins;
    this.caches = caches;
    onesRow = spins.length / LANES - 1;
    parts = wavefunction.parts();
    fixedMagnetization = wavefunction.ansatz().space().sector().fixedMagnetization();
  }

  /** The same wavefunction on other spins. */
  protected abstract SpinTile on(double[] others);

  @Override
  public final double[] configurations() {
    return spins;
  }

  /** Whether the caches can follow the flip of these sites. */
  public final boolean canUpdate(int[] sites) {
    for (FlipCache cache : caches) {
      if (!cache.canUpdate(sites)) {
        return false;
      }
    }
    return true;
  }

  /** Sets a value to ψ(s with these sites turned over) / ψ(s). */
  final void ratio(int[] sites, double[] value) {
    Arrays.fill(value, 0, LANES, 1);
    Arrays.fill(value, LANES, value.length, 0);
    if (sites.length == 0) {
      return;
    }
    if (!canUpdate(sites)) {
      multiplyByRatio(on(spins).logModulus(), flipped(sites).logModulus(), value);
      return;
    }
    // Real factors come first, while the imaginary row is still zero.
    for (int k = caches.length - 1; k >= 0; k--) {
      caches[k].multiplyRatio(sites, value);
    }
  }

  /** Multiplies a real value by exp(after − before), for two values of log ψ. */
  public static void multiplyByRatio(double[] before, double[] after, double[] value) {
    for (int l = 0; l < LANES; l++) {
      value[l] *= Math.exp(after[l] - before[l]);
      if (before.length > LANES) {
        double phase = after[LANES + l] - before[LANES + l];
        value[LANES + l] = value[l] * Math.sin(phase);
        value[l] *= Math.cos(phase);
      }
    }
  }

  public final SpinTile flipped(int[] sites) {
    return on(withFlip(spins, sites));
  }

  /** A copy of some spins, with these sites turned over in every lane. */
  public static double[] withFlip(double[] spins, int[] sites) {
    double[] copy = spins.clone();
    for (int site : sites) {
      for (int k = site * LANES; k < (site + 1) * LANES; k++) {
        copy[k] = -copy[k];
      }
    }
    return copy;
  }

  /** Takes note that the spins have changed. */
  public void refresh() {
    for (FlipCache cache : caches) {
      cache.refresh();
    }
  }

  /**
   * Follows a flip whose {@link #ratio} was the last one taken, and which it {@link #canUpdate}.
   */
  final void follow(int[] sites, double[] accepted) {
    for (FlipCache cache : caches) {
      cache.flip(sites, accepted);
    }
  }

  /** The row |Hₛₛ' ψ(s')/ψ(s)| for one flip of a Hamiltonian. */
  public final double[] hopping(Flip flip) {
    double[] ratio = RATIO.rows(parts);
    ratio(flip.sites(), ratio);
    double[] sum = PAIRED.rows(parts);
    Arrays.fill(sum, 0);
    flip.elements().forEach(element -> addElement(element, ratio, sum));
    double[] sizes = new double[LANES];
    for (int l = 0; l < LANES; l++) {
      double imaginary = parts == 2 ? sum[LANES + l] : 0;
      sizes[l] = Math.sqrt(sum[l] * sum[l] + imaginary * imaginary);
    }
    return sizes;
  }

  @Override
  public final void localValues(ConnectedElements operators, double[] values) {
    Arrays.fill(values, 0, operators.count() * parts * LANES, 0);
    for (int k = 0; k < operators.couplings().size(); k++) {
      ConnectedElements.Couplings couplings = operators.couplings().get(k);
      KERNELS.sumCouplings(couplings.coefficients(), couplings.rows(), spins, values, k * parts);
    }
    double[] ratio = RATIO.rows(parts);
    double[] paired = PAIRED.rows(parts);
    double[] polarized = POLARIZED.rows(parts);
    for (int f = 0; f < operators.flips().size(); f++) {
      Flip flip = operators.flips().get(f);
      ratio(flip.sites(), ratio);
      if (fixedMagnetization) {
        Move.zeroUnbalanced(flip.sites(), spins, ratio);
      }
      boolean averaged = false;
      for (int e = 0; e < flip.elements().size(); e++) {
        Element element = flip.elements().get(e);
        if (element.form() != Form.LOCAL && !averaged) {
          average(ratio, paired, polarized);
          averaged = true;
        }
        double[] form =
            switch (element.form()) {
              case LOCAL -> ratio;
              case PAIRED -> paired;
              case POLARIZED -> polarized;
            };
        addElement(element, form, values);
      }
    }
  }

  private void average(double[] ratio, double[] paired, double[] polarized) {
    for (int l = 0; l < LANES; l++) {
      double imaginary = parts == 2 ? ratio[LANES + l] : 0;
      double share = 2 / (1 + ratio[l] * ratio[l] + imaginary * imaginary);
      paired[l] = share * ratio[l];
      polarized[l] = share - 1;
      if (parts == 2) {
        paired[LANES + l] = share * imaginary;
        polarized[LANES + l] = 0;
      }
    }
  }

  private void addElement(Element element, double[] ratio, double[] values) {
    int[] reads = element.reads();
    double[] signs = reads.length > 2 ? productOfAllButOne(reads) : spins;
    int first = reads.length > 0 ? reads[0] : onesRow;
    int second = reads.length > 2 ? 0 : reads.length == 2 ? reads[1] : onesRow;
    for (int part = 0; part < parts; part++) {
      // i (x + iy) = −y + ix. In a real state an imaginary element averages to zero.
      int from = element.imaginary() ? 1 - part : part;
      double coefficient =
          element.imaginary() && part == 0 ? -element.coefficient() : element.coefficient();
      if (from < parts) {
        int row = element.operator() * parts + part;
        KERNELS.addProduct(coefficient, spins, first, signs, second, ratio, from, values, row);
      }
    }
  }

  private double[] productOfAllButOne(int[] reads) {
    double[] product = SIGNS.copy(spins, reads[1] * LANES, LANES);
    for (int k = 2; k < reads.length; k++) {
      for (int l = 0; l < LANES; l++) {
        product[l] *= spins[reads[k] * LANES + l];
      }
    }
    return product;
  }
}
