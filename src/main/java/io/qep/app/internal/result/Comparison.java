package io.qep.app.internal.result;

import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.models.Weight;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Several solvers' answers for one example.
 *
 * @param answers VMC's, and then the references', of which the first is the most trusted
 */
public record Comparison(List<Answer> answers) {
  /** The solver that is there to show what correlations do, and is no check. */
  public static final String MEAN_FIELD = "mean-field";

  public static final String QMC = "qmc";

  /** One solver's free state and gradient, with the seconds that each took. */
  public record Answer(
      String kind,
      GroundReport ground,
      double groundSeconds,
      Optional<GradientReport> gradient,
      double gradientSeconds) {
    public static Answer of(String kind, ModelAtWeights<?> subject, int example) {
      long start = System.nanoTime();
      GroundReport ground = GroundReport.of(subject, example);
      long settled = System.nanoTime();
      Optional<GradientReport> gradient = subject.gradient(example);
      return new Answer(
          kind, ground, (settled - start) / 1e9, gradient, (System.nanoTime() - settled) / 1e9);
    }

    public List<Warning> warnings() {
      return Stream.concat(
              ground.warnings().stream(),
              gradient.stream().flatMap(g -> g.gradient().warnings().stream()))
          .distinct()
          .toList();
    }

    /** The values that are compared, by name. */
    Map<String, List<Estimate>> quantities() {
      Map<String, List<Estimate>> quantities = new LinkedHashMap<>();
      quantities.put("energy", List.of(ground.state().energy()));
      quantities.put("outputs", ground.outputs());
      gradient.ifPresent(g -> quantities.put("cost", List.of(g.gradient().cost())));
      gradient.ifPresent(g -> quantities.put("gradient", g.gradient().derivatives()));
      quantities.values().removeIf(List::isEmpty);
      return quantities;
    }
  }

  /** Path integrals have no bias, so they take the place of a DMRG that is truncated. */
  private Answer reference() {
    Answer first = answers.get(1);
    boolean truncated =
        first.warnings().stream().anyMatch(warning -> warning.kind().equals("truncated"));
    return answers.stream()
        .skip(1)
        .filter(answer -> truncated && answer.kind().equals(QMC) && answer.warnings().isEmpty())
        .findFirst()
        .orElse(first);
  }

  private Map<String, Agreement> agreements(Answer answer) {
    Map<String, Agreement> agreements = new LinkedHashMap<>();
    Map<String, List<Estimate>> known = reference().quantities();
    answer
        .quantities()
        .forEach(
            (name, values) ->
                agreements.put(name, Agreement.of(values, known.getOrDefault(name, values))));
    return agreements;
  }

  private Optional<Double> fidelity(Answer answer) {
    Optional<Amplitudes> known = reference().ground().state().amplitudes();
    return known.flatMap(exact -> answer.ground().state().amplitudes().map(exact::fidelity));
  }

  /** Whether VMC differs from the reference by noise or by bias, after a word for scripts. */
  String verdict() {
    Verdict found = judge();
    return found.word() + ": " + found.reason();
  }

  /** The same for people. */
  String summary() {
    Verdict found = judge();
    return found.opening() + ": " + found.reason();
  }

  private record Verdict(String word, String opening, String reason) {}

  private Verdict judge() {
    if (reference().kind().equals(MEAN_FIELD)) {
      return new Verdict(
          "unchecked",
          "Not checked",
          "mean-field is a product state, so the differences are what correlations do");
    }
    List<String> biased = new ArrayList<>();
    agreements(answers.get(0))
        .forEach(
            (name, agreement) -> {
              if (!agreement.isNoise()) {
                biased.add(
                    String.format(
                        Locale.ROOT,
                        "the %s (by %.2g, or %.1f standard errors)",
                        name,
                        agreement.distance(),
                        agreement.deviation()));
              }
            });
    String kind = reference().kind();
    if (biased.isEmpty()) {
      return new Verdict(
          "noise",
          "Passed",
          answers.get(0).kind() + " agrees with " + kind + " within its error bars");
    }
    String difference =
        answers.get(0).kind() + " differs from " + kind + " in " + String.join(" and ", biased);
    return reference().warnings().isEmpty()
        ? new Verdict(
            "bias",
            "Failed",
            difference
                + (answers.get(0).kind().equals(QMC)
                    ? ". Its chains may be too short: raise solver.samples"
                    : ". More samples will not mend that: enlarge the ansatz, or optimize it further"))
        : new Verdict(
            "unclear",
            "Undecided",
            difference
                + ", but "
                + kind
                + " has a warning of its own ("
                + reference().warnings().get(0).kind()
                + ")");
  }

  public Map<String, @Nullable Object> json() {
    Map<String, Object> solvers = new LinkedHashMap<>();
    for (Answer answer : answers) {
      Map<String, @Nullable Object> result = new LinkedHashMap<>();
      answer.gradient().ifPresent(gradient -> result.putAll(gradient.json()));
      result.putAll(answer.ground().json());
      result.put("seconds", answer.groundSeconds() + answer.gradientSeconds());
      if (!answer.equals(reference())) {
        result.put("fidelity", fidelity(answer).orElse(null));
        Map<String, Object> agreement = new LinkedHashMap<>();
        agreements(answer)
            .forEach(
                (name, a) ->
                    agreement.put(
                        name,
                        new TreeMap<>(
                            Map.of(
                                "relative_error",
                                a.relativeError(),
                                "cosine",
                                a.cosine(),
                                "deviation",
                                a.deviation()))));
        result.put("agreement", agreement);
      }
      result.put("warnings", Json.texts(answer.warnings()));
      solvers.put(answer.kind(), result);
    }
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    result.put("solvers", solvers);
    result.put("reference", reference().kind());
    result.put("verdict", verdict());
    result.put("summary", summary());
    return result;
  }

  /** A column for each solver. */
  public Listing listing() {
    var table = new Listing().add("", row(Answer::kind));
    reference()
        .quantities()
        .forEach(
            (name, values) -> {
              for (int k = 0; !name.equals("gradient") && k < values.size(); k++) {
                int index = k;
                table.add(
                    name.equals("outputs")
                        ? Listing.meanOf(reference().ground().names().get(k))
                        : name,
                    row(a -> a.quantities().getOrDefault(name, values).get(index)));
              }
            });
    table.add("variance", row(a -> GroundReport.figure(a.ground().variance())));
    answers.stream()
        .flatMap(a -> a.ground().state().figures().keySet().stream())
        .distinct()
        .forEach(
            name ->
                table.add(
                    name.replace('_', ' '),
                    row(
                        a ->
                            Optional.ofNullable(a.ground().state().figures().get(name))
                                .map(GroundReport::figure)
                                .orElse(""))));
    if (reference().gradient().isPresent()) {
      table.add(
          "gradient: relative error", gradientRow(g -> GroundReport.figure(g.relativeError())));
      table.add(
          "gradient: cosine", gradientRow(g -> String.format(Locale.ROOT, "%.6f", g.cosine())));
      table.add(
          "gradient: in errors",
          row(
              a ->
                  a.equals(answers.get(0))
                      ? GroundReport.figure(gradientAgreement(a).deviation())
                      : ""));
    }
    if (fidelity(answers.get(0)).isPresent()) {
      table.add(
          "fidelity",
          row(
              a ->
                  a.equals(reference())
                      ? ""
                      : fidelity(a).map(f -> String.format(Locale.ROOT, "%.8f", f)).orElse("")));
    }
    table.add("seconds: state", row(a -> String.format(Locale.ROOT, "%.2f", a.groundSeconds())));
    if (reference().gradient().isPresent()) {
      table.add(
          "seconds: gradient", row(a -> String.format(Locale.ROOT, "%.2f", a.gradientSeconds())));
    }
    return table.add("verdict", summary());
  }

  /** Adds the table, and the other solvers' derivatives against the reference's. */
  public void plot(HtmlPage page, String place) {
    List<Estimate> known = reference().quantities().getOrDefault("gradient", List.of());
    List<HtmlPage.Series> values = new ArrayList<>();
    List<HtmlPage.Series> misses = new ArrayList<>();
    for (Answer answer : answers.stream().filter(a -> !a.equals(reference())).toList()) {
      var value = new HtmlPage.Series(answer.kind());
      var miss = new HtmlPage.Series(answer.kind());
      List<Estimate> found = answer.quantities().getOrDefault("gradient", List.of());
      for (int k = 0; k < found.size(); k++) {
        value.add(known.get(k).mean(), found.get(k));
        miss.add(k, found.get(k).mean() - known.get(k).mean(), found.get(k).error());
      }
      values.add(value);
      misses.add(miss);
    }
    page.facts(listing())
        .agreement(place + "gradient", reference().kind(), "other solvers", values)
        .meaning("A point for the cost's derivative in each weight. Those on the line agree.")
        .lines(
            place + "gradient minus that of " + reference().kind(),
            HtmlPage.Axis.named(
                "weight",
                reference().gradient().stream()
                    .flatMap(g -> g.model().weights().stream())
                    .map(Weight::name)
                    .toList()),
            HtmlPage.Axis.of("difference"),
            misses);
  }

  private Agreement gradientAgreement(Answer answer) {
    return Objects.requireNonNull(agreements(answer).get("gradient"));
  }

  private String gradientRow(Function<Agreement, String> cell) {
    return row(answer -> answer.equals(reference()) ? "" : cell.apply(gradientAgreement(answer)));
  }

  private String row(Function<Answer, Object> cell) {
    return answers.stream()
        .map(answer -> String.format(Locale.ROOT, "%-24s  ", cell.apply(answer)))
        .collect(Collectors.joining())
        .stripTrailing();
  }
}
