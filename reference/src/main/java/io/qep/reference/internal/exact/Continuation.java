package io.qep.reference.internal.exact;

import io.qep.models.PauliSum;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Follows an eigenstate of H to H + βC by its overlap, and tells when levels cross on the way. */
record Continuation(GroundSearch search, PauliSum hamiltonian, PauliSum cost) {
  static final String CROSSING = "level crossing";

  /** The squared overlap from which a state is clearly the one that was followed. */
  private static final double CLEAR = 0.9;

  /** The shortest step, as a share of β. */
  private static final double FINEST = 0x1p-8;

  /** A state that seems to have passed more levels than this in one step gets a shorter one. */
  private static final int REACH = 4;

  private record Match(int index, double overlap) {}

  /**
   * The state at β that a free state leads to. The ground state stays the ground state.
   *
   * @param nextEnergy for a ground state, a lower bound on the second level at β
   */
  Eigenstate follow(Eigenstate free, double beta, double nextEnergy) {
    return free.index() == 0 ? ground(free, beta, nextEnergy) : excited(free, beta);
  }

  private PauliSum at(double beta) {
    return hamiltonian.plus(cost.times(beta));
  }

  private Eigenstate ground(Eigenstate free, double beta, double nextEnergy) {
    // A step of training wants the state that the free one leads to, so it looks for no other.
    Eigenstate moved =
        search.find(
            at(beta),
            free.wavefunction(),
            search.training() ? Double.POSITIVE_INFINITY : nextEnergy);
    // A degenerate state has its warning, and no one state to lead to or from.
    if (!free.warnings().isEmpty() || !moved.warnings().isEmpty()) {
      return moved;
    }
    // Bisects towards a jump. A smooth change leaves both halves with a large overlap.
    StateVector left = free.wavefunction();
    StateVector right = moved.wavefunction();
    double from = 0;
    for (double width = 1; left.overlap(right) < 0.5; width /= 2) {
      if (width <= FINEST) {
        return warned(
            moved,
            "another state falls below the ground state near β = %.3g. The nudged state is the new"
                + " ground state, so the difference is no gradient",
            (from + width / 2) * beta);
      }
      StateVector middle = search.find(at((from + width / 2) * beta), left).wavefunction();
      if (left.overlap(middle) < middle.overlap(right)) {
        right = middle;
      } else {
        left = middle;
        from += width / 2;
      }
    }
    return moved;
  }

  private Eigenstate excited(Eigenstate free, double beta) {
    StateVector state = free.wavefunction();
    int index = free.index();
    boolean crossed = false;
    double done = 0;
    double step = 1;
    while (true) {
      step = Math.min(step, 1 - done);
      var spectrum = new Spectrum(search, at((done + step) * beta));
      boolean finest = step <= FINEST;
      Match match = match(spectrum, state, finest ? spectrum.dimension() : index + REACH + 1);
      if (match.overlap() < CLEAR && !finest) {
        step = Math.max(FINEST, step / 2);
        continue;
      }
      crossed |= match.index() != index || match.overlap() < CLEAR;
      index = match.index();
      state = spectrum.wavefunction(index);
      done += step;
      step *= 2;
      if (done >= 1) {
        Eigenstate reached = spectrum.level(index);
        return crossed
            ? warned(
                reached,
                "level %d meets another on the way to β = %.3g. It was followed by its overlap, and"
                    + " ends as level %d. If the two levels mix, the difference is no gradient",
                free.index(),
                beta,
                index)
            : reached;
      }
    }
  }

  /** The level most like a state. The search ends when those left cannot hold more of it. */
  private static Match match(Spectrum spectrum, StateVector state, int levels) {
    var best = new Match(0, 0);
    double left = 1;
    for (int k = 0; k < Math.min(levels, spectrum.dimension()) && left > best.overlap(); k++) {
      double overlap = spectrum.wavefunction(k).overlap(state);
      left -= overlap;
      best = overlap > best.overlap() ? new Match(k, overlap) : best;
    }
    return best;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private static Eigenstate warned(Eigenstate level, String format, Object... figures) {
    List<Warning> warnings = new ArrayList<>(level.warnings());
    warnings.add(
        new Warning(
            CROSSING,
            String.format(Locale.ROOT, format, figures)
                + ". Lower Nudge's beta, or use Nudge.response"));
    return new Eigenstate(
        level.wavefunction(),
        level.energy(),
        level.residual(),
        level.nextEnergy(),
        List.copyOf(warnings),
        level.below());
  }
}
