package io.qep.app.internal.result;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.Weight;
import io.qep.models.solver.Estimate;
import io.qep.training.fit.ResponseMatrix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is told of a response matrix. */
public record ResponseReport(Model<?> model, ResponseMatrix matrix) {
  /** For the first example. */
  public static <O extends Operator<O>> ResponseReport of(
      Experiment<?> experiment, ModelAtWeights<O> subject, boolean susceptibilities) {
    experiment.requireOperators();
    experiment.noteFirstOf(subject.examples().size());
    double[] input = subject.examples().get(0).input();
    ResponseMatrix matrix =
        susceptibilities
            ? ResponseMatrix.of(
                subject.model(), subject.solver(), subject.weights(), input, subject.seed())
            : ResponseMatrix.ofSlopes(
                subject.model(), subject.solver(), subject.weights(), input, subject.seed());
    if (susceptibilities && matrix.susceptibilities().isEmpty()) {
      experiment.note("this solver has no fidelity susceptibility for this state");
    }
    return new ResponseReport(subject.model(), matrix);
  }

  public List<Estimate> estimates() {
    return Stream.concat(
            matrix.slopes().stream().flatMap(List::stream), matrix.susceptibilities().stream())
        .toList();
  }

  public Map<String, @Nullable Object> json() {
    List<String> names = model.outputNames();
    Map<String, Object> slopes = new LinkedHashMap<>();
    Map<String, Object> susceptibilities = new LinkedHashMap<>();
    for (int w = 0; w < model.weights().size(); w++) {
      slopes.put(model.weights().get(w).name(), Json.named(names, matrix.slopes().get(w)));
      if (!matrix.susceptibilities().isEmpty()) {
        susceptibilities.put(
            model.weights().get(w).name(), Json.of(matrix.susceptibilities().get(w)));
      }
    }
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("response", slopes);
    result.put("fidelity_susceptibility", susceptibilities.isEmpty() ? null : susceptibilities);
    result.put("solves", matrix.solves());
    return result;
  }

  public Listing listing() {
    List<String> names = model.outputNames();
    var listing = new Listing();
    for (int w = 0; w < model.weights().size(); w++) {
      String name = model.weights().get(w).name();
      for (int k = 0; k < model.outputs().size(); k++) {
        listing.add(
            "d " + Listing.meanOf(names.get(k)) + "/d " + name, matrix.slopes().get(w).get(k));
      }
      if (!matrix.susceptibilities().isEmpty()) {
        listing.add("fidelity susceptibility of " + name, matrix.susceptibilities().get(w));
      }
    }
    return listing;
  }

  public HtmlPage page(String title) {
    List<String> weights = model.weights().stream().map(Weight::name).toList();
    var cells = new HtmlPage.Series("");
    var susceptibilities = new HtmlPage.Series("");
    for (int w = 0; w < model.weights().size(); w++) {
      for (int k = 0; k < model.outputs().size(); k++) {
        cells.add(k, w, matrix.slopes().get(w).get(k).mean());
      }
      if (!matrix.susceptibilities().isEmpty()) {
        susceptibilities.add(w, matrix.susceptibilities().get(w));
      }
    }
    return new HtmlPage(title)
        .warnings(Json.texts(matrix.warnings()))
        .cells(
            "d⟨output⟩/d weight",
            HtmlPage.Axis.named("output", model.outputNames()),
            HtmlPage.Axis.named("weight", weights),
            cells,
            false)
        .lines(
            "Fidelity susceptibility",
            HtmlPage.Axis.named("weight", weights),
            HtmlPage.Axis.of("χ"),
            List.of(susceptibilities));
  }
}
