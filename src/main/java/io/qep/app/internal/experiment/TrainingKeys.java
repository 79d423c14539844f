package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.table.EncodedData;
import io.qep.app.internal.table.Spellings;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.training.Classification;
import io.qep.training.DataSet;
import io.qep.training.Optimizer;
import io.qep.training.Schedule;
import io.qep.training.Trainer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/** Reads {@code training:}. */
public final class TrainingKeys {
  public static final List<String> KEYS =
      List.of(
          "epochs",
          "batch",
          "optimizer",
          "rate",
          "momentum",
          "beta1",
          "beta2",
          "epsilon",
          "schedule",
          "warmup",
          "weight_decay",
          "freeze",
          "bounds",
          "validation",
          "patience",
          "class_weights",
          "checkpoint_seconds");

  /** A smaller table has no rows to spare. */
  private static final int FEWEST_TO_VALIDATE = 40;

  private static final double VALIDATION_SHARE = 0.15;
  private static final double MOST_TO_VALIDATE = 2000;
  private static final int FEWEST_VALIDATED_EPOCHS = 5;
  private static final int PATIENCE_STEPS = 120;

  /** The default decay for each input and over the rows: a prior, which more data outweigh. */
  private static final double DECAY = 5;

  private static final double MOST_DECAY = 0.3;

  private static final Map<String, Function<ConfigNode, Optimizer>> OPTIMIZERS =
      Map.of(
          "sgd",
          keys -> Optimizer.sgd(keys.get("momentum").number(0.9)),
          "adam",
          keys ->
              Optimizer.adam(
                  keys.get("beta1").number(0.9),
                  keys.get("beta2").number(0.999),
                  keys.get("epsilon").number(1e-8)));

  private static final Map<String, Function<ConfigNode, Schedule>> SCHEDULES =
      Map.of(
          "constant", keys -> Schedule.constant(),
          "cosine", keys -> Schedule.cosine(),
          "step",
              keys -> Schedule.step(keys.get("every").integer(10), keys.get("decay").number(0.5)),
          "exponential", keys -> Schedule.exponential(keys.get("decay").number(0.9)));

  /** A range for the weights of a name. */
  record Bound(ConfigNode place, String glob, double min, double max) {}

  private final ConfigNode keys;
  private final int batch;
  private final double rate;
  private final double weightDecay;
  private final Optimizer optimizer;
  private final Schedule schedule;
  private final List<Bound> bounds;

  TrainingKeys(ConfigNode keys) {
    this.keys = keys.only(KEYS);
    ConfigNode epochs = keys.get("epochs");
    epochs.check(() -> Require.atLeast("epochs", epochs.integer(0), 0));
    batch = keys.get("batch").integer(Trainer.DEFAULT_BATCH);
    optimizer = keys.check(() -> keys.get("optimizer").choice(OPTIMIZERS, "adam").apply(keys));
    rate = keys.get("rate").number(Trainer.DEFAULT_RATE);
    ConfigNode shape = keys.get("schedule").shortFor("kind").only("kind", "every", "decay");
    Schedule plain =
        shape.check(() -> shape.get("kind").choice(SCHEDULES, "constant").apply(shape));
    schedule = keys.get("warmup").check(() -> plain.warmUp(keys.get("warmup").number(0)));
    checkpointSeconds();
    keys.get("validation");
    keys.get("patience");
    keys.get("class_weights").entries().keySet().forEach(keys.get("class_weights")::get);
    weightDecay = keys.get("weight_decay").given() ? keys.get("weight_decay").number() : 0;
    keys.get("freeze").resolve(keys.get("freeze").texts());
    bounds = bounds(keys);
  }

  static List<Bound> bounds(ConfigNode section) {
    return section.get("bounds").named().entrySet().stream()
        .map(entry -> bound(entry.getKey(), entry.getValue()))
        .toList();
  }

  <O extends Operator<O>> Trainer<O> configure(Trainer<O> plain) {
    Trainer<O> trainer = plain.optimizer(optimizer).schedule(schedule);
    trainer = apply(keys.get("batch"), trainer, t -> t.batch(batch));
    trainer = apply(keys.get("rate"), trainer, t -> t.rate(rate));
    trainer = apply(keys.get("weight_decay"), trainer, t -> t.weightDecay(weightDecay));
    for (ConfigNode glob : keys.get("freeze").list()) {
      trainer = apply(glob, trainer, t -> t.freeze(glob.text()));
    }
    for (Bound bound : bounds) {
      trainer = apply(bound.place(), trainer, t -> t.bound(bound.glob(), bound.min(), bound.max()));
    }
    return trainer;
  }

  double checkpointSeconds() {
    ConfigNode seconds = keys.get("checkpoint_seconds");
    return seconds.check(
        () -> Require.positive("the time between checkpoints", seconds.number(60)));
  }

  /** Only the weights of an Ising network that is {@code builtForData} decay unasked. */
  Course course(
      Trainer<?> plain, EncodedData data, IntUnaryOperator defaultEpochs, boolean builtForData) {
    boolean timed = keys.get("epochs").given();
    int rows = data.train().size();
    ConfigNode held = keys.get("validation");
    double share =
        held.is("none")
            ? held.resolve(0.0)
            : held.number(
                timed || !data.tabular() || rows < FEWEST_TO_VALIDATE
                    ? 0
                    : Math.min(VALIDATION_SHARE, MOST_TO_VALIDATE / rows));
    Optional<DataSet.Split> split =
        share == 0
            ? Optional.empty()
            : Optional.of(held.check(() -> data.train().split(share < 1 ? share : share / rows)));
    DataSet train = split.map(DataSet.Split::kept).orElse(data.train());
    double decay = split.isPresent() && !timed && builtForData ? usualDecay(train) : 0;
    Trainer<?> trainer = weighted(plain.weightDecay(keys.get("weight_decay").number(decay)), train);
    int usual =
        Math.max(trainer.defaultEpochs(train), split.isPresent() ? FEWEST_VALIDATED_EPOCHS : 1);
    int epochs = keys.get("epochs").integer(defaultEpochs.applyAsInt(usual));
    if (split.isEmpty()) {
      return new Course(trainer, train, Optional.empty(), epochs);
    }
    ConfigNode patience = keys.get("patience");
    int wait =
        patience.integer(
            timed
                ? Math.max(1, epochs)
                : Math.max(2, PATIENCE_STEPS / trainer.stepsPerEpoch(train)));
    DataSet validation = split.get().held();
    return new Course(
        patience.check(() -> trainer.validation(validation, wait)),
        train,
        Optional.of(validation),
        epochs);
  }

  private static double usualDecay(DataSet train) {
    double decay = DECAY * train.encoding().features().columns() / train.size();
    return Math.rint(1000 * Math.min(MOST_DECAY, decay)) / 1000;
  }

  private Trainer<?> weighted(Trainer<?> trainer, DataSet train) {
    ConfigNode given = keys.get("class_weights");
    if (given.entries().isEmpty()
        && given.choice(List.of("none", "balanced"), "none").equals("none")) {
      return trainer;
    }
    if (!(train.encoding().task() instanceof Classification classes)) {
      throw given.fault("needs classes, but the task is regression");
    }
    Map<String, Double> weights = new HashMap<>();
    if (given.entries().isEmpty()) {
      train.counts().forEach((label, count) -> weights.put(label, 1.0 / Math.max(1, count)));
    }
    given
        .entries()
        .keySet()
        .forEach(
            label ->
                weights.put(
                    Spellings.among(classes.labels(), label).orElse(label),
                    given.get(label).number()));
    return given.check(
        () -> {
          weights.keySet().forEach(classes::encode);
          return trainer.classWeights(weights);
        });
  }

  static <T> T apply(ConfigNode place, T trainer, UnaryOperator<T> change) {
    return place.check(() -> change.apply(trainer));
  }

  private static Bound bound(String glob, ConfigNode range) {
    List<ConfigNode> ends = range.list();
    if (ends.size() != 2) {
      throw range.fault("must be [least, greatest], with null for an open end");
    }
    return new Bound(
        range,
        glob,
        ends.get(0).given() ? ends.get(0).number() : Double.NEGATIVE_INFINITY,
        ends.get(1).given() ? ends.get(1).number() : Double.POSITIVE_INFINITY);
  }
}
