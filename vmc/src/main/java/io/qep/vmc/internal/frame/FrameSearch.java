package io.qep.vmc.internal.frame;

import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the frame in which a Hamiltonian has the least {@link Difficulty}. */
public final class FrameSearch {
  /** Past these, the search would take longer than a first look at the state. */
  private static final int MOST_TERMS = 400_000;

  private static final int MOST_SPINS_OF_A_CIRCUIT = 1024;
  private static final int MOST_TERMS_OF_A_CIRCUIT = 8192;

  /** One for each way to share out the names x, y and z. */
  private static final List<Rotation> RENAMINGS =
      List.of(0, 1, 4, 5, 8, 9).stream().map(Rotation.OF_THE_CUBE::get).toList();

  private final int spins;
  private final List<Coupling> couplings;
  private Axes axes;
  private Clifford circuit;
  private Difficulty difficulty;

  /** The axes that leave the fewest terms, which are those that a circuit can work on. */
  private Axes sparsest;

  private PauliSum sparse;

  private FrameSearch(PauliSum hamiltonian, Difficulty written) {
    spins = hamiltonian.sites();
    couplings = Coupling.of(hamiltonian);
    axes = Axes.written(spins);
    circuit = Clifford.none(spins);
    sparsest = axes;
    sparse = hamiltonian;
    difficulty = written;
  }

  /**
   * Empty if none is clearly better than the basis in which it is written.
   *
   * @param circuits whether the frame may entangle the spins
   */
  public static Optional<Frame> best(PauliSum hamiltonian, boolean circuits) {
    boolean ising =
        hamiltonian.terms().stream()
            .map(PauliSum.Term::string)
            .allMatch(s -> s.isDiagonal() ? s.size() <= 2 : s.size() == 1 && s.yCount() == 0);
    if (ising || hamiltonian.terms().size() > MOST_TERMS) {
      return Optional.empty();
    }
    Difficulty written = Difficulty.of(hamiltonian);
    if (written.isLeast()) {
      return Optional.empty();
    }
    var search = new FrameSearch(hamiltonian, written);
    search.chooseAxes();
    if (circuits) {
      search.chooseCircuit();
    }
    return search.axes.isWritten() && search.circuit.isNone()
        ? Optional.empty()
        : Optional.of(new Frame(search.axes, search.circuit));
  }

  /** The same axes for all spins come first, since they keep every symmetry of a lattice. */
  private void chooseAxes() {
    Axes written = axes;
    consider(written);
    if (couplings.stream().mapToDouble(c -> Math.pow(3, c.sites().length)).sum() > MOST_TERMS) {
      return;
    }
    Generators generators = Generators.of(spins, couplings);
    List<List<Rotation>> candidates = new ArrayList<>();
    candidates.add(
        written.then(new PrincipalAxes(spins, couplings, generators.axis()).common()).rotations());
    generators.isotropic().ifPresent(candidates::add);
    candidates.add(withCommonAxes(generators));
    for (List<Rotation> rotations : candidates) {
      if (!difficulty.isLeast()) {
        consider(Axes.fitted(rotations, couplings));
      }
    }
  }

  /** Isotropic bonds leave one rotation of all spins open, which fields elsewhere may decide. */
  private List<Rotation> withCommonAxes(Generators generators) {
    var own = new Axes(new PrincipalAxes(spins, couplings, generators.axis()).individual(), 0);
    if (generators.axis().isPresent()) {
      return own.rotations();
    }
    List<Coupling> along = couplings.stream().map(own::turned).toList();
    Axes other = own.then(new PrincipalAxes(spins, along, Optional.empty()).common());
    return size(other) < size(own) ? other.rotations() : own.rotations();
  }

  private int size(Axes given) {
    return Axes.fitted(given.rotations(), couplings).apply(couplings).terms().size();
  }

  /** Under each renaming. Among equals, one that keeps the Z basis wins. */
  private void consider(Axes given) {
    PauliSum turned = given.apply(couplings);
    if (turned.terms().size() < sparse.terms().size()) {
      sparsest = given;
      sparse = turned;
    }
    List<Coupling> along = Coupling.of(turned);
    for (Rotation names :
        RENAMINGS.stream()
            .sorted(Comparator.comparing(names -> !given.then(names).keepsZ()))
            .toList()) {
      Difficulty found = Difficulty.of(Axes.written(spins).then(names).apply(along));
      if (found.isBelow(difficulty)) {
        axes = given.then(names);
        difficulty = found;
      }
    }
  }

  private void chooseCircuit() {
    if (difficulty.isLeast()
        || spins > MOST_SPINS_OF_A_CIRCUIT
        || sparse.terms().size() > MOST_TERMS_OF_A_CIRCUIT
        || couplings.stream().allMatch(coupling -> coupling.sites().length <= 2)) {
      return;
    }
    for (Clifford candidate : StabilizerSearch.candidates(sparse)) {
      Difficulty found = Difficulty.of(candidate.apply(sparse));
      if (found.isBelowAndShort(difficulty)) {
        axes = sparsest;
        circuit = candidate;
        difficulty = found;
      }
    }
  }
}
