package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Suggestions;
import io.qep.app.internal.io.TextFile;
import io.qep.vmc.ansatz.LogAmplitude;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Reads {@code solver.ansatz}, which may name a class in a user's jar. */
final class AnsatzKeys {
  static final String ANSATZ = "ansatz";
  private static final List<String> BUILT_IN =
      List.of("auto", "neural", "rbm", "pilot", "projected", "dl4j");

  private static final Map<Class<?>, Function<ConfigNode, Object>> READERS =
      Map.of(
          int.class,
          ConfigNode::integer,
          long.class,
          ConfigNode::longInteger,
          double.class,
          ConfigNode::number,
          boolean.class,
          value -> value.flag(false),
          String.class,
          ConfigNode::text);

  private AnsatzKeys() {}

  /** Empty for the built-in wavefunctions. */
  static Optional<LogAmplitude> read(ConfigNode solver) {
    ConfigNode keys = solver.get(ANSATZ);
    if (!keys.given()) {
      return Optional.empty();
    }
    if (BUILT_IN.stream().anyMatch(keys::is)) {
      return keys.text().equalsIgnoreCase("dl4j")
          ? Optional.of(Dl4jKeys.network(solver))
          : Optional.empty();
    }
    keys.shortFor("class").only("class", "jar", "options");
    ConfigNode name = keys.get("class");
    try {
      return Optional.of(create(find(name, keys.get("jar")), name, keys.get("options")));
    } catch (InvocationTargetException e) {
      throw name.fault("could not be made: " + e.getCause());
    } catch (UnsupportedClassVersionError e) {
      throw name.fault(
          "was compiled for a later Java than this one, "
              + Runtime.version().feature()
              + ". Compile it with a lower --release");
    } catch (ReflectiveOperationException | LinkageError e) {
      throw name.fault("could not be loaded: " + Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static Class<? extends LogAmplitude> find(ConfigNode name, ConfigNode jar) {
    String wanted = name.text();
    ClassLoader loader = LogAmplitude.class.getClassLoader();
    List<String> known = BUILT_IN;
    if (jar.given()) {
      Path file = jar.file();
      try (var archive = new JarFile(file.toFile())) {
        known =
            archive.stream()
                .map(entry -> entry.getName())
                .filter(entry -> entry.endsWith(".class"))
                .map(entry -> entry.replaceFirst("\\.class$", "").replace('/', '.'))
                .toList();
        loader = new URLClassLoader(new URL[] {file.toUri().toURL()}, loader);
      } catch (IOException e) {
        throw jar.fault("names " + file + ", which is not a jar: " + TextFile.reason(e));
      }
    }
    Class<?> type;
    try {
      // Not initialized, so that naming a class that is no ansatz runs none of its code.
      type = Class.forName(wanted, false, loader);
    } catch (ClassNotFoundException e) {
      throw name.fault(
          "is "
              + wanted
              + ", and there is no such class "
              + (jar.given()
                  ? "in the jar."
                  : "on the class path. Give the jar that holds it, as in {class: …, jar: …}.")
              + Suggestions.suggest(wanted, known));
    }
    if (!LogAmplitude.class.isAssignableFrom(type)) {
      throw name.fault(
          "is " + wanted + ", which does not implement " + LogAmplitude.class.getName());
    }
    return type.asSubclass(LogAmplitude.class);
  }

  /** The options are the components of a record. A constructor without arguments gives defaults. */
  private static LogAmplitude create(
      Class<? extends LogAmplitude> type, ConfigNode name, ConfigNode options)
      throws ReflectiveOperationException {
    boolean hasDefaults =
        Stream.of(type.getConstructors()).anyMatch(made -> made.getParameterCount() == 0);
    if (!java.lang.reflect.Modifier.isPublic(type.getModifiers())
        || !(hasDefaults || type.isRecord())) {
      throw name.fault(
          "must be a public record, or a public class with a public constructor of no arguments");
    }
    LogAmplitude defaults = hasDefaults ? type.getConstructor().newInstance() : null;
    if (defaults != null && (!type.isRecord() || type.getRecordComponents().length == 0)) {
      if (options.given()) {
        throw options.fault("are the components of a record, and " + type.getName() + " has none");
      }
      return defaults;
    }
    List<RecordComponent> components = List.of(type.getRecordComponents());
    options.only(components.stream().map(AnsatzKeys::key).toList());
    List<Object> values = new ArrayList<>();
    for (RecordComponent component : components) {
      ConfigNode value = options.get(key(component));
      Function<ConfigNode, Object> reader = READERS.get(component.getType());
      if (defaults != null && !value.given()) {
        Object fallback = component.getAccessor().invoke(defaults);
        values.add(reader == null ? fallback : value.resolve(fallback));
      } else if (reader == null) {
        throw value.fault(
            "is a "
                + component.getType().getSimpleName()
                + ", and a file can give only an int, long, double, boolean or String");
      } else {
        values.add(reader.apply(value));
      }
    }
    Constructor<? extends LogAmplitude> canonical =
        type.getConstructor(
            components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
    return canonical.newInstance(values.toArray());
  }

  /** {@code hiddenUnits} is {@code hidden_units}. */
  private static String key(RecordComponent component) {
    return component.getName().replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
  }
}
