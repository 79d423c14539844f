package io.qep.numerics;

import io.qep.models.BadInputException;
import io.qep.models.ParticleOperator;
import io.qep.models.ParticleOperator.Term;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Refuses a Hamiltonian of particles that has no ground state.
 *
 * <p>The test is exact for a quadratic potential, and with even on-site powers added. Other terms
 * above the second degree are tested along a few rays through their own particles, which finds most
 * ways out but proves nothing.
 */
public final class Binding {
  /** The least eigenvalue of a stiffness matrix with unit diagonal that is more than rounding. */
  private static final double FLAT = 1e-12;

  private static final double[] RAY_COMPONENTS = {1, -1, 2, -2};
  private static final int BISECTIONS = 40;
  private static final int MOST_NAMES = 12;

  private Binding() {}

  /** Throws a {@link BadInputException} that names the particles which nothing holds. */
  public static void require(ParticleOperator hamiltonian) {
    Optional<String> fault = fault(hamiltonian);
    if (fault.isPresent()) {
      throw new BadInputException("the network has no ground state: " + fault.get());
    }
  }

  /** The same for H + β × cost, where H is bound. The message gives the largest β that works. */
  public static void require(ParticleOperator hamiltonian, ParticleOperator cost, double beta) {
    Optional<String> fault = fault(hamiltonian.plus(cost.times(beta)));
    if (fault.isEmpty()) {
      return;
    }
    // The β that bind form an interval about 0, whose end is found on a logarithmic scale.
    double works = Math.min(1, Math.abs(beta)) * Math.signum(beta) * 1e-9;
    String remedy = "No β of this sign works. Use Nudge.response";
    if (fault(hamiltonian.plus(cost.times(works))).isEmpty()) {
      double fails = beta;
      for (int k = 0; k < BISECTIONS; k++) {
        double middle = works * Math.sqrt(fails / works);
        if (fault(hamiltonian.plus(cost.times(middle))).isEmpty()) {
          works = middle;
        } else {
          fails = middle;
        }
      }
      BigDecimal largest =
          BigDecimal.valueOf(Math.abs(works)).round(new MathContext(4, RoundingMode.DOWN));
      remedy =
          "The largest |β| that works is "
              + largest.toPlainString()
              + ". Set Nudge's beta well below it, or use Nudge.response";
    }
    throw new BadInputException(
        "the nudge β = " + beta + " unbinds the network: " + fault.get() + ". " + remedy);
  }

  private static Optional<String> fault(ParticleOperator hamiltonian) {
    int n = hamiltonian.sites();
    var massless = new BitSet();
    massless.set(0, n);
    hamiltonian.kinetic().forEach(term -> massless.set(term.particle(), term.coefficient() < 0));
    if (!massless.isEmpty()) {
      return Optional.of("there is no positive mass for " + names(massless.stream()));
    }
    List<Term> steep =
        hamiltonian.terms().stream().filter(term -> term.monomial().degree() > 2).toList();
    var harmonic = new BitSet();
    harmonic.set(0, n);
    for (Term term : steep) {
      int[] particles = Arrays.stream(term.monomial().factors()).distinct().toArray();
      if (fallsAlongSomeRay(steep, particles, n)) {
        return Optional.of(falls(Arrays.stream(particles)));
      }
      if (particles.length == 1) {
        harmonic.clear(particles[0]);
      }
    }
    return slack(Wick.origin(n).hessian(hamiltonian), n, harmonic.stream().toArray());
  }

  /** Whether the leading power is odd or has a negative coefficient, in one of some directions. */
  private static boolean fallsAlongSomeRay(List<Term> steep, int[] particles, int n) {
    double[] ray = new double[n];
    int bits = particles.length > 4 ? 1 : 2;
    for (int code = 0; code < 1 << (bits * particles.length); code++) {
      for (int k = 0; k < particles.length; k++) {
        ray[particles[k]] = RAY_COMPONENTS[(code >> (bits * k)) % (1 << bits)];
      }
      double[] sums = new double[Integer.SIZE];
      double[] sizes = new double[Integer.SIZE];
      for (Term term : steep) {
        double value = term.coefficient() * term.monomial().valueAt(ray);
        sums[term.monomial().degree()] += value;
        sizes[term.monomial().degree()] += Math.abs(value);
      }
      int leading = sums.length - 1;
      while (leading > 0 && Math.abs(sums[leading]) <= FLAT * sizes[leading]) {
        leading--;
      }
      if (sums[leading] < 0) {
        return true;
      }
    }
    return false;
  }

  /** Tests the block of the stiffness matrix that belongs to some particles. */
  private static Optional<String> slack(double[] stiffness, int n, int[] particles) {
    int size = particles.length;
    if (size == 0) {
      return Optional.empty();
    }
    int[] loose = Arrays.stream(particles).filter(i -> !(stiffness[i * n + i] > 0)).toArray();
    if (loose.length > 0) {
      return Optional.of(falls(Arrays.stream(loose)));
    }
    double[] block = new double[size * size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        int i = particles[a];
        int j = particles[b];
        block[a * size + b] =
            stiffness[i * n + j]
                / Math.sqrt(stiffness[i * n + i])
                / Math.sqrt(stiffness[j * n + j]);
      }
    }
    if (Dense.diagonalize(size, block)[0] > FLAT) {
      return Optional.empty();
    }
    return Optional.of(
        falls(
            IntStream.range(0, size)
                .filter(a -> block[a] * block[a] * size > 1e-2)
                .map(a -> particles[a])));
  }

  private static String falls(IntStream particles) {
    return "the potential does not rise along a motion of " + names(particles);
  }

  private static String names(IntStream particles) {
    int[] all = particles.toArray();
    return Arrays.stream(all)
            .limit(MOST_NAMES)
            .mapToObj(i -> "r" + i)
            .collect(Collectors.joining(", "))
        + (all.length > MOST_NAMES ? " and " + (all.length - MOST_NAMES) + " more" : "");
  }
}
