package io.qep.internal.mps;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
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
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A Hamiltonian laid out on a chain, as a matrix product operator that conserves a charge. */
public final class SpinChain {
  /** The bond dimension at which a search begins. */
  public static final int FIRST_BOND = 8;

  private static final Lanczos THOROUGH = new Lanczos(48);

  private final PauliSum hamiltonian;
  private final SiteOrder order;
  private final Charge charge;

  /** The multiple of the identity, which is kept out of the operator so that it costs no digits. */
  private final double constant;

  private final double size;
  private final double typicalSize;
  private final List<ChainString> strings;
  private @Nullable Mpo operator;

  /** With no charge. */
  public SpinChain(PauliSum hamiltonian, SiteOrder order) {
    this(hamiltonian, order, Charge.NONE);
  }

  private SpinChain(PauliSum hamiltonian, SiteOrder order, Charge charge) {
    this.hamiltonian = hamiltonian;
    this.order = order;
    this.charge = charge;
    List<ChainString> all = ChainString.of(hamiltonian, order, charge);
    constant = all.stream().filter(s -> s.factors().isEmpty()).mapToDouble(ChainString::real).sum();
    strings = all.stream().filter(s -> !s.factors().isEmpty()).toList();
    size = strings.stream().mapToDouble(ChainString::size).sum();
    double median =
        strings.stream()
            .mapToDouble(ChainString::size)
            .sorted()
            .skip(Math.max(0, strings.size() - 1) / 2)
            .findFirst()
            .orElse(0);
    typicalSize = Math.max(size / 100, Math.min(size, median * strings.size()));
  }

  /** The same chain with a charge, or with none if H does not conserve that. */
  public SpinChain keeping(Charge wanted) {
    Charge kept = wanted.isKeptBy(hamiltonian) ? wanted : Charge.NONE;
    return kept == charge ? this : new SpinChain(hamiltonian, order, kept);
  }

  /** Another Hamiltonian of the same spins, on a chain that can take this one's states. */
  public SpinChain with(PauliSum other) {
    return new SpinChain(other, order, charge.isKeptBy(other) ? charge : Charge.NONE);
  }

  public PauliSum hamiltonian() {
    return hamiltonian;
  }

  public SiteOrder order() {
    return order;
  }

  public Charge charge() {
    return charge;
  }

  public int sites() {
    return hamiltonian.sites();
  }

  /** 2 if the operator is complex. */
  public int parts() {
    return hamiltonian.isReal() ? 1 : 2;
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

  synchronized Mpo operator() {
    if (operator == null) {
      operator =
          Mpo.of(
              charge == Charge.MAGNETIZATION
                  ? strings.stream().flatMap(string -> string.inLadders().stream()).toList()
                  : strings,
              sites());
    }
    return operator;
  }

  /** The operator's channels to the right of each site. */
  public int[] channels() {
    return operator().forwards().stream()
        .limit(sites())
        .mapToInt(site -> site.channels().size())
        .toArray();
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
    for (ChainString string : strings) {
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

  /** Sweeps from a state that has this chain's charge, or from any if the chain has none. */
  public TwoSiteEngine engine(Mps start) {
    return engine(start, List.of(), 0);
  }

  /**
   * The same for the lowest state that is orthogonal to some others.
   *
   * @param penalty how far above those it may lie
   */
  public TwoSiteEngine engine(Mps start, List<Mps> avoided, double penalty) {
    Mps state = fitted(start);
    return emptyEngine(state.total(), state.parts(), avoided, penalty).from(state);
  }

  TwoSiteEngine emptyEngine(int total, int leastParts, List<Mps> avoided, double penalty) {
    return new TwoSiteEngine(
        operator(),
        Space.single(charge, total),
        Math.max(parts(), leastParts),
        avoided.stream().map(this::fitted).toList(),
        penalty);
  }

  /** The same state without its charge, if this chain has none. */
  public Mps fitted(Mps state) {
    return charge == Charge.NONE ? state.dense() : state;
  }

  /** A random state with a value of this chain's charge. */
  public Mps random(int total, int bond, UniformRandomProvider random) {
    return RandomStates.of(sites(), charge, total, bond, random);
  }

  /**
   * A product state with no charge, or on a real chain its real part.
   *
   * @param bloch ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ of each spin in turn
   */
  public Mps product(double[] bloch) {
    Space one = Mps.plain(1);
    List<BlockMatrix[]> tensors = new ArrayList<>();
    for (int position = 0; position < sites(); position++) {
      int k = 3 * order.spin(position);
      // A slight tilt keeps every amplitude, and so the real part, from vanishing.
      double polar = Math.acos(Math.max(-1, Math.min(1, bloch[k + 2])) * (1 - 1e-6));
      double azimuth = Math.atan2(bloch[k + 1], bloch[k]);
      double up = Math.cos(polar / 2);
      double re = Math.sin(polar / 2) * Math.cos(azimuth);
      double im = Math.sin(polar / 2) * Math.sin(azimuth);
      // On a real chain, the bond carries a complex number.
      double[][] entries =
          parts() == 2
              ? new double[][] {{up, 0}, {re, im}}
              : new double[][] {{up, 0, 0, up}, {re, im, -im, re}};
      Space rows = parts() == 2 || position == 0 ? one : Mps.plain(2);
      Space columns = parts() == 2 || position == sites() - 1 ? one : Mps.plain(2);
      var tensor = new BlockMatrix[2];
      for (int s = 0; s < 2; s++) {
        double[] own = entries[s];
        tensor[s] = new BlockMatrix(rows, columns, 0, parts());
        Arrays.setAll(tensor[s].values(), at -> own[rows.size() > columns.size() ? 2 * at : at]);
      }
      tensors.add(tensor);
    }
    return Mps.of(tensors).orElseThrow();
  }

  /**
   * The mirror images of a state: after X, Y or Z on every site, where most of H commutes with that
   * but not all. An ordered state settles in one of its wells by chance, and no local step leads to
   * the other. The chain must have no charge.
   */
  public List<Mps> mirrors(Mps state) {
    return IntStream.rangeClosed(1, 3)
        .filter(this::nearlyCommutes)
        .mapToObj(factor -> state.after(site -> factor))
        .toList();
  }

  /** A state after a string of X and Z, with no charge. */
  public Mps after(PauliString string, Mps state) {
    Map<Integer, Integer> factors =
        ChainString.of(PauliSum.of(sites(), 1, string), order, Charge.NONE).get(0).factors();
    return state.after(site -> factors.getOrDefault(site, 0));
  }

  private boolean nearlyCommutes(int factor) {
    double odd =
        strings.stream()
            .filter(s -> s.factors().values().stream().filter(f -> f != factor).count() % 2 == 1)
            .mapToDouble(ChainString::size)
            .sum();
    return odd > 0 && odd < size / 2;
  }

  /**
   * A sweep at a full bond dimension that adds a random vector to every local state. Without it, a
   * conserved quantity would keep the value that the first steps chose for it.
   */
  public static TwoSiteEngine.Plan exploration(
      int bond, double residual, UniformRandomProvider random) {
    Consumer<double[]> shake =
        state ->
            Vectors.addScaled(
                1 / Math.sqrt(state.length), random.doubles(state.length, -1, 1).toArray(), state);
    return new TwoSiteEngine.Plan(bond, bond, 0, 1e-3, shake, THOROUGH, residual);
  }

  /** The mean of each observable, in a state of any charge. */
  public double[] means(Mps state, List<PauliSum> observables) {
    return new Expectations(state)
        .means(observables.stream().map(o -> ChainString.of(o, order, state.charge())).toList());
  }

  /** NaN if it does not fit the heap. */
  public double variance(Mps state, double energy) {
    return Variance.of(this, fitted(state), energy);
  }
}
