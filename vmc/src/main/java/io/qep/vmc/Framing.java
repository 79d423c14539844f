package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.vmc.internal.choice.Plan;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.frame.Frame;
import io.qep.vmc.internal.frame.FrameSearch;
import io.qep.vmc.internal.frame.FramedState;
import io.qep.vmc.internal.frame.FramedSupervisor;
import io.qep.vmc.internal.frame.SavedFrame;
import java.util.Optional;
import java.util.function.BiFunction;

/** Takes one search of a solver into the frame that suits its Hamiltonian, and the state back. */
final class Framing {
  /** The share of a limit of time that the search for a frame may take. */
  private static final double SEARCH_ENDS = 0.1;

  private final SpinSolver solver;
  private final PauliSum hamiltonian;
  private final long seed;
  private final Supervision clock;

  Framing(SpinSolver solver, PauliSum hamiltonian, long seed) {
    this.solver = solver;
    this.hamiltonian = hamiltonian;
    this.seed = seed;
    clock = solver.settings().tuning(false).supervision();
  }

  private Optional<Frame> found() {
    Plan.Frames frames = solver.frames(hamiltonian);
    return frames == Plan.Frames.NONE
        ? Optional.empty()
        : clock
            .until(SEARCH_ENDS)
            .attempt(() -> FrameSearch.best(hamiltonian, frames == Plan.Frames.ANY))
            .flatMap(frame -> frame);
  }

  /** The Hamiltonian that a search would be given. */
  PauliSum image() {
    return found().map(frame -> frame.apply(hamiltonian)).orElse(hamiltonian);
  }

  /** A nearby state helps only if it is of the same frame, or nearly. */
  State<PauliSum> settle(Optional<State<PauliSum>> nearby) {
    Optional<Frame> frame = found();
    if (frame.isEmpty()) {
      return solver.asWritten(
          hamiltonian, nearby.filter(state -> !(state instanceof FramedState)), seed);
    }
    Optional<State<PauliSum>> start =
        nearby.flatMap(
            state ->
                state instanceof FramedState own ? own.startIn(frame.get()) : Optional.empty());
    return within(frame.get(), (inner, image) -> inner.asWritten(image, start, seed));
  }

  /** In the frame of the saved state, or in this Hamiltonian's own if that is near to it. */
  State<PauliSum> settle(Snapshot start) {
    SavedFrame saved = read(start);
    Optional<Frame> near = found().filter(saved.frame()::isNear);
    if (near.isEmpty() && !saved.frame().suits(hamiltonian)) {
      throw new BadInputException(
          "the saved wavefunction is in a frame where "
              + saved.frame()
              + ", which does not suit this Hamiltonian. Start afresh");
    }
    return within(
        near.orElse(saved.frame()), (inner, image) -> inner.settle(image, saved.state(), seed));
  }

  State<PauliSum> restore(Snapshot stored) {
    SavedFrame saved = read(stored);
    return within(saved.frame(), (inner, image) -> inner.restore(image, saved.state(), seed));
  }

  private SavedFrame read(Snapshot snapshot) {
    if (solver.isTiedToZ()) {
      throw new BadInputException(
          "the saved wavefunction is "
              + snapshot.shape()
              + ", and this experiment's is in the Z basis. Set the solver's keys to match");
    }
    return SavedFrame.read(snapshot, hamiltonian.sites());
  }

  private State<PauliSum> within(
      Frame frame, BiFunction<SpinSolver, PauliSum, State<PauliSum>> search) {
    VmcSettings settings = solver.settings();
    settings.tuning(false).tell(() -> "frame: " + frame);
    SpinSolver inner = solver.supervised(new FramedSupervisor(frame, clock.supervisor()));
    var origin =
        new FramedState.Origin(
            written -> solver.unsupervised().asWritten(written, Optional.empty(), seed),
            settings.samples(),
            settings.accuracy().orElse(settings.effort() == Effort.PRECISE ? 1e-4 : 1e-2),
            seed);
    return new FramedState(
        frame, hamiltonian, search.apply(inner, frame.apply(hamiltonian)), origin);
  }
}
