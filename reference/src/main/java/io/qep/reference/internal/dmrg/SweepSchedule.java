package io.qep.reference.internal.dmrg;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Dense;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** A Hamiltonian as a real matrix product operator, and the schedule of sweeps that settles it. */
public final class SweepSchedule {
  private static final int FIRST_BOND = 8;
  private static final double[] COLD_NOISE = {1e-5, 1e-7};
  private static final double[] WARM_NOISE = {1e-9};

  private static final int EXPLORING_SWEEPS = 2;

  /** Later local problems are solved only roughly, since the next sweep changes them again. */
  private static final Lanczos THOROUGH = new Lanczos(48);

  private static final Lanczos BRIEF = new Lanczos(12);

  /** A discarded weight above which observables may be off in their fourth digit. */
  private static final double TRUNCATED = 1e-7;

  private final DmrgSettings settings;
  private final PauliSum hamiltonian;
  private final boolean extraSpin;

  /** The multiple of the identity, which is kept out of the operator so that it costs no digits. */
  private final double constant;

  private final double size;
  private final List<Mpo.Site> operator;
  private final int[] nearSymmetries;

  /** A chain needs two sites, so a lone spin gets the extra one too. */
  public SweepSchedule(DmrgSettings settings, PauliSum hamiltonian, boolean extraSpin) {
    this.settings = settings;
    this.hamiltonian = hamiltonian;
    this.extraSpin = extraSpin || !hamiltonian.isReal() || hamiltonian.sites() == 1;
    List<RealPauliString> all = RealPauliString.of(hamiltonian, this.extraSpin);
    constant =
        all.stream()
            .filter(s -> s.factors().isEmpty())
            .mapToDouble(RealPauliString::coefficient)
            .sum();
    List<RealPauliString> strings = all.stream().filter(s -> !s.factors().isEmpty()).toList();
    size = strings.stream().mapToDouble(s -> Math.abs(s.coefficient())).sum();
    nearSymmetries =
        IntStream.rangeClosed(1, 3).filter(factor -> nearlyCommutes(strings, factor)).toArray();
    settings.requireMemory(sites(), 1);
    operator = Mpo.of(strings, sites());
    settings.requireMemory(sites(), operator.stream().mapToInt(Mpo.Site::right).max().orElse(1));
  }

  DmrgSettings settings() {
    return settings;
  }

  PauliSum hamiltonian() {
    return hamiltonian;
  }

  boolean hasExtraSpin() {
    return extraSpin;
  }

  int sites() {
    return hamiltonian.sites() + (extraSpin ? 1 : 0);
  }

  /** Σ |coefficient| per spin. */
  double scale() {
    return size == 0 ? 1 : size / hamiltonian.sites();
  }

  double variance(Mps state, double energy) {
    return Math.max(0, state.meanSquare(operator) - (energy - constant) * (energy - constant));
  }

  /** From a random state, which has a part in every sector of whatever H conserves. */
  public DmrgState fromNothing(long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    List<Matrix> isometries = new ArrayList<>();
    int bond = 1;
    for (int site = 0; site < sites() - 2; site++) {
      int next = Math.min(2 * bond, Math.min(FIRST_BOND, settings.bondDimension()));
      double[] rows =
          Dense.rowSpace(next, 2 * bond, random.doubles(2L * bond * next, -1, 1).toArray(), 0);
      isometries.add(new Matrix(next, 2 * bond, rows).transposed());
      bond = next;
    }
    var centre = new Matrix(2 * bond, 2, random.doubles(4L * bond, -1, 1).toArray());
    var sweeper = new TwoSiteEngine(operator, new Mps(isometries, centre));
    double lowest = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < EXPLORING_SWEEPS; sweep++) {
      lowest = sweeper.sweep(exploration(random)).energy();
    }
    // An ordered state settles in one of its wells by chance, and no local step leads to the other.
    for (int factor : nearSymmetries) {
      var mirror = new TwoSiteEngine(operator, sweeper.state().flipped(factor));
      double energy = mirror.sweep(exploration(random)).energy();
      if (energy < lowest) {
        lowest = energy;
        sweeper = mirror;
      }
    }
    return settle(sweeper, COLD_NOISE, seed);
  }

  /** Whether most of H, but not all, commutes with one factor on every site. */
  private boolean nearlyCommutes(List<RealPauliString> strings, int factor) {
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
  private TwoSiteEngine.Plan exploration(UniformRandomProvider random) {
    int bond = Math.min(FIRST_BOND, settings.bondDimension());
    Consumer<double[]> shake =
        state ->
            Vectors.addScaled(
                1 / Math.sqrt(state.length), random.doubles(state.length, -1, 1).toArray(), state);
    return new TwoSiteEngine.Plan(
        bond, bond, 0, 1e-3, shake, THOROUGH, 100 * scale() * settings.tolerance());
  }

  DmrgState from(Mps nearby, long seed) {
    return settle(new TwoSiteEngine(operator, nearby), WARM_NOISE, seed);
  }

  private DmrgState settle(TwoSiteEngine sweeper, double[] noise, long seed) {
    int bond = Math.max(FIRST_BOND, sweeper.state().bondDimension());
    var pass = new TwoSiteEngine.Pass(Double.POSITIVE_INFINITY, 0);
    List<State.Step> steps = new ArrayList<>();
    boolean converged = false;
    for (int sweep = 0; sweep < settings.maxSweeps() && !converged; sweep++) {
      bond = (int) Math.min(settings.bondDimension(), 2L * bond);
      double weight = sweep < noise.length ? noise[sweep] : 0;
      double residual = scale() * Math.max(weight, 100 * settings.tolerance());
      double before = pass.energy();
      double cutoff = Math.max(settings.cutoff(), weight / 100);
      pass =
          sweeper.sweep(
              new TwoSiteEngine.Plan(1, bond, cutoff, weight, state -> {}, BRIEF, residual));
      steps.add(new State.Step(Estimate.exact(pass.energy() + constant), Double.NaN));
      double change = Math.abs(pass.energy() - before);
      // Truncation disturbs each sweep by about the discarded weight, so the energy settles no
      // finer.
      boolean full = bond == settings.bondDimension() || pass.discarded() <= settings.cutoff();
      converged =
          sweep >= noise.length
              && full
              && change <= Math.max(settings.tolerance(), pass.discarded() / 10) * size;
      settings.report(
          String.format(
              Locale.ROOT,
              "dmrg, sweep %d: energy %.12g, discarded weight %.1e",
              sweep + 1,
              pass.energy() + constant,
              pass.discarded()));
    }
    List<Warning> warnings = new ArrayList<>();
    if (!converged) {
      warnings.add(
          new Warning(
              "not converged",
              "the energy was still changing after "
                  + settings.maxSweeps()
                  + " sweeps. Raise Dmrg.maxSweeps"));
    }
    if (pass.discarded() > TRUNCATED) {
      warnings.add(
          new Warning(
              "truncated",
              String.format(
                  Locale.ROOT,
                  "a bond discarded a weight of %.1e, so the state is approximate although its errors read 0. Raise Dmrg.bondDimension or lower Dmrg.cutoff",
                  pass.discarded())));
    }
    return new DmrgState(
        this, sweeper.state(), pass.energy() + constant, pass.discarded(), warnings, steps, seed);
  }
}
