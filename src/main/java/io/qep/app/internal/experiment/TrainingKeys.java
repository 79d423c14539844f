package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.training.Optimizer;
import io.qep.training.Schedule;
import io.qep.training.Trainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
          "checkpoint_seconds");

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

  private record Bound(ConfigNode place, String glob, double min, double max) {}

  private final ConfigNode keys;
  private final int batch;
  private final double rate;
  private final double weightDecay;
  private final Optimizer optimizer;
  private final Schedule schedule;
  private final List<Bound> bounds = new ArrayList<>();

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
    weightDecay = keys.get("weight_decay").number(0);
    keys.get("freeze").resolve(keys.get("freeze").texts());
    keys.get("bounds").named().forEach((glob, range) -> bounds.add(bound(glob, range)));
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

  int epochs(int fallback) {
    return keys.get("epochs").integer(fallback);
  }

  private static <T> T apply(ConfigNode place, T trainer, UnaryOperator<T> change) {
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
