package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.WholeSpace;
import io.qep.internal.mps.dmrg.DmrgSettings;
import io.qep.internal.mps.dmrg.DmrgState;
import io.qep.internal.mps.dmrg.LevelSearch;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.core.Tuning;
import java.util.Optional;
import java.util.OptionalInt;

/** The search of the DMRG solver as a pilot, at the bond dimension that a budget pays for. */
public final class FullSearch {
  private static final int MOST_SWEEPS = 20;

  /** The sweeps at the full bond dimension that a level or its rivals are expected to take. */
  private static final int SWEEPS = 4;

  /** In a step: four for each side and Lanczos vector. */
  private static final double PRODUCTS_OF_A_CHANNEL = 48;

  private static final double STEP_SECONDS = 3e-4;

  private final PauliSum hamiltonian;
  private final Tuning tuning;
  private final OptionalInt magnetization;
  private final int level;
  private final SpinChain chain;

  public FullSearch(PauliSum hamiltonian, Tuning tuning, OptionalInt magnetization, int level) {
    this.hamiltonian = hamiltonian;
    this.tuning = tuning;
    this.magnetization = magnetization;
    this.level = level;
    chain =
        new SpinChain(hamiltonian, SiteOrder.of(hamiltonian, 0)).keeping(Charge.of(hamiltonian));
  }

  /**
   * Whether H has more terms of several spins than the spins have pairs, as that of a molecule has.
   * It then has no lattice for a neural state to use, and many sectors for sweeps to be caught in.
   */
  public static boolean isCalledFor(PauliSum hamiltonian) {
    return hamiltonian.terms().stream()
            .filter(term -> term.string().size() > 2 && !term.string().isDiagonal())
            .count()
        > (long) hamiltonian.sites() * hamiltonian.sites();
  }

  /** Whether so many nominal seconds pay for a search that can miss nothing. */
  boolean isWholeWithin(double seconds) {
    return tuning.isPrecise()
        && chain.sites() <= WholeSpace.MOST_SPINS
        && (level + 1) * WholeSpace.work(chain) <= seconds * Sweeps.PRODUCT_RATE;
  }

  /** Empty if so many nominal seconds pay for no bond dimension. */
  public Optional<LevelSearch> within(double seconds) {
    var sweeps = new Sweeps(chain, tuning, tuning.supervision());
    int[] channels = chain.mostChannels();
    for (int bond = PilotSearch.LARGEST_BOND; bond >= SpinChain.FIRST_BOND; bond /= 2) {
      boolean whole = tuning.isPrecise() && WholeSpace.holds(chain.sites(), bond);
      if (sweeps.fits(bond)
          && (whole
              ? isWholeWithin(seconds)
              : (level + 2) * SWEEPS * seconds(channels, bond) <= seconds)) {
        return Optional.of(at(bond));
      }
    }
    return Optional.empty();
  }

  /** The nominal seconds of a sweep, in which a charge leaves a small share of the products. */
  private double seconds(int[] channels, int bond) {
    double share =
        chain.charge() == Charge.MAGNETIZATION
            ? 1.0 / 20
            : chain.charge() == Charge.NONE ? 1 : 0.25;
    double sum = 0;
    for (int site = 0; site + 1 < channels.length; site++) {
      double rows = Math.min(bond, Math.pow(2, site));
      double columns = Math.min(bond, Math.pow(2, channels.length - 2 - site));
      double products =
          PRODUCTS_OF_A_CHANNEL * channels[site] * share * chain.parts() * chain.parts();
      sum += STEP_SECONDS + products * rows * columns * (rows + columns) / Sweeps.PRODUCT_RATE;
    }
    return 2 * sum;
  }

  public LevelSearch at(int bond) {
    var settings =
        new DmrgSettings(
            bond,
            Sweeps.enough(tuning) / 1e4,
            MOST_SWEEPS,
            tuning.effort(),
            line -> tuning.tell(() -> line));
    return new LevelSearch(settings, hamiltonian, magnetization, level);
  }

  static Pilot asPilot(DmrgState found) {
    return new Pilot(
        found.chain(),
        found.mps(),
        found.energy().mean(),
        PilotSearch.allowedFor(found.mps()),
        found.discarded(),
        found.discarded() * found.chain().typicalSize());
  }
}
