package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.NumberParser;
import io.qep.models.Exchange;
import io.qep.models.LatticeModel;
import io.qep.models.Pauli;
import io.qep.models.Require;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads what a model may have besides its own couplings: a power law, a twist,
 * Dzyaloshinskii–Moriya terms and fields. A term is there only if its key is.
 */
final class ExchangeKeys {
  static final List<String> POWER_LAW = List.of("alpha", "reach");
  static final List<String> TWIST = List.of("twist");
  static final List<String> DZYALOSHINSKII_MORIYA = List.of("Dx", "Dy", "Dz");
  static final List<String> FIELDS = List.of("hx", "hy", "hz");

  /** As in pi, -pi/2 and 2pi/3. */
  private static final Pattern TIMES_PI =
      Pattern.compile("(?i)([-+−]?) *([\\d.]*)[ *]*(?:pi|π) *(?:/ *([\\d.]+))?");

  private ExchangeKeys() {}

  /** A model of two-spin exchange, with its Dzyaloshinskii–Moriya terms at zero. */
  static LatticeModel model(ConfigNode keys, Shape shape, Function<Exchange, LatticeModel> preset) {
    Exchange bonds = twisted(keys, ranged(keys, shape.exchange()));
    // Whatever the library refuses while it builds the terms is down to one of these.
    ConfigNode cause =
        keys.get("alpha").given()
            ? keys.get("alpha")
            : keys.get("twist").given() ? keys.get("twist") : keys;
    LatticeModel model = cause.check(() -> preset.apply(bonds));
    for (Pauli component : Pauli.values()) {
      ConfigNode key = component(keys, "D", component);
      if (key.given()) {
        model = model.with(key.check(() -> bonds.dzyaloshinskiiMoriya(component, 0)));
      }
    }
    return model;
  }

  /** With the fields that are given, at zero. */
  static LatticeModel withFields(ConfigNode keys, LatticeModel bare) {
    LatticeModel model = keys.get("b").given() ? bare.withLongitudinalField(0) : bare;
    for (Pauli component : Pauli.values()) {
      ConfigNode key = component(keys, "h", component);
      if (key.given()) {
        if (component != Pauli.Z && keys.get("twist").given()) {
          throw key.fault("does not conserve ΣZ, so it takes no twist");
        }
        model = model.withField(component, 0);
      }
    }
    return model;
  }

  private static ConfigNode component(ConfigNode keys, String vector, Pauli component) {
    return keys.get(vector + component.name().toLowerCase(Locale.ROOT));
  }

  private static Exchange ranged(ConfigNode keys, Exchange bonds) {
    ConfigNode alpha = keys.get("alpha");
    ConfigNode reach = keys.get("reach");
    if (!alpha.given()) {
      if (reach.given()) {
        throw reach.fault("cuts off a power law, so it needs " + alpha.path());
      }
      return bonds;
    }
    double spacings =
        reach.given()
            ? reach.check(() -> Require.positive("the reach", reach.number()))
            : Double.POSITIVE_INFINITY;
    return alpha.check(() -> bonds.powerLaw(alpha.number(), spacings));
  }

  private static Exchange twisted(ConfigNode keys, Exchange bonds) {
    ConfigNode twist = keys.get("twist");
    return twist.given()
        ? twist.check(
            () -> bonds.twisted(twist.list().stream().mapToDouble(ExchangeKeys::angle).toArray()))
        : bonds;
  }

  private static double angle(ConfigNode key) {
    String written = key.text();
    Matcher multiple = TIMES_PI.matcher(written);
    double angle =
        multiple.matches()
            ? (multiple.group(1).matches("[-−]") ? -Math.PI : Math.PI)
                * (multiple.group(2).isEmpty() ? 1 : NumberParser.parse(multiple.group(2)))
                / (multiple.group(3) == null ? 1 : NumberParser.parse(multiple.group(3)))
            : NumberParser.parse(written);
    if (!Double.isFinite(angle)) {
      throw key.fault("must be an angle in radians, such as 0.5 or 2pi/3, not '" + written + "'");
    }
    return key.resolve(angle);
  }
}
