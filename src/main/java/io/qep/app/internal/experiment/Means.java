package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Source;
import io.qep.app.internal.data.ValueFile;
import io.qep.app.internal.models.Spins;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Reads an example's value for each output, or its error.
 *
 * @param data the section whose {@code sheet} holds for its files
 */
record Means(ConfigNode data, OptionalInt outputs, Optional<Spins> spins, Consumer<String> notes) {
  private static final Pattern OF_MEANS =
      Pattern.compile("(?i)y|means?|values?|average|expectation");
  private static final Pattern OF_ERRORS =
      Pattern.compile("(?i)err(or)?s?|std([ _]?err(or)?)?|sem?|sigma|σ|uncertainty");

  Source source(ConfigNode key) {
    return new Source(key, Optional.of(data.get("sheet")), notes);
  }

  ValueFile.Values values(ConfigNode key) {
    return read(key, false);
  }

  /** Those of some means. One may stand for all. */
  double[] errors(ConfigNode key, ValueFile.Values means) {
    ValueFile.Values errors = read(key, true);
    boolean differ = Arrays.stream(errors.flat()).distinct().count() > 1;
    if (differ
        && errors.order() == ValueFile.Order.WRITTEN
        && means.order() == ValueFile.Order.CHANGED) {
      throw key.fault(
          "has no names, and the means were put in the order of theirs. Give it the same names");
    }
    if (errors.order() != ValueFile.Order.WRITTEN && Arrays.equals(errors.flat(), means.flat())) {
      throw key.fault(
          "gives the means themselves. Name the errors as a column error, or as Z0_err");
    }
    return errors.flat();
  }

  private ValueFile.Values read(ConfigNode key, boolean errors) {
    var wanted =
        new ValueFile.Wanted(
            errors ? OF_ERRORS : OF_MEANS,
            spins.map(Spins::outputNames).orElse(List.of()),
            name -> spins.flatMap(known -> known.operatorOf(name)),
            spins.isEmpty(),
            count -> count == outputs.orElse(count) || (errors && count == 1));
    return ValueFile.read(source(key), wanted);
  }
}
