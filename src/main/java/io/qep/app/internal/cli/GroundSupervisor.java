package io.qep.app.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.Cluster;
import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Progress;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.models.BadInputException;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What {@code qep ground} does beside a search: it shows what is being done, writes the
 * checkpoints, and hands jobs to a cluster.
 */
final class GroundSupervisor implements Supervisor, AutoCloseable {
  private static final long CHECKPOINT_NANOS = 5_000_000_000L;

  /** A search that is shorter shows no bar. */
  private static final long QUIET_NANOS = 1_000_000_000L;

  /** No more than this passes without a sign of life. */
  private static final long PULSE_MILLIS = 3_500;

  /** The stored form. The hash is of the Hamiltonian and the seed. */
  record Checkpoint(String experiment, Snapshot state) {}

  private final Terminal terminal;
  private final @Nullable Path file;
  private final @Nullable String master;
  private final long began = System.nanoTime();

  /** Made beside the search, since writing out half a million terms takes seconds. */
  private CompletableFuture<String> experiment = CompletableFuture.completedFuture("");

  private long written = began - CHECKPOINT_NANOS;
  private final Timer pulse = new Timer("progress", true);
  private String stage = "reading the experiment";
  private String latest = stage;
  private boolean closed;
  private boolean used;
  private @Nullable Progress bar;
  private Cluster.@Nullable Executors executors;

  GroundSupervisor(Terminal terminal, @Nullable Path file, @Nullable String master) {
    this.terminal = terminal;
    this.file = file;
    this.master = master;
    Optional.ofNullable(file).ifPresent(AtomicFile::requireFolderOf);
    pulse.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        },
        PULSE_MILLIS,
        PULSE_MILLIS);
  }

  /** What is being done, unless a bar tells that. */
  private synchronized void show() {
    String line = latest + " (" + (System.nanoTime() - began) / 1_000_000_000 + " s)";
    if (bar != null || closed) {
      return;
    }
    if (Progress.isLive(terminal)) {
      terminal.status(line);
    } else {
      terminal.say(line);
    }
  }

  /** That of a file from {@code --save} or from {@code --checkpoint}. */
  static Snapshot wavefunction(Path file) {
    JsonNode content = ChecksummedJson.read(file, JsonNode.class);
    JsonNode state = content.has("state") ? content.path("state") : content;
    if (!state.has("shape")) {
      throw new BadInputException(
          file
              + " holds no wavefunction. --start takes what qep ground wrote by --save or --checkpoint");
    }
    return Json.parse(state.toString(), file.toString(), Snapshot.class);
  }

  /** Takes note of what is being solved, and returns its checkpoint if there is one. */
  Optional<Snapshot> begin(ModelAtWeights<?> subject) {
    if (file != null) {
      experiment =
          CompletableFuture.supplyAsync(
              () -> ChecksummedJson.hash(subject.hamiltonian(0) + " " + subject.seed()));
    }
    Optional<Snapshot> state = Optional.empty();
    if (file != null && Files.exists(file)) {
      if (!experiment
          .join()
          .equals(ChecksummedJson.read(file, JsonNode.class).path("experiment").asText())) {
        throw new BadInputException(
            file
                + " is no checkpoint of this Hamiltonian and seed. Name another file, or remove it");
      }
      terminal.note("going on from " + file);
      state = Optional.of(ChecksummedJson.read(file, Checkpoint.class).state());
    }
    if (master != null && executors == null) {
      executors = Clusters.find().executors(master);
    }
    return state;
  }

  /** Whether any job went to the cluster. */
  boolean usedCluster() {
    return used;
  }

  /** Takes the solver's latest line. */
  synchronized void line(String line) {
    latest = line;
  }

  @Override
  public synchronized void stage(String name) {
    endBar();
    stage = name;
    latest = name;
  }

  @Override
  public synchronized void step(String name, double done, State.Step step) {
    if (!Progress.isLive(terminal) || System.nanoTime() - began < QUIET_NANOS) {
      return;
    }
    if (bar == null || !name.equals(stage)) {
      endBar();
      stage = name;
      bar = new Progress(terminal, name, (long) (100 * done), 100);
    }
    bar.moveTo(
        (long) (100 * done),
        String.format(Locale.ROOT, "E %.7g, var %.2g", step.energy().mean(), step.variance()));
  }

  @Override
  public synchronized void checkpoint(Supplier<Snapshot> state) {
    if (System.nanoTime() - written >= CHECKPOINT_NANOS) {
      lastCheckpoint(state);
    }
  }

  @Override
  public synchronized void lastCheckpoint(Supplier<Snapshot> state) {
    if (file != null) {
      AtomicFile.write(file, ChecksummedJson.text(new Checkpoint(experiment.join(), state.get())));
      written = System.nanoTime();
    }
  }

  @Override
  public <T extends Serializable> Optional<List<T>> run(List<? extends Job<T>> jobs) {
    used = true;
    return Optional.ofNullable(executors).map(cluster -> cluster.run(jobs));
  }

  private synchronized void endBar() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    pulse.cancel();
    endBar();
    if (Progress.isLive(terminal)) {
      terminal.status("");
    }
    if (executors != null) {
      executors.close();
    }
  }
}
