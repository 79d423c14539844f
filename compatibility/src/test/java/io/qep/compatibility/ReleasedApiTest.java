package io.qep.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The release's signatures are kept in a jar, so that the check needs no history. */
class ReleasedApiTest {
  private static final Path RELEASED = Path.of("src", "test", "resources", "released-api.jar");

  @TempDir Path folder;

  private List<String> breaksAfter(Consumer<Map<String, ClassFile>> change) throws IOException {
    Map<String, ClassFile> present = PublicApi.of(Path.of(".."));
    change.accept(present);
    return PublicApi.breaks(RELEASED, PublicApi.write(present, folder.resolve("present.jar")));
  }

  @Test
  void programsWrittenForTheReleaseStillCompileAndLink() throws IOException {
    assertThat(breaksAfter(classes -> {})).isEmpty();
  }

  @Test
  void aLostClassIsABreak() throws IOException {
    assertThat(breaksAfter(classes -> classes.remove("io.qep.spark.SparkCluster")))
        .singleElement()
        .asString()
        .contains("REMOVED CLASS", "SparkCluster");
  }

  @Test
  void aLostMethodIsABreak() throws IOException {
    assertThat(
            breaksAfter(
                classes ->
                    classes
                        .get("io.qep.vmc.RbmSolver")
                        .getMethods()
                        .removeIf(method -> method.getName().equals("hiddenUnits"))))
        .singleElement()
        .asString()
        .contains("REMOVED METHOD", "hiddenUnits");
  }

  @Test
  void aMethodThatImplementersWouldHaveToAddIsABreak() throws IOException {
    assertThat(
            breaksAfter(
                classes -> {
                  ClassFile density = classes.get("io.qep.samplers.SpinDensity");
                  var added = new MethodInfo(density.getConstPool(), "added", "()V");
                  added.setAccessFlags(AccessFlag.PUBLIC | AccessFlag.ABSTRACT);
                  density.addMethod2(added);
                }))
        .singleElement()
        .asString()
        .contains("NEW METHOD", "added");
  }

  /** Run for a new release, with the path of its compiled checkout. */
  @Test
  @EnabledIfSystemProperty(named = "qep.release", matches = ".+")
  void recordARelease() throws IOException {
    Map<String, ClassFile> classes = PublicApi.of(Path.of(System.getProperty("qep.release")));
    assertThat(classes).containsKey("io.qep.vmc.Vmc");
    PublicApi.write(classes, RELEASED);
  }
}
