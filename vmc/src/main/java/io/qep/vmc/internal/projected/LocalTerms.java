package io.qep.vmc.internal.projected;

import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.kernels.ImageKernels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.UUID;

/**
 * Some operators applied to every image: (A φ(g ·))(s). Imaginary elements have no mean in a real
 * state, and are left out there.
 *
 * @param orbits along which their local values do not change
 * @param identity by which a tile knows them again after a job has taken both elsewhere
 */
record LocalTerms(
    ConnectedElements operators, boolean fixedMagnetization, Orbits orbits, UUID identity)
    implements Serializable {
  private static final ImageKernels KERNELS = ImageKernels.BEST;

  /** The most spins in a flip that the kernels can do. */
  private static final int NEAR = 2;

  /**
   * What the operators do to one configuration.
   *
   * @param near the flips that the kernels can do
   * @param which for each operator, the near flips in which it has an element
   * @param far the flips of more spins, whose φ is computed afresh
   */
  record Row(
      double[] diagonal,
      int[][] near,
      int[][] which,
      float[][] elements,
      float[][] imaginary,
      List<Far> far) {}

  record Far(int[] sites, int operator, double element, double imaginary) {}

  static LocalTerms none(Sector sector) {
    return of(List.of(), sector, Orbits.NONE);
  }

  static LocalTerms of(List<PauliSum> operators, Sector sector, Orbits orbits) {
    return new LocalTerms(
        ConnectedElements.of(operators, List.of(), new BitSet(), sector::allows),
        sector.fixedMagnetization(),
        orbits,
        UUID.randomUUID());
  }

  /** Whether a flip leaves the magnetization as it is. */
  static boolean isBalanced(int[] sites, byte[] spins) {
    int balance = 0;
    for (int site : sites) {
      balance += spins[site];
    }
    return balance == 0;
  }

  static byte[] turned(byte[] spins, int[] sites) {
    byte[] turned = spins.clone();
    for (int site : sites) {
      turned[site] = (byte) -spins[site];
    }
    return turned;
  }

  private double[] diagonal(byte[] spins) {
    byte[] extended = Arrays.copyOf(spins, spins.length + 1);
    extended[spins.length] = 1;
    double[] diagonal = new double[operators.count()];
    for (int a = 0; a < diagonal.length; a++) {
      double[] coefficients = operators.couplings().get(a).coefficients();
      int[] rows = operators.couplings().get(a).rows();
      for (int k = 0; k < coefficients.length; k++) {
        diagonal[a] += coefficients[k] * (extended[rows[2 * k]] * extended[rows[2 * k + 1]]);
      }
    }
    return diagonal;
  }

  /**
   * With work space for each operator's flips and elements. The elements of a flip come operator by
   * operator.
   */
  private Row row(
      byte[] spins, int mostNear, int[][] which, float[][] values, float[][] imaginaries) {
    double[] diagonal = diagonal(spins);
    List<int[]> near = new ArrayList<>();
    List<Far> far = new ArrayList<>();
    int[] counts = new int[diagonal.length];
    for (ConnectedElements.Flip flip : operators.flips()) {
      int[] sites = flip.sites();
      if (fixedMagnetization && !isBalanced(sites, spins)) {
        continue;
      }
      List<ConnectedElements.Element> elements = flip.elements();
      int place = near.size();
      for (int e = 0; e < elements.size(); ) {
        int a = elements.get(e).operator();
        double sum = 0;
        double imaginary = 0;
        for (; e < elements.size() && elements.get(e).operator() == a; e++) {
          ConnectedElements.Element element = elements.get(e);
          if (!element.imaginary()) {
            sum += value(element, spins);
          } else if (imaginaries.length > 0) {
            imaginary += value(element, spins);
          }
        }
        boolean acts = sum != 0 || imaginary != 0;
        if (sites.length == 0) {
          diagonal[a] += sum;
        } else if (acts && sites.length > mostNear) {
          far.add(new Far(sites, a, sum, imaginary));
        } else if (acts) {
          if (imaginaries.length > 0) {
            imaginaries[a][counts[a]] = (float) imaginary;
          }
          which[a][counts[a]] = place;
          values[a][counts[a]++] = (float) sum;
          if (place == near.size()) {
            near.add(sites);
          }
        }
      }
    }
    var row =
        new Row(
            diagonal,
            near.toArray(int[][]::new),
            new int[counts.length][],
            new float[counts.length][],
            new float[imaginaries.length][],
            far);
    Arrays.setAll(row.which, a -> Arrays.copyOf(which[a], counts[a]));
    Arrays.setAll(row.elements, a -> Arrays.copyOf(values[a], counts[a]));
    Arrays.setAll(row.imaginary, a -> Arrays.copyOf(imaginaries[a], counts[a]));
    return row;
  }

  private static double value(ConnectedElements.Element element, byte[] spins) {
    int sign = 1;
    for (int site : element.reads()) {
      sign *= spins[site];
    }
    return sign * element.coefficient();
  }

  Row[] rows(byte[][] samples, int mostNear, boolean complex) {
    int[][] which = new int[operators.count()][operators.flips().size()];
    float[][] elements = new float[operators.count()][operators.flips().size()];
    float[][] imaginary = new float[complex ? operators.count() : 0][operators.flips().size()];
    return Arrays.stream(samples)
        .map(spins -> row(spins, mostNear, which, elements, imaginary))
        .toArray(Row[]::new);
  }

  /** As [sample][operator][image], with a new φ for every flip. */
  double[][][] afresh(Images images, byte[][] samples, double[][] values, boolean complex) {
    Row[] rows = rows(samples, 0, complex);
    double[][][] applied = new double[samples.length][operators.count()][values[0].length];
    for (int s = 0; s < samples.length; s++) {
      for (int a = 0; a < operators.count(); a++) {
        Vectors.addScaled(rows[s].diagonal[a], values[s], applied[s][a]);
      }
      addFar(images, samples[s], rows[s].far, applied[s]);
    }
    return applied;
  }

  /** By the ratios of the kernels. */
  Images.Terms on(ImageSum sum, byte[][] samples, boolean derive) {
    Row[] rows = rows(samples, NEAR, false);
    int images = sum.images().size();
    ImageSum.Pass pass = sum.new Pass();
    var terms =
        new Images.Terms(
            new double[samples.length][images],
            new double[samples.length][operators.count()][images],
            (sample, real, imaginary, result) -> pass.derivatives(sample, real, result));
    float[] hopping = new float[KERNELS.width()];
    pass.run(
        samples,
        Arrays.stream(rows).map(Row::near).toArray(int[][][]::new),
        derive,
        (s, first, count, values, ratios) -> {
          System.arraycopy(values, 0, terms.values()[s], first, count);
          for (int a = 0; a < operators.count(); a++) {
            KERNELS.combine(ratios, rows[s].which[a], rows[s].elements[a], hopping);
            double[] applied = terms.applied()[s][a];
            double diagonal = rows[s].diagonal[a];
            for (int l = 0; l < count; l++) {
              applied[first + l] = values[l] * (diagonal + hopping[l]);
            }
          }
        });
    for (int s = 0; s < samples.length; s++) {
      addFar(sum, samples[s], rows[s].far, terms.applied()[s]);
    }
    return terms;
  }

  private static void addFar(Images sum, byte[] spins, List<Far> far, double[][] applied) {
    Parallel.checkInterrupt();
    if (!far.isEmpty()) {
      double[][] flipped =
          sum.terms(far.stream().map(flip -> turned(spins, flip.sites)).toArray(byte[][]::new));
      for (int f = 0; f < flipped.length; f++) {
        double[] own = applied[far.get(f).operator];
        Vectors.addScaled(far.get(f).element, flipped[f], own);
        for (int k = 0, half = own.length / 2; far.get(f).imaginary != 0 && k < half; k++) {
          own[k] -= far.get(f).imaginary * flipped[f][half + k];
          own[half + k] += far.get(f).imaginary * flipped[f][k];
        }
      }
    }
  }
}
