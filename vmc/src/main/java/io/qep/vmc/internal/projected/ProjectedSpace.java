package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.Irrep;
import io.qep.internal.symmetry.LatticeGroup;
import io.qep.internal.symmetry.PermutationGroup;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.samplers.Move;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.amplitude.AmplitudeFamily;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SamplerOptions;
import io.qep.vmc.internal.spin.SpinSampler;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Where a projected state is sought: in one sector of what the Hamiltonian conserves in the Z
 * basis, and under its space group.
 *
 * @param irreps those that may be chosen
 * @param format of a saved state that is to be read or to go on, and else the latest
 */
record ProjectedSpace(
    SpinSearch search,
    ProjectedOptions options,
    Sector sector,
    PermutationGroup group,
    List<Irrep> irreps,
    int format) {
  /**
   * The operations of a sample, up to which a search works with every image. Past it, it works with
   * a subgroup's.
   */
  private static final double AFFORDABLE = 5e6;

  /** So many images cost no more than one, with the widest vectors. */
  static final int LANES = 16;

  private static final int SOLVABLE = 4000;

  /** The most parameters for which the Jacobian of a step still has enough rows. */
  static final int MOST_PARAMETERS = 400_000;

  /** Of the symmetries, with the sign under the global flip: 0 where that is none. */
  record Label(Irrep irrep, int flip) {
    @Override
    public String toString() {
      return irrep + (flip == 0 ? "" : ", spin flip " + (flip > 0 ? "even" : "odd"));
    }
  }

  /** In the search's first sector. It refuses options that name no sector of this Hamiltonian. */
  static ProjectedSpace of(SpinSearch search, ProjectedOptions options, int format) {
    // A Pfaffian has its parities from its start, and vanishes where they are wrong.
    Sector first =
        isComplex(search, search.first(), format) && !search.first().fixedMagnetization()
            ? Sector.whole(search.system().spins())
            : search.first();
    LatticeGroup lattice = LatticeGroup.of(search.system().hamiltonian(), first::isKeptBy);
    List<Irrep> named = lattice.irreps(options.waveVector(), options.representation());
    var space = new ProjectedSpace(search, options, first, lattice.permutations(), named, format);
    if (options.spinFlip() != null && !space.isEven()) {
      throw new BadInputException(
          "the spin flip is no symmetry of this Hamiltonian"
              + (Invariance.isEven(search.system().hamiltonian())
                  ? " in this sector, since it changes the magnetization or a parity"
                  : ""));
    }
    return space;
  }

  /** Whether the built-in φ is used, and needs more than real pairs of opposite spins. */
  private static boolean isComplex(SpinSearch search, Sector sector, int format) {
    SpinSystem system = search.system();
    return format > SavedProjection.REAL_FORMAT
        && !(search.family() instanceof AmplitudeFamily)
        && !system.gauge().stoquastic()
        && !(system.hamiltonian().isReal() && sector.isJoinedByExchanges());
  }

  ProjectedSpace in(Sector other) {
    return new ProjectedSpace(search, options, other, group, irreps, format);
  }

  SpinSystem system() {
    return search.system();
  }

  Tuning tuning() {
    return search.tuning();
  }

  private List<Move> moves() {
    boolean paired = form() instanceof Layout layout && layout.isPaired() && !layout.complex();
    return SpinSampler.localMoves(SamplerOptions.Moves.AUTO, sector, system().terms()).stream()
        .filter(move -> !paired || move.sites().length == 2)
        .toList();
  }

  private boolean isEven() {
    return sector.isKeptByGlobalFlip() && isEven(system().hamiltonian());
  }

  /** Whether an operator commutes with the global flip in this sector. */
  boolean isEven(PauliSum operator) {
    return Invariance.isEven(
        format > SavedProjection.REAL_FORMAT && sector.fixedMagnetization()
            ? Invariance.withoutUniformField(operator)
            : operator);
  }

  /** A user's φ that has a symmetry built in refuses a nudge that lacks it. */
  void requireFollowing(PauliSum nudged) {
    if (search.family() instanceof AmplitudeFamily) {
      search.start(sector, system().seed()).ansatz().widenedFor(nudged);
    }
  }

  /** The built-in one is even or odd by itself where the state is likely to be so. */
  Form form() {
    if (search.family() instanceof AmplitudeFamily family) {
      LogAmplitude own = family.amplitude();
      return new OwnForm(
          own,
          sector.spins(),
          AmplitudeFamily.initialParameters(own, sector.spins(), 1).length,
          own.hasOwnSign() ? new BitSet() : system().gauge().spins());
    }
    boolean paired = sector.isJoinedByExchanges();
    boolean complex = isComplex(search, sector, format);
    if (complex
        && !(paired
            && isEven()
            && Invariance.isCyclic(Invariance.withoutUniformField(system().hamiltonian())))) {
      return new Layout(
          sector.spins(), Layout.Pairs.ANY, 0, options.hiddenUnits(), true, new BitSet(), true);
    }
    var plain =
        new Layout(
            sector.spins(),
            paired ? Layout.Pairs.SINGLET : Layout.Pairs.NONE,
            paired ? sector.magnetization() : 0,
            options.hiddenUnits(),
            !isEven(),
            paired ? new BitSet() : system().gauge().spins(),
            complex);
    Integer flip = options.spinFlip();
    boolean likely =
        flip == null
            ? !options.namesSector() && (paired || system().gauge().stoquastic())
            : flip == plain.ownParity();
    return !isEven() || likely ? plain : plain.withoutFlip();
  }

  /** The sectors to choose from. */
  List<Label> labels() {
    Integer asked = options.spinFlip();
    int own = form().ownParity();
    List<Integer> flips =
        !isEven() || own != 0 ? List.of(own) : asked != null ? List.of(asked) : List.of(1, -1);
    return irreps.stream()
        .flatMap(irrep -> flips.stream().map(flip -> new Label(irrep, flip)))
        .toList();
  }

  /**
   * Unless they were asked for, as many as fill the lanes that a small group leaves, and as a step
   * can solve for.
   */
  int copies(Label label) {
    // The character of a larger representation vanishes on most elements.
    int images = projection(group, 1, new Label(label.irrep, 0)).images().size();
    return options.copies() != null
        ? mostCopies()
        : Math.max(1, Math.min(LANES / images, mostCopies()));
  }

  /** As many as a step can solve for, unless they were asked for. */
  int mostCopies() {
    Integer asked = options.copies();
    return asked != null
        ? asked
        : form() instanceof OwnForm ? 1 : Math.max(1, SOLVABLE / form().size());
  }

  /** The subgroup whose images a search can afford, for so many copies. */
  PermutationGroup workingGroup(int copies) {
    return group.within((int) Math.max(LANES, AFFORDABLE / form().operations() / copies));
  }

  /** φ alone. */
  ProjectedAnsatz unprojected() {
    return projected(new Label(irreps.get(0), 0), PermutationGroup.trivial(sector.spins()), 1);
  }

  /** The sum over a subgroup, which is all of the projection if that is the whole group. */
  ProjectedAnsatz projected(Label label, PermutationGroup subgroup, int copies) {
    return new ProjectedAnsatz(
        this,
        label,
        subgroup,
        projection(subgroup, copies, label),
        subgroup.where(g -> Math.abs(label.irrep.projector()[group.number(g)]) > 1 - 1e-6),
        label.flip != 0,
        List.of());
  }

  /** Every image, so that the terms of any sector can be put together. */
  Projection everyImage(int copies) {
    double[] ones = new double[group.order()];
    Arrays.fill(ones, 1);
    var trivial = new Irrep(0, ones, new double[ones.length], List.of(), "");
    return projection(group, copies, new Label(trivial, isEven() ? 1 : 0)).forSearch();
  }

  /** A term of the projector on a sector. */
  Image image(int copy, int[] element, boolean flipped, Label label) {
    int number = group.number(element);
    double sign = flipped ? label.flip : 1;
    return new Image(
        copy,
        element,
        flipped,
        sign * label.irrep.projector()[number],
        sign * label.irrep.imaginary()[number]);
  }

  private Projection projection(PermutationGroup subgroup, int copies, Label label) {
    Form form = form();
    List<Image> images = new ArrayList<>();
    for (int copy = 0; copy < copies; copy++) {
      for (int[] element : subgroup.elements()) {
        Image image = image(copy, element, false, label);
        if (Math.hypot(image.coefficient(), image.imaginary()) > 1e-6) {
          images.add(image);
          if (label.flip != 0 && form.ownParity() == 0) {
            images.add(image(copy, element, true, label));
          }
        }
      }
    }
    return new Projection(
        form,
        List.copyOf(images),
        system().sampler(sector, SamplerOptions.DEFAULTS),
        moves(),
        Projection.usualPower(sector.spins()));
  }
}
