package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.cli.InitCommand;
import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Resources;
import io.qep.models.Cost;
import io.qep.models.Crystal;
import io.qep.models.IsingNetwork;
import io.qep.models.UnitCell;
import io.qep.models.testing.SpinCase;
import io.qep.reference.Dmrg;
import io.qep.reference.Qmc;
import io.qep.training.Nudge;
import io.qep.training.fit.Fitter;
import io.qep.vmc.ProjectedSolver;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.VmcSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads the sources of the library, whose messages are for callers who have no experiment file. */
class GlossaryTest {
  private static final Pattern TEXT = Pattern.compile("\"((?:\\\\.|[^\"\\\\\n])*)\"");

  private static List<String> libraryTexts() throws IOException {
    List<String> texts = new ArrayList<>();
    for (String module :
        List.of("models", "numerics", "samplers", "mps", "vmc", "reference", "training")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String joined = Files.readString(file).replaceAll("\"\\s*\\+ \"", "");
          TEXT.matcher(joined).results().forEach(text -> texts.add(text.group(1)));
        }
      }
    }
    return texts;
  }

  @Test
  void noLibraryMessageNamesAKeyOfTheExperimentFile() throws IOException {
    assertThat(libraryTexts())
        .hasSizeGreaterThan(500)
        .filteredOn(
            text ->
                text.matches(
                    ".*(\\b(solver|gradient|training|model|data)\\.[a-z]|\\b(cost|kind): [a-z]| [a-z]+_[a-z]+).*"))
        .isEmpty();
  }

  @Test
  void everySettingThatTheLibraryNamesHasAKey() throws IOException {
    assertThat(libraryTexts().stream().map(Glossary::inKeys))
        .filteredOn(
            text ->
                text.matches(
                    ".*\\b(VmcSettings|RbmSolver|Dmrg|Qmc|Nudge|Cost|IsingNetwork)\\.\\w.*"))
        .isEmpty();
  }

  @Test
  void everyNameIsAPublicMemberAndEveryKeyIsInTheSchema() {
    List<Class<?>> types =
        List.of(
            VmcSettings.class,
            RbmSolver.class,
            ProjectedSolver.class,
            Dmrg.class,
            Qmc.class,
            Fitter.class,
            Nudge.class,
            Cost.class,
            UnitCell.class,
            Crystal.class,
            IsingNetwork.class);
    List<String> members =
        types.stream().flatMap(type -> members(type.getSimpleName(), type)).toList();
    JsonNode schema = Json.parse(Resources.text(InitCommand.SCHEMA), "the schema", JsonNode.class);
    Pattern dotted = Pattern.compile("\\w+(\\.\\w+)+");
    Glossary.KEYS.forEach(
        (name, key) -> {
          assertThat(dotted.matcher(name).results())
              .allMatch(found -> members.contains(found.group()));
          assertThat(dotted.matcher(key).results().map(found -> found.group().split("\\.")))
              .allMatch(
                  path ->
                      schema.get("properties").get(path[0]).findValue(path[path.length - 1])
                          != null);
        });
  }

  private static Stream<String> members(String prefix, Class<?> type) {
    return Stream.concat(
        Stream.<java.lang.reflect.Member[]>of(type.getMethods(), type.getFields())
            .flatMap(Stream::of)
            .map(member -> prefix + "." + member.getName()),
        Stream.of(type.getClasses())
            .flatMap(inner -> members(prefix + "." + inner.getSimpleName(), inner)));
  }

  @Test
  void theCommandLineNamesKeysInWarningsAndRefusals() throws IOException {
    Path file = SpinCase.file("complex-6.yaml");
    Outcome hasty =
        Outcome.qep(
            "gradient",
            file,
            "--set=solver.max_steps=1",
            "--set=gradient.method=response",
            "--json");
    assertThat(hasty.out()).contains("is in doubt").doesNotContain("VmcSettings");
    assertThat(List.of(hasty.json().get("warnings").toString(), hasty.err()))
        .allMatch(text -> text.contains("Raise solver.max_steps"));
    Outcome.qep("ground", file, "--set=solver.complex=false")
        .refused("Leave solver.complex at auto");
    assertThatThrownBy(
            () ->
                new Definition(Files.readString(file) + "\nsolver: {level: 1, ansatz: rbm}")
                    .ground())
        .hasMessageContaining("solver.kind: exact");
  }
}
