package io.qep.app.internal.run;

import io.qep.app.internal.io.Terminal;
import io.qep.training.Checkpoint;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a run is saved: after each epoch, on a timer, and when the process is told to end.
 */
final class CheckpointPolicy implements AutoCloseable {
  private final Consumer<Checkpoint> save;
  private final double seconds;
  private final LastWord onSignal;
  private @Nullable Supplier<Checkpoint> unsaved;
  private long last = System.nanoTime();
  private boolean ended;

  CheckpointPolicy(double seconds, Consumer<Checkpoint> save, String resume, Terminal terminal) {
    this.seconds = seconds;
    this.save = save;
    onSignal = new LastWord(terminal, () -> end(resume));
  }

  /** After a step. It is the one that a signal saves, so a long batch delays nothing. */
  synchronized void offer(Supplier<Checkpoint> checkpoint) {
    unsaved = checkpoint;
    if (System.nanoTime() - last >= 1e9 * seconds) {
      force(checkpoint.get(), () -> {});
    }
  }

  /** Writes what must come first, and then a checkpoint, with no signal between the two. */
  synchronized void force(Checkpoint checkpoint, Runnable first) {
    if (!ended) {
      first.run();
      save.accept(checkpoint);
      unsaved = null;
      last = System.nanoTime();
    }
  }

  private synchronized String end(String resume) {
    try {
      if (unsaved != null) {
        force(unsaved.get(), () -> {});
      }
      return "The last finished step is saved. Go on with: " + resume;
    } catch (RuntimeException e) {
      return String.valueOf(e.getMessage());
    } finally {
      ended = true;
    }
  }

  @Override
  public void close() {
    onSignal.close();
  }
}
