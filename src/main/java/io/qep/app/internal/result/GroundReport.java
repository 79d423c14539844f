package io.qep.app.internal.result;

import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.models.Spins;
import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is told of a free state. */
public record GroundReport(
    State<?> state,
    double variance,
    OptionalDouble vScore,
    List<String> names,
    List<Estimate> outputs,
    List<Warning> warnings) {
  public static GroundReport of(ModelAtWeights<?> subject, int example) {
    return of(subject, example, Optional.empty());
  }

  public static <O extends Operator<O>> GroundReport of(
      ModelAtWeights<O> subject, int example, Optional<Snapshot> start) {
    O hamiltonian = subject.hamiltonian(example);
    return of(
        subject,
        hamiltonian,
        start.isPresent()
            ? subject.solver().settle(hamiltonian, start.get(), subject.seed())
            : subject.solver().settle(hamiltonian, subject.seed()));
  }

  /** Measures the outputs of a state that has settled. */
  public static <O extends Operator<O>> GroundReport of(
      ModelAtWeights<O> subject, O hamiltonian, State<O> state) {
    List<O> operators = subject.model().outputs();
    Measurement measured = operators.isEmpty() ? Measurement.exact() : state.measure(operators);
    if (!Double.isFinite(state.energy().mean())) {
      throw new ComputationException("the energy is not finite. Rescale the Hamiltonian");
    }
    List<String> names = new ArrayList<>(subject.model().outputNames());
    List<Estimate> outputs = new ArrayList<>(measured.estimates());
    for (Spins.Entropy entropy : subject.spins().map(Spins::entropies).orElse(List.of())) {
      Measurement found = state.renyi2(entropy.sites());
      names.add(entropy.place(), entropy.name());
      outputs.add(entropy.place(), found.estimate(0));
      measured = measured.withWarnings(found.warnings());
    }
    double variance = state.variance();
    return new GroundReport(
        state,
        variance,
        hamiltonian.vScore(state.energy().mean(), variance),
        names,
        outputs,
        measured.withWarnings(state.warnings()).warnings());
  }

  /** The energy, and then the outputs. */
  public List<Estimate> estimates() {
    return Stream.concat(Stream.of(state.energy()), outputs.stream()).toList();
  }

  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("energy", Json.of(state.energy()));
    result.put("variance", variance);
    result.put("v_score", vScore.isPresent() ? vScore.getAsDouble() : null);
    result.putAll(state.figures());
    state.ansatz().ifPresent(name -> result.put("ansatz", name));
    state.frame().ifPresent(name -> result.put("frame", name));
    if (!state.sector().isEmpty()) {
      result.put("sector", state.sector());
    }
    if (!state.plan().isEmpty()) {
      result.put("plan", plan());
    }
    result.put("outputs", Json.named(names, outputs));
    return result;
  }

  private List<State.Candidate> plan() {
    return state.plan().stream()
        .map(row -> new State.Candidate(row.ansatz(), row.outcome(), Glossary.inKeys(row.reason())))
        .toList();
  }

  public Listing listing() {
    Listing listing = new Listing().add("energy", state.energy()).add("variance", figure(variance));
    vScore.ifPresent(score -> listing.add("V-score", figure(score)));
    state
        .figures()
        .forEach(
            (name, value) ->
                listing.add(
                    name.replace('_', ' '),
                    name.endsWith("energy") ? Estimate.exact(value.doubleValue()) : figure(value)));
    state.ansatz().ifPresent(name -> listing.add("ansatz", name));
    state.frame().ifPresent(name -> listing.add("frame", name));
    plan()
        .forEach(row -> listing.add("plan: " + row.ansatz(), row.outcome() + ": " + row.reason()));
    return listing.outputs(names, outputs);
  }

  /** With the convergence of the search, if the solver tells of one. */
  public HtmlPage page(String title) {
    var energy = new HtmlPage.Series("energy");
    var late = new HtmlPage.Series("energy");
    var spread = new HtmlPage.Series("variance");
    List<State.Step> steps = state.steps();
    for (int k = 0; k < steps.size(); k++) {
      energy.add(k + 1, steps.get(k).energy());
      spread.add(k + 1, steps.get(k).variance(), 0);
      if (steps.size() > 8 && 3 * k >= steps.size()) {
        late.add(k + 1, steps.get(k).energy());
      }
    }
    HtmlPage.Axis step = HtmlPage.Axis.of("step");
    return new HtmlPage(title)
        .facts(listing())
        .warnings(Json.texts(warnings()))
        .lines("Energy", step, HtmlPage.Axis.of("energy"), List.of(energy))
        .meaning("At each step of the search. It should level off.")
        .lines(
            "Energy, without the first third of the steps",
            step,
            HtmlPage.Axis.of("energy"),
            List.of(late))
        .lines(
            "Energy variance",
            step,
            HtmlPage.Axis.suiting("variance", List.of(spread), 1),
            List.of(spread))
        .meaning("It is 0 in an eigenstate.");
  }

  static String figure(Number value) {
    return value instanceof Double
        ? String.format(Locale.ROOT, "%.3g", value.doubleValue())
        : value.toString();
  }
}
