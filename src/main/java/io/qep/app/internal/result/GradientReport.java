package io.qep.app.internal.result;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.models.Model;
import io.qep.models.Weight;
import io.qep.models.solver.Estimate;
import io.qep.training.Contrastive;
import io.qep.training.DataSet;
import io.qep.training.Gradient;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is told of a gradient. */
public record GradientReport(Model<?> model, Gradient gradient) {
  /** For the first example, at the starting weights. */
  public static GradientReport of(Experiment<?> experiment) {
    DataSet data = experiment.data().train();
    Experiment.Setup<?> setup = experiment.setUp(data.encoding());
    experiment.noteFirstOf(data.size());
    Gradient gradient = setup.trainer().gradient(data.examples().get(0));
    gradient.contrastive().notes().forEach(experiment::note);
    return new GradientReport(setup.model(), gradient);
  }

  private Map<String, Estimate> derivatives() {
    Map<String, Estimate> derivatives = new LinkedHashMap<>();
    for (Weight weight : model.weights()) {
      derivatives.put(weight.name(), gradient.derivatives().get(derivatives.size()));
    }
    return derivatives;
  }

  public Map<String, @Nullable Object> json() {
    Map<String, Object> named = new LinkedHashMap<>();
    derivatives().forEach((name, derivative) -> named.put(name, Json.of(derivative)));
    Contrastive bounds = gradient.contrastive();
    Map<String, @Nullable Object> contrastive = new LinkedHashMap<>();
    contrastive.put("lower", bounds.lower().map(Json::of).orElse(null));
    contrastive.put("upper", bounds.upper().map(Json::of).orElse(null));
    contrastive.put("beta", bounds.beta());
    contrastive.put("notes", Json.texts(bounds.notes()));
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("cost", Json.of(gradient.cost()));
    result.put("outputs", Json.named(model.outputNames(), gradient.outputs()));
    result.put("gradient", named);
    result.put("contrastive", contrastive);
    if (gradient.preparations() > 0) {
      result.put("preparations", gradient.preparations());
    }
    return result;
  }

  public Listing listing() {
    Contrastive bounds = gradient.contrastive();
    Listing listing =
        new Listing()
            .add("cost", gradient.cost())
            .add("lower bound", text(bounds.lower(), bounds.beta()))
            .add("upper bound", text(bounds.upper(), -bounds.beta()))
            .outputs(model.outputNames(), gradient.outputs());
    derivatives().forEach((name, derivative) -> listing.add("d cost/d " + name, derivative));
    return gradient.preparations() > 0
        ? listing.add("state preparations", gradient.preparations())
        : listing;
  }

  private static String text(Optional<Estimate> bound, double beta) {
    return bound.map(value -> value + "  (β = " + beta + ")").orElse("none");
  }
}
