package io.qep.app.internal.result;

import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.models.Spins;
import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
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
    Map<String, Entanglement> known = new HashMap<>();
    for (Spins.Entropy entropy : subject.spins().map(Spins::entropies).orElse(List.of())) {
      Measurement found = measure(state, entropy, known);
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

  /** Only the order 2 can be sampled. The others share the spectrum of their spins. */
  private static Measurement measure(
      State<?> state, Spins.Entropy entropy, Map<String, Entanglement> known) {
    if (entropy.order() == 2 && entropy.rank().isEmpty()) {
      return state.renyi2(entropy.sites());
    }
    Entanglement found =
        known.computeIfAbsent(
            Arrays.toString(entropy.sites()), unseen -> state.entanglement(entropy.sites()));
    int rank = entropy.rank().orElse(-1);
    return Measurement.exact(
            rank < 0
                ? found.entropy(entropy.order())
                : rank < found.spectrum().length ? found.spectrum()[rank] : 0)
        .withWarnings(found.warnings());
  }

  /** The energy, and then the outputs. */
  public List<Estimate> estimates() {
    return Stream.concat(Stream.of(state.energy()), outputs.stream()).toList();
  }

  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("energy", Json.of(state.energy()));
    result.put("variance", Double.isNaN(variance) ? null : variance);
    result.put("v_score", vScore.isPresent() ? vScore.getAsDouble() : null);
    result.putAll(state.figures());
    state.ansatz().ifPresent(name -> result.put("ansatz", name));
    state.frame().ifPresent(name -> result.put("frame", name));
    Map<String, Object> sector = state.sector();
    if (!sector.isEmpty()) {
      result.put("sector", sector);
    }
    if (!state.levels().isEmpty()) {
      result.put("levels", state.levels());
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
    // A projected state has its sector in its name.
    Optional.of(state)
        .filter(own -> own.ansatz().filter(name -> !name.startsWith("DMRG")).isEmpty())
        .map(own -> inWords(own.sector()))
        .filter(words -> !words.isEmpty())
        .ifPresent(words -> listing.add("sector", words));
    for (State.Levels levels : state.levels()) {
      listing.add(
          "levels",
          levels.energies().stream()
                  .map(energy -> Estimate.exact(energy).toString())
                  .collect(Collectors.joining("  "))
              + "  "
              + inWords(levels.sector())
              + (levels.multiplicity() > 1 ? ", " + levels.multiplicity() + " states each" : ""));
    }
    plan()
        .forEach(row -> listing.add("plan: " + row.ansatz(), row.outcome() + ": " + row.reason()));
    return listing.outputs(names, outputs);
  }

  private static String inWords(Map<String, Object> sector) {
    return sector.entrySet().stream()
        .filter(entry -> !List.of().equals(entry.getValue()))
        .map(
            entry ->
                entry.getKey().replace('_', ' ')
                    + " "
                    + (entry.getValue() instanceof List<?> wave
                        ? wave.stream()
                            .map(
                                k ->
                                    new BigDecimal(k.toString(), new MathContext(4))
                                        .stripTrailingZeros()
                                        .toPlainString())
                            .collect(Collectors.joining(", ", "[", "] π"))
                        : entry.getValue()))
        .collect(Collectors.joining(", "));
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
