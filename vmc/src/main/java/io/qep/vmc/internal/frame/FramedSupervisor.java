package io.qep.vmc.internal.frame;

import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Puts a frame into the checkpoints of a search that runs in it. */
public record FramedSupervisor(Frame frame, Supervisor outer) implements Supervisor {
  @Override
  public void checkpoint(Supplier<Snapshot> state) {
    outer.checkpoint(() -> new SavedFrame(frame, state.get()).snapshot());
  }

  @Override
  public void lastCheckpoint(Supplier<Snapshot> state) {
    outer.lastCheckpoint(() -> new SavedFrame(frame, state.get()).snapshot());
  }

  @Override
  public void step(String stage, double done, State.Step step) {
    outer.step(stage, done, step);
  }

  @Override
  public void stage(String name) {
    outer.stage(name);
  }

  @Override
  public <T extends Serializable> Optional<List<T>> run(List<? extends Job<T>> jobs) {
    return outer.run(jobs);
  }
}
