package io.qep.vmc.internal.analysis;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The best product states of a Pauli sum. The energy is linear in each spin's Bloch vector, so
 * turning one spin at a time against its local field never raises it.
 */
public final class MeanField {
  private static final int MOST_SWEEPS = 200;
  private static final int MOST_TURNED = 32;
  private static final double CONVERGED = 1e-3;

  /** Energies within this share of the sum of the local fields are tied. */
  private static final double TIE = 1e-5;

  /** Two minima are the same if no spin's ⟨Z⟩ differs by so much. */
  private static final double DISTINCT = 0.4;

  /**
   * A local minimum.
   *
   * @param bloch ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ of each spin in turn
   * @param field the size of the local field on each spin, half of what it costs to turn it
   */
  public record Minimum(double energy, double[] bloch, double[] field) implements Serializable {
    public double z(int spin) {
      return bloch[3 * spin + 2];
    }

    /** The image under the global flip, which keeps X. */
    public Minimum flipped() {
      double[] image = new double[bloch.length];
      Arrays.setAll(image, k -> k % 3 == 0 ? bloch[k] : -bloch[k]);
      return new Minimum(energy, image, field);
    }

    /** The image under a symmetry, in which spin i takes the state of {@code permutation[i]}. */
    public Minimum moved(int[] permutation) {
      double[] image = new double[bloch.length];
      Arrays.setAll(image, k -> bloch[3 * permutation[k / 3] + k % 3]);
      return new Minimum(
          energy, image, Arrays.stream(permutation).mapToDouble(i -> field[i]).toArray());
    }

    /** Whether no permutation would make it differ from itself. */
    public boolean isUniform() {
      var all = IntStream.range(0, field.length).mapToDouble(this::z).summaryStatistics();
      return all.getMax() - all.getMin() <= DISTINCT;
    }

    /** The overlap of the two states, were they both real and positive. */
    public double overlap(Minimum other) {
      double overlap = 1;
      for (int i = 0; i < field.length; i++) {
        overlap *=
            Math.sqrt(Math.max(0, (1 + z(i)) * (1 + other.z(i)))) / 2
                + Math.sqrt(Math.max(0, (1 - z(i)) * (1 - other.z(i)))) / 2;
      }
      return overlap;
    }

    public boolean differsFrom(Minimum other) {
      for (int i = 0; i < field.length; i++) {
        if (Math.abs(z(i) - other.z(i)) > DISTINCT) {
          return true;
        }
      }
      return false;
    }
  }

  private final int spins;
  private final double[] coefficients;

  /** For each term, the Bloch components that it multiplies. */
  private final int[][] components;

  /** For each spin, the terms that act on it. */
  private final int[][] termsAt;

  private final BooleanSupplier late;

  public MeanField(PauliSum hamiltonian) {
    this(hamiltonian, () -> false);
  }

  /** Once it is late, it makes no further start, and gives the one in hand a single sweep. */
  public MeanField(PauliSum hamiltonian, BooleanSupplier late) {
    this.late = late;
    spins = hamiltonian.sites();
    List<PauliSum.Term> terms = hamiltonian.terms();
    coefficients = new double[terms.size()];
    components = new int[terms.size()][];
    int[] counts = new int[spins];
    for (int t = 0; t < terms.size(); t++) {
      PauliString string = terms.get(t).string();
      coefficients[t] = terms.get(t).coefficient();
      components[t] = new int[string.size()];
      for (int k = 0; k < string.size(); k++) {
        components[t][k] =
            3 * string.site(k)
                + switch (string.factor(k)) {
                  case X -> 0;
                  case Y -> 1;
                  case Z -> 2;
                };
        counts[string.site(k)]++;
      }
    }
    termsAt = new int[spins][];
    Arrays.setAll(termsAt, i -> new int[counts[i]]);
    for (int t = 0; t < terms.size(); t++) {
      for (int component : components[t]) {
        termsAt[component / 3][--counts[component / 3]] = t;
      }
    }
  }

  /**
   * The distinct minima, lowest first, that are reached from the gauge's paramagnet, from the
   * mirror image of the best minimum, and from some random states.
   */
  public List<Minimum> minima(SignGauge gauge, int randomStarts, UniformRandomProvider random) {
    List<Minimum> found = new ArrayList<>();
    for (int start = 0; start <= randomStarts && (start == 0 || !late.getAsBoolean()); start++) {
      double[] bloch = new double[3 * spins];
      for (int i = 0; i < spins; i++) {
        // Of the first start's tilts, only the sign matters: it picks one of two equal wells.
        double z = start == 0 ? 1e-2 : 2 * random.nextDouble() - 1;
        double azimuth = start == 0 || gauge.stoquastic() ? 0 : 2 * Math.PI * random.nextDouble();
        double radius = (gauge.spins().get(i) ? -1 : 1) * Math.sqrt(1 - z * z);
        bloch[3 * i] = radius * Math.cos(azimuth);
        bloch[3 * i + 1] = radius * Math.sin(azimuth);
        bloch[3 * i + 2] = z;
      }
      found.add(relax(bloch));
    }
    // Where a rotation leaves the energy alone, the first start's is the state with no Z order.
    Minimum plain = found.get(0);
    double margin = TIE * Arrays.stream(plain.field()).sum();
    Comparator<Minimum> lowestFirst =
        Comparator.comparingDouble(well -> well.energy() - (well.equals(plain) ? margin : 0));
    found.sort(lowestFirst);
    Minimum mirror = found.get(0).flipped();
    found.add(relax(mirror.bloch()));
    if (!gauge.stoquastic() && !late.getAsBoolean()) {
      found.addAll(List.of(escape(found.get(0)), escape(found.get(found.size() - 1))));
    }
    found.sort(lowestFirst);
    List<Minimum> distinct = new ArrayList<>();
    for (Minimum well : found) {
      if (distinct.stream().allMatch(well::differsFrom)) {
        distinct.add(well);
      }
    }
    return distinct;
  }

  /**
   * Frustrated terms give a few spins several ways to sit within one order of the rest, and random
   * starts seldom hit both. So the spins with the most terms are turned over in turn, and kept so
   * if that is lower.
   */
  private Minimum escape(Minimum from) {
    Minimum best = from;
    for (int spin :
        IntStream.range(0, spins)
            .boxed()
            .sorted(Comparator.comparing(i -> -termsAt[i].length))
            .limit(MOST_TURNED)
            .toList()) {
      double[] bloch = best.bloch().clone();
      for (int axis = 0; axis < 3; axis++) {
        bloch[3 * spin + axis] *= -1;
      }
      Minimum turned = relax(relax(bloch, spin).bloch());
      best = turned.energy() < best.energy() - TIE * Math.abs(best.energy()) ? turned : best;
    }
    return best;
  }

  private Minimum relax(double[] bloch) {
    return relax(bloch, -1);
  }

  private Minimum relax(double[] bloch, int held) {
    return relax(bloch, held, CONVERGED, MOST_SWEEPS);
  }

  /** Turns the spins, in place, until none moves by more than a tolerance in a sweep. */
  public Minimum settle(double[] bloch, double tolerance, int sweeps) {
    return relax(bloch, -1, tolerance, sweeps);
  }

  private Minimum relax(double[] bloch, int held, double tolerance, int sweeps) {
    double[] sizes = new double[spins];
    double[] field = new double[3];
    double change = 1;
    for (int sweep = 0;
        sweep < sweeps && change > tolerance && (sweep == 0 || !late.getAsBoolean());
        sweep++) {
      Parallel.checkInterrupt();
      change = 0;
      for (int i = 0; i < spins; i++) {
        localField(i, bloch, field);
        sizes[i] = Math.sqrt(field[0] * field[0] + field[1] * field[1] + field[2] * field[2]);
        for (int axis = 0; axis < 3 && sizes[i] > 0 && i != held; axis++) {
          double turned = -field[axis] / sizes[i];
          change = Math.max(change, Math.abs(turned - bloch[3 * i + axis]));
          bloch[3 * i + axis] = turned;
        }
      }
    }
    double energy = 0;
    for (int t = 0; t < coefficients.length; t++) {
      double term = coefficients[t];
      for (int component : components[t]) {
        term *= bloch[component];
      }
      energy += term;
    }
    return new Minimum(energy, bloch, sizes);
  }

  /** ∂energy/∂(the Bloch vector of one spin). */
  private void localField(int spin, double[] bloch, double[] field) {
    Arrays.fill(field, 0);
    for (int t : termsAt[spin]) {
      double product = coefficients[t];
      int axis = 0;
      for (int component : components[t]) {
        if (component >= 3 * spin && component < 3 * spin + 3) {
          axis = component - 3 * spin;
        } else {
          product *= bloch[component];
        }
      }
      field[axis] += product;
    }
  }
}
