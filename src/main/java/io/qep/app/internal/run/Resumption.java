package io.qep.app.internal.run;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.experiment.Course;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.table.EncodedData;
import io.qep.models.BadInputException;
import io.qep.training.Checkpoint;
import io.qep.training.Trainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Lets a stored run go on as if it had never stopped. The run keeps its own settings wherever the
 * experiment file gives none, so a release may change a default or add a key.
 */
public final class Resumption {
  private static final String EPOCHS = "training.epochs";

  /** Data are compared by content, so their files may move. */
  private static final Set<String> FREE =
      Set.of(
          EPOCHS,
          "training.patience",
          "training.checkpoint_seconds",
          "data.train",
          "data.test",
          "data.labels",
          "data.test_labels");

  /** Their defaults follow from the data, and are not known before a run begins. */
  private static final Set<String> OF_THE_COURSE =
      Set.of("training.validation", "training.class_weights", "training.weight_decay");

  private Resumption() {}

  /** The file's settings, with the run's in place of the defaults. */
  public static ConfigNode inheriting(ConfigNode file, RunFolder folder) {
    folder.manifest();
    return file.inherit(RunFolder.settings(folder.experimentFile()), FREE);
  }

  /** The stored settings that a new run of the same file would not have. */
  public static List<String> kept(Experiment<?> resumed, Experiment<?> fresh) {
    Map<String, String> defaults = fresh.values();
    return resumed.values().entrySet().stream()
        .filter(setting -> !setting.getKey().startsWith("data."))
        .filter(setting -> !FREE.contains(setting.getKey()))
        .filter(
            setting ->
                defaults.containsKey(setting.getKey()) || !OF_THE_COURSE.contains(setting.getKey()))
        .filter(setting -> !setting.getValue().equals(defaults.get(setting.getKey())))
        .map(setting -> setting.getKey() + " " + setting.getValue())
        .toList();
  }

  /** The epochs if the file gives none: an unfinished run keeps its own, and another may go on. */
  public static int defaultEpochs(RunFolder folder, int usual) {
    int planned = planned(Yaml.read(folder.experimentFile()));
    return Files.exists(folder.resultFile()) ? Math.max(planned, usual) : planned;
  }

  private static int planned(ConfigNode stored) {
    return stored.get("training").get("epochs").integer();
  }

  /** The checkpoint to go on from, which is the start if the folder has none. */
  public static Checkpoint checkpoint(
      RunFolder folder, Experiment<?> experiment, EncodedData data, Course course) {
    Trainer<?> trainer = course.trainer();
    int epochs = course.epochs();
    if (!Files.exists(folder.experimentFile())) {
      return trainer.start();
    }
    if (!folder.manifest().hasSameData(Manifest.of(data))) {
      throw refusal(folder, "the training data or their scaling have changed");
    }
    requireSameSettings(folder, experiment, FREE::contains);
    Path latest =
        Files.exists(folder.checkpointFile())
            ? folder.checkpointFile()
            : folder.previousCheckpointFile();
    if (!Files.exists(latest)) {
      return trainer.start();
    }
    Checkpoint checkpoint;
    try {
      checkpoint = read(latest, trainer.start());
    } catch (BadInputException e) {
      boolean spare =
          !latest.equals(folder.previousCheckpointFile())
              && Files.exists(folder.previousCheckpointFile());
      throw new BadInputException(
          e.getMessage()
              + ". Nothing was changed. Move it away to go on from "
              + (spare ? "the checkpoint before it" : "the start"),
          e);
    }
    int begun = checkpoint.epoch() + (checkpoint.readings().isEmpty() ? 0 : 1);
    if (begun > epochs) {
      throw refusal(folder, "it has done " + begun + " epochs, more than " + epochs);
    }
    int planned = planned(Yaml.read(folder.experimentFile()));
    if (!trainer.sharesEpochs(course.train(), begun, planned, epochs)) {
      throw refusal(folder, "its rate schedule depends on " + EPOCHS + ", which was " + planned);
    }
    return checkpoint;
  }

  private static Checkpoint read(Path file, Checkpoint like) {
    Checkpoint checkpoint = ChecksummedJson.read(file, Checkpoint.class);
    boolean fits =
        checkpoint.epoch() >= 0
            && checkpoint.memory().length == like.memory().length
            && checkpoint.weights().length == like.weights().length
            && IntStream.range(0, like.memory().length)
                .allMatch(
                    k ->
                        checkpoint.memory()[k] != null
                            && checkpoint.memory()[k].length == like.memory()[k].length);
    if (!fits) {
      throw new BadInputException(file + " is damaged: it does not fit the model");
    }
    return checkpoint;
  }

  /** Refuses an experiment that differs from the stored one in a key that is not free to. */
  static void requireSameSettings(
      RunFolder folder, Experiment<?> experiment, Predicate<String> free) {
    Map<String, String> before = RunFolder.settings(folder.experimentFile()).flattened();
    Map<String, String> now = experiment.values();
    Set<String> keys = new LinkedHashSet<>(before.keySet());
    keys.addAll(now.keySet());
    // An older folder has the name of a file where a newer one has its numbers.
    for (String path : experiment.readFromFiles(before)) {
      keys.removeIf(key -> key.equals(path) || key.startsWith(path + "["));
    }
    keys.removeIf(free);
    for (String key : keys) {
      String was = before.getOrDefault(key, "unset");
      String is = now.getOrDefault(key, "unset");
      // A default that the run has no record of is that of a key from a later release.
      if (!was.equals(is) && (before.containsKey(key) || experiment.gives(key))) {
        throw refusal(folder, key + " was " + was + " and is now " + is);
      }
    }
  }

  static BadInputException refusal(RunFolder folder, String reason) {
    return new BadInputException(
        "cannot resume " + folder.path() + ": " + reason + ". Undo that, or give another --out");
  }
}
