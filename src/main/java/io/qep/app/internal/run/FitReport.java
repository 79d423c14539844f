package io.qep.app.internal.run;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.CsvText;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.models.solver.Warning;
import io.qep.training.fit.FitResult;
import io.qep.training.fit.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is told of a fit, as JSON and in a listing. */
public record FitReport(Experiment.Fitting<?> fitting, FitResult fit) {
  /** A smaller share of a combination is not listed. */
  private static final double NEGLIGIBLE = 1e-3;

  public Map<String, @Nullable Object> json() {
    Map<String, Object> weights = new LinkedHashMap<>();
    for (FitResult.Fitted weight : fit.weights()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("mean", weight.value());
      entry.put("error", weight.estimate().error());
      entry.put("data_error", weight.dataError());
      entry.put("sampling_error", weight.samplingError());
      entry.put("determined", weight.determined());
      entry.put("at_bound", weight.atBound());
      weights.put(weight.name(), entry);
    }
    List<String> names = fitting.model().outputNames();
    List<Object> examples = new ArrayList<>();
    for (Observation observation : fitting.data()) {
      Map<String, Object> example = new LinkedHashMap<>();
      example.put("data", Json.named(names, observation.estimates()));
      example.put("outputs", Json.named(names, fit.outputs().get(examples.size())));
      examples.add(example);
    }
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("weights", weights);
    result.put("chi2", fit.chi2());
    result.put("dof", fit.freedom());
    result.put("undetermined", fit.undetermined().stream().map(this::named).toList());
    result.put("converged", fit.converged());
    result.put("iterations", fit.history().size());
    result.put("examples", examples);
    return result;
  }

  /** Those about the data, and then the fit's own. */
  public List<Warning> warnings() {
    return Stream.concat(fitting.warnings().stream(), fit.warnings().stream()).toList();
  }

  /** As CSV, with the name of each weight above its column and before its row. */
  String covariance() {
    List<String> names = fit.weights().stream().map(FitResult.Fitted::name).toList();
    var text =
        new StringBuilder(CsvText.row(Stream.concat(Stream.of("weight"), names.stream()).toList()));
    for (int w = 0; w < names.size(); w++) {
      Stream<Double> row = Arrays.stream(fit.covariance()[w]).boxed();
      text.append('\n').append(CsvText.row(Stream.concat(Stream.of(names.get(w)), row).toList()));
    }
    return text.append('\n').toString();
  }

  private Map<String, Double> named(double[] combination) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int w = 0; w < combination.length; w++) {
      if (Math.abs(combination[w]) > NEGLIGIBLE) {
        named.put(fit.weights().get(w).name(), combination[w]);
      }
    }
    return named;
  }

  public Listing listing() {
    var listing = new Listing();
    for (FitResult.Fitted weight : fit.weights()) {
      String parts =
          weight.samplingError() > 0
              ? String.format(
                  Locale.ROOT,
                  "data %.2g, sampling %.2g  ",
                  weight.dataError(),
                  weight.samplingError())
              : "";
      listing.add(
          weight.name(),
          String.format(
                  Locale.ROOT,
                  "%-26s  %s%s%s",
                  weight.estimate(),
                  parts,
                  weight.atBound() ? "at its bound  " : "",
                  weight.determined() ? "" : "undetermined")
              .stripTrailing());
    }
    return listing.add("χ²", chi2(fit.chi2(), fit.freedom()));
  }

  static String chi2(double value, int freedom) {
    return String.format(Locale.ROOT, "%.4g for %d degrees of freedom", value, freedom);
  }
}
