package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.vmc.ProjectedSolver;
import io.qep.vmc.ProjectedSolver.Parity;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import io.qep.vmc.ansatz.LogAmplitude;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the keys of a projected state. Any of its own asks for one, as {@code ansatz: projected}
 * does.
 */
final class ProjectedKeys {
  static final List<String> OWN = List.of("wave_vector", "representation", "spin_flip", "copies");

  private static final List<String> OF_THE_RBM_ALONE =
      List.of("neighbourhood", "complex", "pairs", "symmetry", "sampler", "tempering");

  private static final List<RbmKeys.Key<ProjectedSolver>> KEYS =
      List.of(
          new RbmKeys.Key<>("wave_vector", (s, v) -> s.waveVector(waveVector(v))),
          new RbmKeys.Key<>("representation", (s, v) -> s.representation(v.text())),
          new RbmKeys.Key<>("spin_flip", (s, v) -> s.spinFlip(parity(v))),
          new RbmKeys.Key<>("frame", (s, v) -> s.frame(v.choice(RbmSolver.Frame.AUTO))),
          new RbmKeys.Key<>("copies", (s, v) -> s.copies(v.integer())),
          new RbmKeys.Key<>("hidden_units", (s, v) -> s.hiddenUnits(v.integer())),
          new RbmKeys.Key<>("magnetization", (s, v) -> s.magnetization(v.integer())));

  private ProjectedKeys() {}

  /** Whether they are asked for. It refuses the keys that do not go with them. */
  static boolean areAsked(ConfigNode keys) {
    ConfigNode ansatz = keys.get(AnsatzKeys.ANSATZ);
    OWN.stream().map(keys::get).filter(value -> value.is("auto")).forEach(ConfigNode::text);
    Optional<String> own = OWN.stream().filter(key -> RbmKeys.isSet(keys.get(key))).findFirst();
    if (!ansatz.is("projected") && own.isEmpty()) {
      return false;
    }
    if (ansatz.is("rbm") || ansatz.is("pilot")) {
      throw keys.get(own.orElseThrow())
          .fault("is for solver.ansatz: projected, or an ansatz of your own");
    }
    for (String key : OF_THE_RBM_ALONE) {
      ConfigNode value = keys.get(key);
      if (value.given() && !value.text().equalsIgnoreCase("auto")) {
        throw value.fault("is for the plain RBM, and a projected state was asked for");
      }
    }
    if (!ansatz.given()) {
      ansatz.text("projected");
    }
    if (keys.get(LevelKeys.LEVEL).integer(0) != 0) {
      throw keys.get(LevelKeys.LEVEL)
          .fault(
              "must be 0 for a projected state. An excited one is the lowest of a sector: give its wave_vector, representation or spin_flip");
    }
    return true;
  }

  /** With a user's wavefunction inside the projection, if there is one. */
  static ProjectedSolver read(ConfigNode keys, Optional<LogAmplitude> inner, VmcSettings settings) {
    return inner.isEmpty()
        ? RbmKeys.configured(keys, KEYS, Vmc.projected(settings))
        : RbmKeys.configured(
            keys,
            KEYS.stream().filter(key -> !key.name().equals("hidden_units")).toList(),
            Vmc.projected(inner.get(), settings));
  }

  static double[] waveVector(ConfigNode value) {
    return value.list().stream().mapToDouble(ProjectedKeys::fraction).toArray();
  }

  static Parity parity(ConfigNode value) {
    return value.is("1") || value.is("+1")
        ? Parity.EVEN
        : value.is("-1") ? Parity.ODD : value.choice(Parity.EVEN);
  }

  /** A number, or a fraction such as 2/3. */
  private static double fraction(ConfigNode value) {
    Matcher parts =
        Pattern.compile("([-+]?[0-9]{1,6}) */ *([1-9][0-9]{0,5})").matcher(value.text());
    return parts.matches()
        ? Double.parseDouble(parts.group(1)) / Double.parseDouble(parts.group(2))
        : value.number();
  }
}
