package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Source;
import io.qep.app.internal.data.ValueFile;
import io.qep.app.internal.models.Spins;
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
  private static final String ERROR = "err(or)?s?|std([ _]?err(or)?)?|sem|sigma|σ|uncertainty";
  private static final Pattern OF_MEANS =
      Pattern.compile("(?i)y|means?|values?|average|expectation");
  private static final Pattern OF_ERRORS = Pattern.compile("(?i)" + ERROR);
  private static final Pattern MARK =
      Pattern.compile("(?i)^(" + ERROR + ")[ _]|[ _](" + ERROR + ")$");

  Source source(ConfigNode key) {
    return new Source(key, Optional.of(data.get("sheet")), notes);
  }

  double[] values(ConfigNode key) {
    return read(key, false);
  }

  /** One may stand for all. */
  double[] errors(ConfigNode key) {
    return read(key, true);
  }

  private double[] read(ConfigNode key, boolean errors) {
    var wanted =
        new ValueFile.Wanted(
            errors ? OF_ERRORS : OF_MEANS,
            spins.map(Spins::outputNames).orElse(List.of()),
            name ->
                spins.flatMap(
                    known -> known.operatorOf(errors ? MARK.matcher(name).replaceFirst("") : name)),
            spins.isEmpty(),
            count -> count == outputs.orElse(count) || (errors && count == 1));
    return ValueFile.flat(ValueFile.read(source(key), wanted));
  }
}
