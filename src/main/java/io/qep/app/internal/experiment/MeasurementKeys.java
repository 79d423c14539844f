package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Operator;
import io.qep.training.Trainer;
import java.util.List;
import java.util.stream.Stream;

/** Reads the shots, which may stand under {@code gradient:}, {@code solver:} or at the top. */
public final class MeasurementKeys {
  private static final String SHOTS = "shots";
  private static final String PREDICTION_SHOTS = "prediction_shots";

  private final ConfigNode shots;
  private final ConfigNode predictionShots;
  private final ConfigNode gradient;

  MeasurementKeys(ConfigNode root) {
    gradient = root.get("gradient");
    shots = find(root, SHOTS);
    predictionShots = find(root, PREDICTION_SHOTS);
  }

  /** Some keys, and those of the shots. */
  public static List<String> and(String... keys) {
    return Stream.concat(Stream.of(keys), Stream.of(SHOTS, PREDICTION_SHOTS)).toList();
  }

  /** The command line wins over the file, wherever each of them has the key. */
  private static ConfigNode find(ConfigNode root, String key) {
    List<ConfigNode> given =
        Stream.of(root.get("gradient"), root.get("solver"), root)
            .map(section -> section.get(key))
            .filter(ConfigNode::given)
            .toList();
    List<ConfigNode> overrides = given.stream().filter(ConfigNode::isOverride).toList();
    List<ConfigNode> chosen = overrides.isEmpty() ? given : overrides;
    if (chosen.size() > 1) {
      throw chosen.get(1).fault("repeats " + chosen.get(0).path() + ". Keep one of them");
    }
    if (chosen.isEmpty()) {
      return root.get(key);
    }
    if (chosen.get(0).is("none")) {
      return new ConfigNode(key, "");
    }
    chosen.get(0).integer();
    return chosen.get(0);
  }

  <O extends Operator<O>> Trainer<O> configure(Trainer<O> plain) {
    Trainer<O> measured = shots.given() ? shots.check(() -> plain.shots(shots.integer())) : plain;
    Trainer<O> scored =
        predictionShots.given()
            ? predictionShots.check(() -> measured.predictionShots(predictionShots.integer()))
            : measured;
    ConfigNode beta = gradient.get("beta");
    return beta.given() ? beta.check(() -> scored.boundsAt(beta.number())) : scored;
  }
}
