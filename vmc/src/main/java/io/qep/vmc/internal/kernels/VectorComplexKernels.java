package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;
import static io.qep.vmc.internal.kernels.VectorKernels.SPECIES;
import static io.qep.vmc.internal.kernels.VectorKernels.STEP;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The complex kernels on the Vector API. */
final class VectorComplexKernels implements ComplexKernels {
  /** Typed as the interface, so that a caller can be linked without the vector module. */
  static ComplexKernels create() {
    return new VectorComplexKernels();
  }

  @Override
  public void flipProduct(
      double[] tanh, int units, double[] table, double[] spins, int site, double[] product) {
    for (int l = 0; l < LANES; l += STEP) {
      DoubleVector s = fromArray(SPECIES, spins, site * LANES + l);
      DoubleVector re = fromArray(SPECIES, product, l);
      DoubleVector im = fromArray(SPECIES, product, LANES + l);
      for (int j = 0; j < units; j++) {
        DoubleVector tRe = fromArray(SPECIES, tanh, 2 * j * LANES + l).mul(s);
        DoubleVector tIm = fromArray(SPECIES, tanh, (2 * j + 1) * LANES + l).mul(s);
        DoubleVector minusRe = broadcast(SPECIES, -table[4 * j + 2]);
        DoubleVector dRe =
            tRe.fma(
                minusRe,
                tIm.fma(broadcast(SPECIES, table[4 * j + 3]), broadcast(SPECIES, table[4 * j])));
        DoubleVector dIm =
            tIm.fma(
                minusRe,
                tRe.fma(
                    broadcast(SPECIES, -table[4 * j + 3]), broadcast(SPECIES, table[4 * j + 1])));
        DoubleVector next = re.mul(dRe).sub(im.mul(dIm));
        im = re.fma(dIm, im.mul(dRe));
        re = next;
      }
      re.intoArray(product, l);
      im.intoArray(product, LANES + l);
    }
  }

  @Override
  public void flip(
      double[] tanh, double[] flipped, int units, double[] table, double[] signs, int row) {
    for (int l = 0; l < LANES; l += STEP) {
      DoubleVector s = fromArray(SPECIES, signs, row * LANES + l);
      DoubleVector moved = s.mul(s);
      for (int j = 0; j < units; j++) {
        int k = 2 * j * LANES + l;
        DoubleVector cRe = moved.fma(broadcast(SPECIES, table[4 * j] - 1), broadcast(SPECIES, 1));
        DoubleVector cIm = moved.mul(broadcast(SPECIES, table[4 * j + 1]));
        DoubleVector sRe = s.mul(broadcast(SPECIES, -table[4 * j + 2]));
        DoubleVector sIm = s.mul(broadcast(SPECIES, -table[4 * j + 3]));
        DoubleVector tRe = fromArray(SPECIES, tanh, k);
        DoubleVector tIm = fromArray(SPECIES, tanh, k + LANES);
        DoubleVector dRe = sRe.fma(tRe, cRe).sub(sIm.mul(tIm));
        DoubleVector dIm = sRe.fma(tIm, sIm.fma(tRe, cIm));
        DoubleVector nRe = cRe.fma(tRe, sRe).sub(cIm.mul(tIm));
        DoubleVector nIm = cRe.fma(tIm, cIm.fma(tRe, sIm));
        DoubleVector inverse =
            broadcast(SPECIES, 1)
                .div(dRe.fma(dRe, dIm.fma(dIm, broadcast(SPECIES, Double.MIN_NORMAL))));
        nRe.fma(dRe, nIm.mul(dIm)).mul(inverse).intoArray(flipped, k);
        nIm.mul(dRe).sub(nRe.mul(dIm)).mul(inverse).intoArray(flipped, k + LANES);
      }
    }
  }

  @Override
  public void addProducts(double factor, double[] x, double[] y, int units, double[] sum) {
    for (int l = 0; l < LANES; l += STEP) {
      DoubleVector re = broadcast(SPECIES, 0);
      DoubleVector im = broadcast(SPECIES, 0);
      for (int k = l; k < 2 * units * LANES; k += 2 * LANES) {
        DoubleVector xRe = fromArray(SPECIES, x, k);
        DoubleVector xIm = fromArray(SPECIES, x, k + LANES);
        re =
            re.add(
                xRe.mul(fromArray(SPECIES, y, k)).sub(xIm.mul(fromArray(SPECIES, y, k + LANES))));
        im = im.add(xRe.fma(fromArray(SPECIES, y, k + LANES), xIm.mul(fromArray(SPECIES, y, k))));
      }
      re.fma(broadcast(SPECIES, factor), fromArray(SPECIES, sum, l)).intoArray(sum, l);
      im.fma(broadcast(SPECIES, factor), fromArray(SPECIES, sum, LANES + l))
          .intoArray(sum, LANES + l);
    }
  }

  @Override
  public void addConjugateProducts(double[] x, int units, double[] value, double[] sums) {
    for (int l = 0; l < LANES; l += STEP) {
      DoubleVector re = fromArray(SPECIES, value, l);
      DoubleVector im = fromArray(SPECIES, value, LANES + l);
      for (int k = l; k < 2 * units * LANES; k += 2 * LANES) {
        DoubleVector xRe = fromArray(SPECIES, x, k);
        DoubleVector xIm = fromArray(SPECIES, x, k + LANES);
        xRe.fma(re, xIm.fma(im, fromArray(SPECIES, sums, k))).intoArray(sums, k);
        xRe.fma(im, fromArray(SPECIES, sums, k + LANES))
            .sub(xIm.mul(re))
            .intoArray(sums, k + LANES);
      }
    }
  }
}
