package io.qep.vmc.internal.spin;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.MeanField;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * What is read off a spin Hamiltonian before any ansatz is chosen.
 *
 * @param scale the typical quantum energy of one spin
 * @param minima of the mean-field energy, lowest first
 * @param precise whether the state is wanted precisely, and so deserves a longer analysis
 */
public record SpinSystem(
    PauliSum hamiltonian,
    List<OffDiagonalTerm> terms,
    SignGauge gauge,
    double scale,
    List<Minimum> minima,
    boolean precise,
    long seed) {
  /** A second well within so many energy scales of the first is put into the starting state. */
  private static final double WELL_WINDOW = 1;

  /** Within so many, the two are as good as degenerate. */
  private static final double TIED = 0.05;

  /** Once it is late, the search for product states is cut short. */
  public static SpinSystem of(
      PauliSum hamiltonian, boolean precise, BooleanSupplier late, long seed) {
    List<OffDiagonalTerm> terms =
        OffDiagonalTerm.of(ConnectedElements.of(hamiltonian, new BitSet()));
    SignGauge gauge = SignGauge.find(hamiltonian.sites(), terms);
    List<Minimum> minima =
        new MeanField(hamiltonian, late).minima(gauge, precise ? 32 : 2, Seeds.stream(seed, 0));
    double scale = energyScale(hamiltonian);
    if (precise && !late.getAsBoolean()) {
      minima = withImage(minima, hamiltonian, scale);
    }
    return new SpinSystem(hamiltonian, terms, gauge, scale, minima, precise, seed);
  }

  /**
   * A best well that breaks a symmetry of the lattice has a twin. On many spins, random starts end
   * in domains and miss it.
   */
  private static List<Minimum> withImage(List<Minimum> minima, PauliSum hamiltonian, double scale) {
    Minimum best = minima.get(0);
    boolean paired =
        Invariance.isEven(hamiltonian)
            || (minima.size() > 1 && minima.get(1).energy() < best.energy() + TIED * scale);
    if (paired || best.isUniform()) {
      return minima;
    }
    List<Minimum> all = new ArrayList<>(minima);
    SpaceGroup.anyOf(hamiltonian, symmetry -> best.moved(symmetry).differsFrom(best))
        .ifPresent(symmetry -> all.add(1, best.moved(symmetry)));
    return all;
  }

  /**
   * The root mean square, per spin, of the off-diagonal coefficients; a third of the others' at
   * least.
   */
  public static double energyScale(PauliSum hamiltonian) {
    double quantum = 0;
    double classical = 0;
    for (PauliSum.Term term : hamiltonian.terms()) {
      double square = term.string().size() == 0 ? 0 : term.coefficient() * term.coefficient();
      quantum += term.string().isDiagonal() ? 0 : square;
      classical += term.string().isDiagonal() ? square : 0;
    }
    double sum = Math.max(quantum, 0.1 * classical);
    return sum == 0 ? 1 : Math.sqrt(sum / hamiltonian.sites());
  }

  public int spins() {
    return hamiltonian.sites();
  }

  /** The sector of the best product state. */
  public Sector likeliestSector() {
    return Sector.around(minima.get(0), terms);
  }

  /** Whether the global flip is a symmetry within a sector. */
  public boolean isEvenIn(Sector sector) {
    return Invariance.isEven(hamiltonian) && sector.isKeptByGlobalFlip();
  }

  /** The one or two product states about which a sector's state is likely to lie. */
  public List<Minimum> wells(Sector sector) {
    Minimum best = minima.get(0);
    return isEvenIn(sector)
        ? List.of(best, best.flipped())
        : minima.stream()
            .limit(sector.isWhole() ? 2 : 1)
            .filter(well -> well.energy() < best.energy() + WELL_WINDOW * scale)
            .toList();
  }

  /** Whether no product state comes near the best one, but for its image under the global flip. */
  public boolean hasOneWell() {
    Minimum best = minima.get(0);
    return minima.stream()
        .skip(1)
        .noneMatch(
            well ->
                well.energy() < best.energy() + WELL_WINDOW * scale
                    && well.differsFrom(best.flipped()));
  }

  /** The distance in energy between the first and the last of some wells, over the scale. */
  public double splitting(List<Minimum> wells) {
    return Math.abs(wells.get(wells.size() - 1).energy() - wells.get(0).energy()) / scale;
  }

  public SpinSampler sampler(Sector sector, SamplerOptions options) {
    return SpinSampler.of(sector, terms, wells(sector), isEvenIn(sector), options);
  }

  /** The search for the lowest state of an ansatz, with the doubts of its sector and of itself. */
  public Problem<PauliSum, ConnectedElements> problem(
      SpinAnsatz ansatz, List<Warning> sectorDoubts, List<Warning> ansatzDoubts) {
    List<Minimum> wells = ansatz.space().sampler().wells();
    Minimum best = wells.get(0);
    List<Warning> doubts = new ArrayList<>(sectorDoubts);
    if (!ansatz.even()
        && splitting(wells) < TIED
        && best.overlap(wells.get(wells.size() - 1)) < 0.05) {
      doubts.add(Barrier.DOUBT);
    }
    doubts.addAll(ansatzDoubts);
    double ceiling = ansatz.space().sector().isWhole() ? best.energy() : Double.POSITIVE_INFINITY;
    return problem(ansatz, ceiling, doubts);
  }

  /** The same for any ansatz, with an energy that its lowest state is known not to exceed. */
  public <C> Problem<PauliSum, C> problem(
      Ansatz<PauliSum, C> ansatz, double ceiling, List<Warning> doubts) {
    return Problem.of(hamiltonian, ansatz, scale, ceiling, doubts, SpinSystem::size);
  }

  /** Σ |coefficient|, without any constant. */
  public static double size(PauliSum operator) {
    return operator.terms().stream()
        .filter(term -> term.string().size() > 0)
        .mapToDouble(term -> Math.abs(term.coefficient()))
        .sum();
  }
}
