package io.qep.compatibility;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;

/** The promised classes of a build without their code: the public ones outside {@code internal}. */
final class PublicApi {
  private static final List<String> MODULES =
      List.of(
          "models", "numerics", "samplers", "vmc", "reference", "training", "src", "dl4j", "spark");

  private PublicApi() {}

  /** From the compiled modules of a checkout, by name. */
  static Map<String, ClassFile> of(Path checkout) throws IOException {
    Map<String, ClassFile> classes = new TreeMap<>();
    for (String module : MODULES) {
      try (Stream<Path> files = Files.walk(checkout.resolve(module).resolve("target/classes"))) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          try (var bytes = new DataInputStream(Files.newInputStream(file))) {
            var type = new ClassFile(bytes);
            if (AccessFlag.isPublic(type.getAccessFlags())
                && !type.getName().contains(".internal.")) {
              classes.put(type.getName(), signatures(type));
            }
          }
        }
      }
    }
    // A class within a hidden one is hidden too. Sorted by name, each comes after its outer class.
    for (String name : List.copyOf(classes.keySet())) {
      if (name.contains("$") && !classes.containsKey(name.substring(0, name.lastIndexOf('$')))) {
        classes.remove(name);
      }
    }
    return classes;
  }

  private static boolean isHidden(int flags) {
    return !AccessFlag.isPublic(flags) && !AccessFlag.isProtected(flags);
  }

  private static ClassFile signatures(ClassFile type) {
    type.getMethods().removeIf(method -> isHidden(method.getAccessFlags()));
    type.getMethods().forEach(MethodInfo::removeCodeAttribute);
    type.getFields().removeIf(field -> isHidden(field.getAccessFlags()));
    return type;
  }

  /** The same classes give the same bytes. */
  static Path write(Map<String, ClassFile> classes, Path jar) throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (ClassFile type : classes.values()) {
        var entry = new ZipEntry(type.getName().replace('.', '/') + ".class");
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        type.write(new DataOutputStream(zip));
      }
    }
    return jar;
  }

  /** japicmp's report on each class that a program could no longer be compiled or linked with. */
  static List<String> breaks(Path released, Path present) {
    var comparison = new JarArchiveComparatorOptions();
    comparison.setAccessModifier(AccessModifier.PROTECTED);
    comparison.setNoAnnotations(true);
    comparison
        .getClassPathEntries()
        .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
    Options report = Options.newDefault();
    report.setOutputOnlyModifications(true);
    List<JApiClass> classes =
        new JarArchiveComparator(comparison)
            .compare(
                new JApiCmpArchive(released.toFile(), "released"),
                new JApiCmpArchive(present.toFile(), "present"));
    return classes.stream()
        .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
        .map(
            type ->
                type.getCompatibilityChanges().stream().map(change -> change.getType()).toList()
                    + " "
                    + type.getMethods().stream()
                        .flatMap(method -> method.getCompatibilityChanges().stream())
                        .map(change -> change.getType())
                        .toList()
                    + new StdoutOutputGenerator(report, new ArrayList<>(List.of(type))).generate())
        .toList();
  }
}
