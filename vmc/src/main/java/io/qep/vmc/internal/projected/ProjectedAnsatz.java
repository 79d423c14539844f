package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.PermutationGroup;
import io.qep.models.BadInputException;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinDetector;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The projected states of one sector.
 *
 * @param subgroup whose images it sums, which is all of the projection if that is the whole group
 * @param kept the permutations that take ψ to ± itself
 * @param even whether the global flip does
 * @param origins if it has been widened for a nudge, the free state's copy that each copy comes
 *     from
 */
record ProjectedAnsatz(
    ProjectedSpace space,
    ProjectedSpace.Label label,
    PermutationGroup subgroup,
    Projection projection,
    PermutationGroup kept,
    boolean even,
    List<Integer> origins)
    implements Ansatz<PauliSum, LocalTerms> {
  /**
   * The distance |δψ| of the states of a response: well above rounding, and small enough to be
   * linear.
   */
  private static final double DISTANCE = 0.01;

  private static final int SETTLING_STEPS = 40;

  /** Whether it has a sector's label, and at least the images that a search can afford. */
  boolean hasSector() {
    return subgroup.order() >= space.workingGroup(projection.copies()).order()
        && space.labels().contains(label);
  }

  /** Whether it is projected on every symmetry, and so has the quantum numbers of its label. */
  boolean isWhole() {
    return subgroup.order() == space.group().order() && space.labels().contains(label);
  }

  ProjectedAnsatz forSearch() {
    return new ProjectedAnsatz(space, label, subgroup, projection.forSearch(), kept, even, origins);
  }

  Problem<PauliSum, LocalTerms> problem() {
    return space.system().problem(this, Double.POSITIVE_INFINITY, List.of());
  }

  @Override
  public ProjectedWavefunction at(double[] parameters) {
    return new ProjectedWavefunction(projection, parameters, true);
  }

  /** The same φ under these images, with its copies repeated if there are more here. */
  ProjectedWavefunction taking(Wavefunction<LocalTerms> other) {
    var own = (ProjectedWavefunction) other;
    int copies = own.projection().copies();
    return at(projection.parametersOf(own, k -> k % copies));
  }

  @Override
  public LocalTerms compile(List<PauliSum> local, List<PauliSum> averaged) {
    Stream.concat(local.stream(), averaged.stream())
        .forEach(operator -> SpinAnsatz.requireSites(operator, projection.spins()));
    return LocalTerms.of(
        Stream.concat(
                local.stream(), averaged.stream().map(operator -> averaged(operator, kept, even)))
            .toList(),
        space.sector(),
        orbitsOf(local));
  }

  /** Under those of its symmetries that some operators share. */
  private Orbits orbitsOf(List<PauliSum> operators) {
    return Orbits.areFew(space.sector(), kept.order())
        ? Orbits.of(
            projection,
            sharedBy(operators),
            even && operators.stream().allMatch(Invariance::isEven))
        : Orbits.NONE;
  }

  private PermutationGroup sharedBy(List<PauliSum> operators) {
    List<Invariance> all =
        operators.stream().map(operator -> new Invariance(operator, new BitSet())).toList();
    return kept.where(g -> all.stream().allMatch(operator -> operator.under(g)));
  }

  /** An operator with the same mean in a state of some symmetries, and less noise. */
  private static PauliSum averaged(PauliSum operator, PermutationGroup group, boolean even) {
    return group.average(terms(operator, string -> !even || string.readSites().length % 2 == 0));
  }

  private static PauliSum terms(PauliSum operator, Predicate<PauliString> test) {
    return PauliSum.of(
        operator.sites(),
        operator.terms().stream().filter(term -> test.test(term.string())).toList());
  }

  @Override
  public boolean stepsByRows() {
    return true;
  }

  /** A long measurement that meets the same orbits again and again costs little but its moves. */
  @Override
  public double costOfStep() {
    return (Orbits.areFew(space.sector(), kept.order() / 4) ? 12 : 1) * Ansatz.super.costOfStep();
  }

  @Override
  public Anchor anchor() {
    return Anchor.RESIDUAL;
  }

  @Override
  public double splitting() {
    return origins.isEmpty() ? 1 : origins.size() / (Collections.max(origins) + 1.0);
  }

  /**
   * The images of each coset of the symmetries that the nudge keeps get a copy of φ to themselves,
   * so the state is the same, and costs as much to evaluate. Where all images are too dear, or need
   * too many copies, it keeps those of a subgroup.
   */
  @Override
  public ProjectedAnsatz widenedFor(PauliSum nudged) {
    space.requireFollowing(nudged);
    var invariance = new Invariance(nudged, new BitSet());
    boolean stillEven = even && space.isEven(nudged);
    if (!origins.isEmpty()) {
      return split(subgroup, projection.images(), kept.where(invariance::under), stillEven);
    }
    Form form = stillEven ? projection.form() : projection.form().withoutFlip();
    int most = space.workingGroup(1).order();
    for (PermutationGroup group = subgroup.order() <= most ? subgroup : kept.within(most);
        ;
        group = kept.within(Math.min(kept.order(), group.order() / 2))) {
      PermutationGroup part = group;
      List<Image> images =
          projection.images().stream().filter(image -> part.contains(image.sites())).toList();
      PermutationGroup left = kept.where(g -> part.contains(g) && invariance.under(g));
      if (part.order() == 1
          || 4.0 * images.size() / left.order() * form.size() <= ProjectedSpace.MOST_PARAMETERS) {
        return split(part, images, left, stillEven);
      }
    }
  }

  private ProjectedAnsatz split(
      PermutationGroup part, List<Image> before, PermutationGroup left, boolean stillEven) {
    Map<List<Object>, Integer> cosets = new HashMap<>();
    List<Integer> from = new ArrayList<>();
    List<Image> images = new ArrayList<>();
    for (Image image : before) {
      int[] first =
          left.elements().stream()
              .map(g -> PermutationGroup.product(image.sites(), g))
              .min(Arrays::compare)
              .orElseThrow();
      int copy =
          cosets.computeIfAbsent(
              List.of(
                  image.copy(),
                  !stillEven && image.flipped(),
                  Arrays.stream(first).boxed().toList()),
              unseen -> from.size());
      if (copy == from.size()) {
        from.add(origins.isEmpty() ? image.copy() : origins.get(image.copy()));
      }
      images.add(
          new Image(copy, image.sites(), image.flipped(), image.coefficient(), image.imaginary()));
    }
    Form form = stillEven ? projection.form() : projection.form().withoutFlip();
    return new ProjectedAnsatz(
        space, label, part, projection.with(form, images), left, stillEven, from);
  }

  /** A state that has lost images is first settled again on the others. */
  @Override
  public ProjectedWavefunction adopt(Wavefunction<LocalTerms> narrower) {
    var free = (ProjectedWavefunction) narrower;
    if (free.projection().images().size() > projection.images().size()) {
      ProjectedAnsatz fewer = space.projected(label, subgroup, free.projection().copies());
      free =
          new Entrant(fewer, fewer.taking(free), space.system().seed())
              .step("fewer images", SETTLING_STEPS, space.tuning().supervision().untimed())
              .wavefunction();
    }
    int copies = free.projection().copies();
    return at(
        projection.parametersOf(free, k -> copies == projection.copies() ? k : origins.get(k)));
  }

  private boolean isComplex() {
    return projection.form().parts() == 2;
  }

  /** Whether an operator stays in the sector, and is real if φ is. */
  private boolean holds(PauliSum operator) {
    return (operator.isReal() || isComplex())
        && space.sector().holds(OffDiagonalTerm.of(ConnectedElements.of(operator, new BitSet())));
  }

  @Override
  public Optional<Solver<PauliSum>> solverBeyond(PauliSum nudged) {
    if (holds(nudged)) {
      return Optional.empty();
    }
    if (!isLowest() || space.search().pinned()) {
      throw new BadInputException(
          "the cost is complex, or breaks a conservation law of the Hamiltonian, so it leads out of the sector that was asked for. Use the Exact solver");
    }
    return Optional.of(space.search().beyond());
  }

  /**
   * The part of the cost that lacks a symmetry of all the observables moves none of them to first
   * order, and is left out.
   */
  @Override
  public Probe<PauliSum> probe(
      PauliSum cost, List<PauliSum> observables, ToDoubleFunction<PauliSum> spread) {
    if (!holds(cost) && !observables.stream().allMatch(this::holds)) {
      return new Elsewhere<>(solverBeyond(cost).orElseThrow());
    }
    PermutationGroup shared = sharedBy(observables);
    var own = new Invariance(cost, new BitSet());
    PauliSum probe =
        averaged(
            terms(cost, string -> isComplex() || string.yCount() % 2 == 0),
            shared.order() > kept.where(own::under).order()
                ? shared
                : PermutationGroup.trivial(cost.sites()),
            even && observables.stream().allMatch(Invariance::isEven));
    double width = spread.applyAsDouble(probe);
    // Nothing moves an eigenstate of the cost.
    return width > 1e-5 * SpinSystem.size(probe)
        ? new Central<>(
            probe,
            DISTANCE * Problem.TYPICAL_EXCITATION * space.system().scale() / width,
            5 * DISTANCE)
        : new Central<>(probe.times(0), 1, DISTANCE);
  }

  @Override
  public double[] sharesOfHamiltonian(List<PauliSum> observables) {
    Map<PauliString, Double> own =
        space.system().hamiltonian().terms().stream()
            .filter(term -> term.string().size() > 0)
            .collect(Collectors.toMap(PauliSum.Term::string, PauliSum.Term::coefficient));
    double squares = overlap(own, space.system().hamiltonian());
    return observables.stream()
        .mapToDouble(observable -> squares == 0 ? 0 : overlap(own, observable) / squares)
        .toArray();
  }

  private static double overlap(Map<PauliString, Double> coefficients, PauliSum operator) {
    return operator.terms().stream()
        .mapToDouble(term -> term.coefficient() * coefficients.getOrDefault(term.string(), 0.0))
        .sum();
  }

  @Override
  public String remedy() {
    return "Raise VmcSettings.maxSteps or VmcSettings.time, and then ProjectedSolver.copies";
  }

  @Override
  public Detector detector(
      State<PauliSum> state, ChainGroups<LocalTerms> chains, List<PauliSum> observables) {
    return new SpinDetector(state, chains, observables);
  }

  @Override
  public boolean isLowest() {
    return !space.options().namesSector();
  }

  @Override
  public Map<String, Object> sector() {
    Map<String, Object> sector = new LinkedHashMap<>();
    if (space.sector().fixedMagnetization()) {
      sector.put("magnetization", space.sector().magnetization());
    }
    if (isWhole() && origins.isEmpty()) {
      sector.put("wave_vector", label.irrep().waveVector());
      sector.put("representation", label.irrep().name());
      if (label.flip() != 0) {
        sector.put("spin_flip", label.flip() > 0 ? "even" : "odd");
      }
    }
    return sector;
  }

  @Override
  public String shape() {
    Sector sector = space.sector();
    return SavedProjection.KIND
        + projection.form().name()
        + " and "
        + projection.images().size()
        + " images, with "
        + (sector.fixedMagnetization() ? "magnetization " + sector.magnetization() + ", " : "")
        + (isWhole() ? label : "only a part of the symmetries");
  }

  @Override
  public Snapshot snapshot(double[] parameters) {
    return new SavedProjection(this, parameters, Optional.empty()).snapshot();
  }

  /** The order of the subgroup, and then the snapshot. */
  @Override
  public Snapshot stored(double[] parameters) {
    return new Snapshot(
        shape(),
        DoubleStream.concat(
                DoubleStream.of(subgroup.order()), Arrays.stream(snapshot(parameters).parameters()))
            .toArray());
  }
}
