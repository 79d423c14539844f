package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Chunks;
import io.qep.numerics.ConjugateGradient;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.internal.SpectralRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An eigenstate with all its amplitudes. It never changes, so threads may share it. */
public final class ExactState implements State<PauliSum> {
  /** The residual of the linear response, relative to its source. */
  private static final double RESPONSE_RESIDUAL = 1e-11;

  /** Up to so many spins, threads take a source each. Past that they share one, to save memory. */
  private static final int MOST_SIDE_BY_SIDE = 16;

  /** Up to so many spins, a state of one magnetization is written out to find its other labels. */
  private static final int MOST_LABELLED = 22;

  /** The numbers that are stored before the amplitudes. */
  private static final int FIGURES = 4;

  /**
   * What a search in sectors has told of a state.
   *
   * @param isAlike whether an operator has the same mean in every state of the multiplet
   */
  record Labels(Map<String, Object> sector, List<Levels> levels, Predicate<PauliSum> isAlike) {}

  private static final Warning ONE_OF_A_MULTIPLET =
      new Warning(
          Spectrum.DEGENERATE,
          "each level of this representation has several states, and an operator that lacks a symmetry of H differs between them. It is measured in one of them");

  private @Nullable Labels labels;
  private final GroundSearch search;
  private final PauliSum hamiltonian;
  private final Eigenstate level;

  public ExactState(GroundSearch search, PauliSum hamiltonian, Eigenstate level) {
    this.search = search;
    this.hamiltonian = hamiltonian;
    this.level = level;
  }

  ExactState labelled(Labels given) {
    labels = given;
    return this;
  }

  /** With the levels of the sectors beside it. */
  public ExactState listing(List<Levels> levels) {
    return labelled(new Labels(sector(), levels, operator -> true));
  }

  /** A degenerate state that was found in no sector may be a mixture of several. */
  @Override
  public Map<String, Object> sector() {
    if (labels != null) {
      return labels.sector;
    }
    Basis basis = wavefunction().basis();
    if (level.warnings().isEmpty() && (basis.isWhole() || basis.spins() <= MOST_LABELLED)) {
      return SymmetrySector.namesOf(hamiltonian, wavefunction().whole());
    }
    return basis.down() < 0 ? Map.of() : Map.of("magnetization", basis.spins() - 2 * basis.down());
  }

  @Override
  public List<Levels> levels() {
    return labels == null ? List.of() : labels.levels;
  }

  @Override
  public Entanglement entanglement(int... sites) {
    Amplitudes all =
        amplitudes()
            .filter(psi -> hamiltonian.sites() <= Amplitudes.MOST_SPINS)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the exact solver gives entropies up to "
                            + Amplitudes.MOST_SPINS
                            + " spins. Use the Dmrg solver"));
    return new Entanglement(ReducedDensity.spectrum(all, sites), List.of());
  }

  /**
   * Within a sector, a nudge acts by its part that has the symmetries. To first order the rest
   * moves no observable that has them too.
   */
  private PauliSum acting(PauliSum cost, List<PauliSum> observables) {
    Basis basis = wavefunction().basis();
    Orbits orbits = basis.orbits();
    if (orbits == null) {
      return sized(cost);
    }
    if (basis.down() >= 0) {
      Invariance.downAt(sized(cost), basis.spins() - 2 * basis.down());
    }
    PauliSum part = orbits.symmetric(sized(cost));
    if (!part.equals(cost)
        && !observables.stream().allMatch(one -> orbits.symmetric(one).equals(one))) {
      throw new BadInputException(
          "the state is held to a sector of the space group, and both the nudge and something that is measured lead out of it. Make one of them symmetric");
    }
    return part;
  }

  /**
   * The spins that are down in its basis, its energy and residual, the next energy, and then the
   * amplitudes. An excited level would need all those under it.
   */
  @Override
  public Optional<Snapshot> stored() {
    if (!isLowest() || wavefunction().basis().orbits() != null) {
      return Optional.empty();
    }
    double[] amplitudes = wavefunction().amplitudes();
    double[] figures = {
      wavefunction().basis().down(), level.energy(), level.residual(), level.nextEnergy()
    };
    double[] all = Arrays.copyOf(figures, FIGURES + amplitudes.length);
    System.arraycopy(amplitudes, 0, all, FIGURES, amplitudes.length);
    return Optional.of(new Snapshot("all amplitudes", all));
  }

  /** The state of {@link #stored}. */
  public static ExactState of(GroundSearch search, PauliSum hamiltonian, Snapshot stored) {
    double[] all = stored.parameters();
    var basis = new Basis(hamiltonian.sites(), all.length == 0 ? -1 : (int) all[0]);
    if (all.length - FIGURES != basis.size() && all.length - FIGURES != 2L * basis.size()) {
      throw new BadInputException(
          "the stored wavefunction is " + stored.shape() + ", and does not fit this Hamiltonian");
    }
    var state = new StateVector(basis, Arrays.copyOfRange(all, FIGURES, all.length));
    return new ExactState(
        search, hamiltonian, new Eigenstate(state, all[1], all[2], all[3], List.of()));
  }

  public StateVector wavefunction() {
    return level.wavefunction();
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(level.energy());
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    if (!wavefunction().basis().isWhole() && hamiltonian.sites() > Amplitudes.MOST_SPINS) {
      return Optional.empty();
    }
    int count = 1 << hamiltonian.sites();
    double[] all = wavefunction().whole().amplitudes();
    return Optional.of(
        new Amplitudes(Arrays.copyOf(all, count), Arrays.copyOfRange(all, count, 2 * count)));
  }

  @Override
  public boolean isLowest() {
    return level.index() == 0;
  }

  @Override
  public double variance() {
    return level.residual() * level.residual();
  }

  /** Any state settles a constant H. Only what is measured in it is in doubt. */
  @Override
  public List<Warning> warnings() {
    return SpectralRange.of(hamiltonian).scale() == 0 ? List.of() : level.warnings();
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    double[] values = means(elements(observables));
    for (int k = 0; k < values.length; k++) {
      values[k] += SpectralRange.of(observables.get(k)).offset();
    }
    return Measurement.exact(values)
        .withWarnings(values.length == 0 ? List.of() : level.warnings())
        .withWarnings(
            labels == null || observables.stream().allMatch(labels.isAlike)
                ? List.of()
                : List.of(ONE_OF_A_MULTIPLET));
  }

  @Override
  public Detector detector(List<PauliSum> observables) {
    observables.forEach(this::sized);
    return search
        .footprint(Basis.whole(hamiltonian.sites()), wavefunction().isComplex())
        .within(() -> new ExactDetector(wavefunction().whole(), observables, level.warnings()));
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum given, double[] betas, List<PauliSum> observables) {
    MatrixElements elements = elements(observables);
    PauliSum cost = acting(given, observables);
    SpectralRange range = SpectralRange.of(cost);
    double[] free = means(elements);
    var continuation = new Continuation(search, hamiltonian, cost);
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (double beta : betas) {
      PauliSum total = hamiltonian.plus(cost.times(Require.finite("beta", beta)));
      // Weyl's inequality: no level falls by more than the least eigenvalue of β × cost.
      double next = level.nextEnergy() + beta * range.offset() - Math.abs(beta) * range.scale();
      Eigenstate moved = beta == 0 ? level : continuation.follow(level, beta, next);
      var state = new ExactState(search, total, moved);
      double[] shifts = state.means(elements);
      Vectors.addScaled(-1, free, shifts);
      results.add(
          new Nudged<>(
              beta,
              state,
              Measurement.exact(shifts)
                  .withWarnings(level.warnings())
                  .withWarnings(moved.warnings()),
              Measurement.exact(moved.energy() - level.energy())));
    }
    return List.copyOf(results);
  }

  /**
   * 2 Re⟨ψ|O|δψ⟩, where (H − E) δψ = −Q C ψ and Q = 1 − |ψ⟩⟨ψ|. H − E is negative on the levels
   * below, so they are summed one by one, and conjugate gradients get the positive rest.
   */
  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    MatrixElements elements = elements(observables);
    return respond(acting(cost, observables), elements).slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    MatrixElements elements = elements(observables);
    return hamiltonian.sites() <= MOST_SIDE_BY_SIDE
        ? Parallel.map(sources.size(), k -> respond(acting(sources.get(k), observables), elements))
        : sources.stream().map(source -> respond(acting(source, observables), elements)).toList();
  }

  private Response respond(PauliSum cost, MatrixElements elements) {
    Basis own = wavefunction().basis();
    boolean complex = own.isComplex(cost) || wavefunction().isComplex();
    Basis basis = !own.isWhole() && Invariance.keepsMagnetization(cost) ? own : search.basis(cost);
    return search
        .footprint(basis, complex)
        .atLevel(level.index())
        .within(
            () -> {
              StateVector state = basis.isWhole() ? wavefunction().whole() : wavefunction();
              return respond(complex ? state.asComplex() : state, cost, elements);
            });
  }

  @Override
  public Measurement contour(PauliSum cost, double radius, int points, List<PauliSum> observables) {
    if (search.magnetization().isPresent() || search.sector() != null) {
      throw new BadInputException(
          "a complex beta does not go with a fixed magnetization or sector. Use Nudge.response");
    }
    observables.forEach(this::sized);
    return search
        .footprint(Basis.whole(hamiltonian.sites()), true)
        .within(
            () ->
                new Contour(hamiltonian, wavefunction().whole(), sized(cost), radius)
                    .slopes(points, observables, () -> response(cost, observables)))
        .withWarnings(level.warnings());
  }

  private Response respond(StateVector state, PauliSum cost, MatrixElements elements) {
    double[] psi = state.amplitudes();
    double[] source = new double[psi.length];
    new PauliMatrix(cost, state.basis()).accumulate(-1, psi, 0, source);
    // Twice, since all that the first projection leaves may be rounding.
    state.addProjection(-1, source, source);
    state.addProjection(-1, source, source);
    var matrix = new PauliMatrix(hamiltonian, state.basis());
    double eigenvalue = matrix.accumulate(1, psi, 0, new double[psi.length]);
    List<StateVector> below =
        level.below().stream()
            .map(l -> state.isComplex() ? l.wavefunction().asComplex() : l.wavefunction())
            .toList();
    double[] downward = new double[below.isEmpty() ? 0 : psi.length];
    for (int k = 0; k < below.size(); k++) {
      double gap = (level.energy() - level.below().get(k).energy()) / matrix.range().scale();
      if (gap > GroundSearch.RESOLUTION) {
        below.get(k).addProjection(-1 / gap, source, downward);
      }
      below.get(k).addProjection(-1, source, source);
    }
    // At the top of the spectrum only rounding is left.
    if (below.size() + 1 == state.basis().size()) {
      Arrays.fill(source, 0);
    }
    below.forEach(lower -> lower.addProjection(-1, source, source));
    if (!below.isEmpty()) {
      state.addProjection(-1, source, source);
    }
    int maxSteps = search.lanczos().maxSteps();
    ConjugateGradient.Solution solution =
        new ConjugateGradient(RESPONSE_RESIDUAL, maxSteps)
            .solve(
                (x, y) -> {
                  matrix.accumulate(1, x, 0, y);
                  Chunks.addScaled(-eigenvalue, x, y);
                },
                (x, y) -> {
                  System.arraycopy(x, 0, y, 0, x.length);
                  state.addProjection(-1, y, y);
                  below.forEach(lower -> lower.addProjection(-1, y, y));
                },
                source);
    Vectors.addScaled(1, downward, solution.x());
    double[] slopes = elements.between(state.basis(), psi, solution.x());
    double unit =
        matrix.range().scale() > 0 ? SpectralRange.of(cost).scale() / matrix.range().scale() : 0;
    Vectors.scale(2 * unit, slopes);
    Measurement result = Measurement.exact(slopes).withWarnings(level.warnings());
    return Response.of(
        solution.singular() || solution.iterations() >= maxSteps
            ? result.withWarnings(
                GroundSearch.notConverged(
                    "the response was still unsettled after " + solution.iterations() + " steps"))
            : result,
        unit * unit * Vectors.dot(solution.x(), solution.x()));
  }

  private double[] means(MatrixElements elements) {
    return elements.between(
        wavefunction().basis(), wavefunction().amplitudes(), wavefunction().amplitudes());
  }

  private MatrixElements elements(List<PauliSum> observables) {
    observables.forEach(this::sized);
    return new MatrixElements(observables);
  }

  private PauliSum sized(PauliSum operator) {
    if (operator.sites() != hamiltonian.sites()) {
      throw new BadInputException(
          "cannot apply an operator on "
              + operator.sites()
              + " spins to a state of "
              + hamiltonian.sites());
    }
    return operator;
  }
}
