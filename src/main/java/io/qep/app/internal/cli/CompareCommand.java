package io.qep.app.internal.cli;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Suggestions;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.Comparison;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.app.internal.run.Overview;
import io.qep.models.BadInputException;
import io.qep.models.Require;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code qep compare}. */
@Command(name = "compare", description = "Set VMC beside every reference solver that fits.")
final class CompareCommand extends Subcommand {
  /** The more trusted one first. */
  private static final List<String> REFERENCES =
      List.of("exact", "dmrg", Comparison.QMC, Comparison.MEAN_FIELD);

  /** Those that suit few systems, and so are left out in silence unless they were asked for. */
  private static final List<String> OPTIONAL = List.of(Comparison.QMC, Comparison.MEAN_FIELD);

  @Mixin SubjectParameter given = new SubjectParameter();

  @Option(
      names = "--examples",
      paramLabel = "N",
      description = "Compare on the first N training examples, not just one.")
  int examples = 1;

  @Option(
      names = "--with",
      paramLabel = "KIND",
      split = ",",
      description = "Use only these references: exact, dmrg, qmc, mean-field.")
  List<String> wanted = new ArrayList<>();

  @Mixin PageOption report = new PageOption();

  @Override
  void run(Terminal terminal) {
    report.check();
    var page = new HtmlPage("qep compare: " + given.path.getFileName());
    Require.atLeast("--examples", examples, 1);
    Map<String, String> skipped = new LinkedHashMap<>();
    Map<String, ModelAtWeights<?>> subjects = subjects(skipped, terminal);
    skipped.forEach((kind, reason) -> terminal.note(kind + " is left out: " + reason));
    int count = Math.min(examples, subjects.values().iterator().next().examples().size());
    if (count < examples) {
      terminal.note("there are only " + count + " examples");
    }
    List<Map<String, @Nullable Object>> results = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int example = 0; example < count; example++) {
      String place = count > 1 ? "example " + example + ", " : "";
      List<Comparison.Answer> answers = new ArrayList<>();
      for (var subject : subjects.entrySet()) {
        terminal.say(place + "solving with " + subject.getKey());
        try {
          answers.add(Comparison.Answer.of(subject.getKey(), subject.getValue(), example));
        } catch (BadInputException e) {
          // Paths show few operators, which only the outputs and the cost bring to light.
          if (!subject.getKey().equals(Comparison.QMC) || answers.size() < 2) {
            throw e;
          }
          String reason = Glossary.inKeys(String.valueOf(e.getMessage()));
          if (skipped.put(Comparison.QMC, reason) == null) {
            terminal.note(Comparison.QMC + " is left out: " + reason);
          }
        }
      }
      // The doubts of a product state say nothing against the system or the other solvers.
      answers.stream()
          .filter(answer -> !answer.kind().equals(Comparison.MEAN_FIELD))
          .forEach(
              answer ->
                  Json.texts(answer.warnings())
                      .forEach(warning -> warnings.add(place + answer.kind() + ": " + warning)));
      var comparison = new Comparison(answers);
      results.add(comparison.json());
      comparison.plot(page, place);
      if (!json) {
        if (count > 1) {
          terminal.print((example > 0 ? "\n" : "") + "example " + example);
        }
        comparison.listing().print(terminal);
        terminal.out().flush();
      }
    }
    terminal.warn(warnings);
    if (json) {
      Map<String, @Nullable Object> result = new LinkedHashMap<>(results.get(0));
      result.put("examples", results);
      result.put("skipped", skipped);
      result.put("warnings", warnings);
      terminal.print(Json.write(result));
    }
    terminal.out().flush();
    report.write(
        () ->
            page.warnings(warnings)
                .introduce(
                    (checked().equals("vmc")
                            ? "Variational Monte Carlo (vmc)"
                            : "Path-integral Monte Carlo (qmc)")
                        + " solved a system, and other solvers did the same to check it. The table has a column for each.",
                    Overview.of(
                        variant(
                                given.experimentFile(),
                                settingsOf(checked(), note -> {}),
                                note -> {})
                            .values(),
                        false)));
  }

  /**
   * The solver that the others check. VMC has no thermal states, so path integrals take its place.
   */
  private String checked() {
    ConfigNode temperature =
        settings(given.experimentFile(), List.of())
            .get("solver")
            .shortFor("kind")
            .get("temperature");
    return temperature.given() && temperature.number() != 0 ? Comparison.QMC : "vmc";
  }

  /**
   * The system under that solver and under each reference that takes it, all checked before any
   * work.
   */
  private Map<String, ModelAtWeights<?>> subjects(Map<String, String> skipped, Terminal terminal) {
    for (String kind : wanted) {
      if (!REFERENCES.contains(kind)) {
        throw new BadInputException(
            "--with cannot be '" + kind + "'." + Suggestions.suggest(kind, REFERENCES));
      }
    }
    Map<String, ModelAtWeights<?>> subjects = new LinkedHashMap<>();
    subjects.put(checked(), subject(checked(), terminal));
    for (String kind : REFERENCES) {
      try {
        if (!subjects.containsKey(kind) && (wanted.isEmpty() || wanted.contains(kind))) {
          subjects.put(kind, subject(kind, terminal));
        }
      } catch (BadInputException e) {
        if (!OPTIONAL.contains(kind) || !wanted.isEmpty()) {
          skipped.put(kind, Glossary.inKeys(String.valueOf(e.getMessage())));
        }
      }
    }
    if (subjects.size() == 1) {
      throw new BadInputException(
          "no reference solver takes " + given.path + ": " + String.join("; ", skipped.values()));
    }
    return subjects;
  }

  /**
   * VMC for spins takes a neural state, so that DMRG is never checked against itself. To
   * oscillators the key means nothing.
   */
  private List<String> settingsOf(String kind, Consumer<String> notes) {
    if (!kind.equals("vmc")) {
      return List.of("kind=" + kind);
    }
    ConfigNode ansatz =
        settings(given.experimentFile(), List.of()).get("solver").shortFor("kind").get("ansatz");
    if (ansatz.is("pilot")) {
      notes.accept("solver.ansatz: pilot is DMRG's own state, so the vmc column has a neural one");
    }
    boolean open = !ansatz.given() || ansatz.is("auto") || ansatz.is("pilot");
    return open ? List.of("kind=vmc", "ansatz=neural") : List.of("kind=vmc");
  }

  /** Each solver would note that the others' keys have no effect, so those notes are dropped. */
  private ModelAtWeights<?> subject(String kind, Terminal terminal) {
    Consumer<String> notes =
        note -> {
          if (!note.matches(".*: solver\\.\\S+ has no effect here")) {
            terminal.note(note);
          }
        };
    ModelAtWeights<?> subject =
        given.of(variant(given.experimentFile(), settingsOf(kind, terminal::note), notes));
    subject.check();
    subject
        .trainer()
        .filter(trainer -> subject.weights().length > 0 && kind.equals(Comparison.MEAN_FIELD))
        .ifPresent(trainer -> trainer.check(subject.weights(), subject.examples().get(0)));
    return subject;
  }
}
