package io.qep.internal.mps;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Dense;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A Hamiltonian laid out on a chain, as a real matrix product operator. A complex one has an extra
 * spin at the end, as {@link RealPauliString} explains, and ψ(s) = Φ(s, ↑) − i Φ(s, ↓).
 */
public final class SpinChain {
  /** The bond dimension at which a search begins. */
  public static final int FIRST_BOND = 8;

  private static final Lanczos THOROUGH = new Lanczos(48);

  private final PauliSum hamiltonian;
  private final SiteOrder order;
  private final boolean extraSpin;

  /** The multiple of the identity, which is kept out of the operator so that it costs no digits. */
  private final double constant;

  private final double size;
  private final double typicalSize;
  private final List<RealPauliString> strings;
  private @Nullable List<Mpo.Site> operator;

  /** A chain needs two sites, so a lone spin gets the extra one too. */
  public SpinChain(PauliSum hamiltonian, SiteOrder order, boolean extraSpin) {
    this.hamiltonian = hamiltonian;
    this.order = order;
    this.extraSpin = extraSpin || !hamiltonian.isReal() || hamiltonian.sites() == 1;
    List<RealPauliString> all = RealPauliString.of(hamiltonian, order, this.extraSpin);
    constant =
        all.stream()
            .filter(s -> s.factors().isEmpty())
            .mapToDouble(RealPauliString::coefficient)
            .sum();
    strings = all.stream().filter(s -> !s.factors().isEmpty()).toList();
    size = strings.stream().mapToDouble(s -> Math.abs(s.coefficient())).sum();
    double median =
        strings.stream()
            .mapToDouble(s -> Math.abs(s.coefficient()))
            .sorted()
            .skip(Math.max(0, strings.size() - 1) / 2)
            .findFirst()
            .orElse(0);
    typicalSize = Math.max(size / 100, Math.min(size, median * strings.size()));
  }

  /** Another Hamiltonian of the same spins, on a chain that can take this one's states. */
  public SpinChain with(PauliSum other) {
    return new SpinChain(other, order, extraSpin);
  }

  public PauliSum hamiltonian() {
    return hamiltonian;
  }

  public SiteOrder order() {
    return order;
  }

  public boolean hasExtraSpin() {
    return extraSpin;
  }

  public int sites() {
    return hamiltonian.sites() + (extraSpin ? 1 : 0);
  }

  /** To be added to the energy of a sweep. */
  public double constant() {
    return constant;
  }

  /** Σ |coefficient|. */
  public double size() {
    return size;
  }

  /** The same per spin. */
  public double scale() {
    return size == 0 ? 1 : size / hamiltonian.sites();
  }

  /**
   * The size as if every term had the median coefficient. A few large terms, such as penalties, set
   * the size and not the spacing of the lowest levels.
   */
  public double typicalSize() {
    return typicalSize;
  }

  /** The same per term. */
  public double typicalCoefficient() {
    return strings.isEmpty() ? 1 : typicalSize / strings.size();
  }

  private synchronized List<Mpo.Site> operator() {
    if (operator == null) {
      operator = Mpo.of(strings, sites());
    }
    return operator;
  }

  /** The operator's channels to the right of each site. */
  public int[] channels() {
    return operator().stream().mapToInt(Mpo.Site::right).toArray();
  }

  /**
   * The same without building the operator: the fewer of the different heads and tails that cross
   * each cut, and two. It is an upper bound.
   */
  public int[] mostChannels() {
    List<Set<Integer>> heads =
        IntStream.range(0, sites()).<Set<Integer>>mapToObj(cut -> new HashSet<>()).toList();
    List<Set<Integer>> tails =
        IntStream.range(0, sites()).<Set<Integer>>mapToObj(cut -> new HashSet<>()).toList();
    for (RealPauliString string : strings) {
      Parallel.checkInterrupt();
      int head = 0;
      int tail = 0;
      for (Map.Entry<Integer, Integer> factor : string.factors().entrySet()) {
        tail += code(factor.getKey(), factor.getValue());
      }
      for (int cut = string.factors().firstKey(); cut < string.factors().lastKey(); cut++) {
        Integer factor = string.factors().get(cut);
        head += factor == null ? 0 : code(cut, factor);
        heads.get(cut).add(head);
        tails.get(cut).add(tail - head);
      }
    }
    return IntStream.range(0, sites())
        .map(cut -> 2 + Math.min(heads.get(cut).size(), tails.get(cut).size()))
        .toArray();
  }

  /** A hash whose sums seldom collide. */
  private static int code(int position, int factor) {
    return Long.hashCode(Seeds.derive(4L * position + factor));
  }

  /** Sweeps from a state of this chain, or of the same without its extra spin. */
  public TwoSiteEngine engine(Mps start) {
    return engine(start, List.of());
  }

  /** The same for the lowest state that is orthogonal to some others, if it is not far above. */
  public TwoSiteEngine engine(Mps start, List<Mps> avoided) {
    List<Mps> phases =
        avoided.stream()
            .flatMap(state -> extraSpin ? Stream.of(state, state.turned()) : Stream.of(state))
            .toList();
    return new TwoSiteEngine(operator(), fitted(start), phases, 2 * scale());
  }

  /** The same state with the extra spin, if this chain has one. */
  public Mps fitted(Mps state) {
    return state.sites() < sites() ? state.extended() : state;
  }

  /** A random state, which has a part in every sector of whatever H conserves. */
  public Mps random(int mostBond, UniformRandomProvider random) {
    List<Matrix> isometries = new ArrayList<>();
    int bond = 1;
    for (int site = 0; site < sites() - 2; site++) {
      int next = Math.min(2 * bond, Math.min(FIRST_BOND, mostBond));
      double[] rows =
          Dense.rowSpace(next, 2 * bond, random.doubles(2L * bond * next, -1, 1).toArray(), 0);
      isometries.add(new Matrix(next, 2 * bond, rows).transposed());
      bond = next;
    }
    return new Mps(isometries, new Matrix(2 * bond, 2, random.doubles(4L * bond, -1, 1).toArray()));
  }

  /**
   * A product state, or on a real chain its real part. The bond carries a complex number.
   *
   * @param bloch ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ of each spin in turn
   */
  public Mps product(double[] bloch) {
    List<Matrix> tensors = new ArrayList<>();
    for (int position = 0; position < hamiltonian.sites(); position++) {
      int k = 3 * order.spin(position);
      // A slight tilt keeps every amplitude, and so the real part, from vanishing.
      double polar = Math.acos(Math.max(-1, Math.min(1, bloch[k + 2])) * (1 - 1e-6));
      double azimuth = Math.atan2(bloch[k + 1], bloch[k]);
      double up = Math.cos(polar / 2);
      double re = Math.sin(polar / 2) * Math.cos(azimuth);
      double im = Math.sin(polar / 2) * Math.sin(azimuth);
      double[] entries = {up, 0, re, im, 0, up, -im, re};
      tensors.add(
          position == 0 ? new Matrix(2, 2, Arrays.copyOf(entries, 4)) : new Matrix(4, 2, entries));
    }
    if (extraSpin) {
      tensors.add(new Matrix(4, 1, new double[] {1, 0, 0, -1}));
    } else {
      tensors.add(tensors.remove(tensors.size() - 1).times(new Matrix(2, 1, new double[] {1, 0})));
    }
    return Mps.of(tensors);
  }

  /**
   * The mirror images of a state: after X, Y or Z on every site, where most of H commutes with that
   * but not all. An ordered state settles in one of its wells by chance, and no local step leads to
   * the other.
   */
  public List<Mps> mirrors(Mps state) {
    return IntStream.rangeClosed(1, 3)
        .filter(this::nearlyCommutes)
        .mapToObj(state::flipped)
        .toList();
  }

  /** A state after a string of X and Z. */
  public Mps after(PauliString string, Mps state) {
    return state.after(
        RealPauliString.of(PauliSum.of(hamiltonian.sites(), 1, string), order, extraSpin).get(0));
  }

  private boolean nearlyCommutes(int factor) {
    double odd =
        strings.stream()
            .filter(s -> s.factors().values().stream().filter(f -> f != factor).count() % 2 == 1)
            .mapToDouble(s -> Math.abs(s.coefficient()))
            .sum();
    return odd > 0 && odd < size / 2;
  }

  /**
   * A sweep at a small, full bond dimension that adds a random vector to every local state. Without
   * it, a conserved quantity would keep the value that the first steps chose for it.
   */
  public static TwoSiteEngine.Plan exploration(
      int bond, double residual, UniformRandomProvider random) {
    Consumer<double[]> shake =
        state ->
            Vectors.addScaled(
                1 / Math.sqrt(state.length), random.doubles(state.length, -1, 1).toArray(), state);
    return new TwoSiteEngine.Plan(bond, bond, 0, 1e-3, shake, THOROUGH, residual);
  }

  /** The mean of each observable. */
  public double[] means(Mps state, List<PauliSum> observables) {
    return state.means(
        observables.stream().map(o -> RealPauliString.of(o, order, extraSpin)).toList());
  }

  public double variance(Mps state, double energy) {
    return Math.max(0, state.meanSquare(operator()) - (energy - constant) * (energy - constant));
  }

  /** |⟨first|second⟩|². */
  public double fidelity(Mps first, Mps second) {
    double real = fitted(first).overlap(fitted(second));
    double imaginary = extraSpin ? fitted(first).overlap(fitted(second).turned()) : 0;
    return real * real + imaginary * imaginary;
  }
}
