package io.qep.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> ORDER =
      Stream.of(
              "models",
              "numerics",
              "samplers",
              "internal.mps",
              "vmc",
              "reference",
              "training",
              "app")
          .map(module -> "io.qep." + module + "..")
          .toList();

  static {
    // Names are enough here, and reading ND4J's classes takes seconds.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
  }

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.qep");

  private static void forbid(String module, List<String> others) {
    noClasses()
        .that()
        .resideInAPackage(module)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others.toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void aModuleUsesOnlyThoseBeforeIt() {
    for (int m = 0; m + 1 < ORDER.size(); m++) {
      forbid(ORDER.get(m), ORDER.subList(m + 1, ORDER.size()));
    }
  }

  /** Released names fix two exceptions: the service interfaces, and the detectors of the models. */
  @Test
  void packagesFormNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("io.qep.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            JavaClass.Predicates.belongToAnyOf(Cluster.class, NetworkSource.class))
        .ignoreDependency(
            JavaClass.Predicates.resideInAPackage("io.qep.models"),
            JavaClass.Predicates.resideInAPackage("io.qep.models.solver"))
        .check(CLASSES);
  }

  @Test
  void noModuleUsesTheInternalsOfAnother() {
    for (String module : List.of("vmc", "reference", "app")) {
      noClasses()
          .that()
          .resideOutsideOfPackage("io.qep." + module + "..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage("io.qep." + module + ".internal..")
          .check(CLASSES);
    }
  }

  @Test
  void noPromisedSignatureNamesAnInternalType() {
    List<String> signatures = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      if (!type.getName().contains(".internal.")
          && type.getModifiers().contains(JavaModifier.PUBLIC)) {
        Class<?> loaded = type.reflect();
        Stream.of(loaded.getMethods())
            .map(java.lang.reflect.Method::toGenericString)
            .forEach(signatures::add);
        Stream.of(loaded.getConstructors())
            .map(java.lang.reflect.Constructor::toGenericString)
            .forEach(signatures::add);
        Stream.of(loaded.getFields())
            .map(java.lang.reflect.Field::toGenericString)
            .forEach(signatures::add);
        signatures.add(
            loaded + " " + loaded.getGenericSuperclass() + List.of(loaded.getGenericInterfaces()));
      }
    }
    assertThat(signatures).hasSizeGreaterThan(1000).noneMatch(text -> text.contains(".internal."));
  }

  @Test
  void trainingSeesNoSolver() {
    forbid("io.qep.training..", List.of("io.qep.samplers..", "io.qep.vmc..", "io.qep.reference.."));
  }

  @Test
  void onlyTheReadersOfKindsKnowAParticularModelOrSolver() {
    noClasses()
        .that()
        .resideInAnyPackage("io.qep.app..", "io.qep.training..")
        .and()
        .resideOutsideOfPackages("io.qep.app.internal.models", "io.qep.app.internal.solvers")
        .and()
        .haveNameNotMatching(".*(ExportCommand|NetworkSource)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("io\\.qep\\.(vmc\\.|reference\\.|models\\.(Pauli|Spin|Ising)).*")
        .check(CLASSES);
  }
}
