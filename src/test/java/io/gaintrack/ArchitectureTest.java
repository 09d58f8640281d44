package io.gaintrack;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final Path CLASSES = Path.of("target", "classes");
  private static final JavaClasses MAIN = new ClassFileImporter().importPath(CLASSES.resolve("io"));

  private static final String INTERNAL = "io.gaintrack.internal..";

  /** The command line and its tools: internal like the kernels, but above the API. */
  private static final String[] FRONT = {
    "..internal.cli..", "..internal.io..", "..internal.report.."
  };

  /** What lies below Estimator. */
  private static final String[] ENGINES = {
    "..internal.spec..",
    "..internal.auto..",
    "..internal.kalman..",
    "..internal.smoothing..",
    "..internal.diagonal..",
    "..internal.lanes..",
    "..internal.signal..",
    "..internal.opencl..",
    "..internal.random..",
    "..internal.matrix..",
    "..internal.engine..",
    "..internal.runtime..",
    "..internal.checkpoint.."
  };

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void packagesDependDownwardOnly() {
    noClasses()
        .that()
        .resideOutsideOfPackage(FRONT[0])
        .should()
        .dependOnClassesThat()
        .resideInAPackage(FRONT[0])
        .check(MAIN);
    noClasses()
        .that()
        .resideOutsideOfPackages(FRONT)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FRONT)
        .check(MAIN);
    noClasses()
        .that()
        .resideInAnyPackage(ENGINES)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.gaintrack..")
                .and(JavaClass.Predicates.resideOutsideOfPackage(INTERNAL)))
        .check(MAIN);
  }

  @Test
  void theLibraryNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideOutsideOfPackages(FRONT)
        .and()
        .resideOutsideOfPackage("..internal.opencl..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "io.gaintrack..", "java..", "jdk..", "com.sun.management..", "org.jspecify..")
        .check(MAIN);
  }

  @Test
  void onlyKernelsTouchTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage(INTERNAL)
        .or()
        .resideInAnyPackage(FRONT)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector..")
        .check(MAIN);
  }

  @Test
  void theApiPackagesHoldOnlyPublicTypes() {
    // Setting is what the sealed Algorithm permits.
    classes()
        .that()
        .resideOutsideOfPackage(INTERNAL)
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .and()
        .doNotBelongToAnyOf(Setting.class)
        .should()
        .bePublic()
        .check(MAIN);
  }

  @Test
  void theModuleExportsJustTheApi() {
    ModuleDescriptor module =
        ModuleFinder.of(CLASSES).find("io.gaintrack").orElseThrow().descriptor();
    assertThat(module.exports().stream().map(ModuleDescriptor.Exports::source))
        .containsExactlyInAnyOrderElementsOf(
            module.packages().stream().filter(name -> !name.contains(".internal")).toList());
    assertThat(
            module.requires().stream()
                .filter(r -> !r.modifiers().contains(ModuleDescriptor.Requires.Modifier.STATIC))
                .map(ModuleDescriptor.Requires::name))
        .containsExactlyInAnyOrder("java.base", "jdk.management");
  }

  @Test
  void foldersAreSmallAndNamesAreUnique() throws IOException {
    for (String module : List.of("src", "spark/src", "native-bench/src")) {
      assertThat(sources(module).stream().collect(groupingBy(Path::getParent, counting())))
          .allSatisfy(
              (folder, files) -> assertThat(files).as("%s", folder).isLessThanOrEqualTo(25));
    }
    assertThat(
            Stream.of(
                    sources("src/main"),
                    sources("spark/src/main"),
                    sources("native-bench/src/main"))
                .flatMap(List::stream)
                .map(file -> file.getFileName().toString())
                .filter(name -> !name.equals("package-info.java")))
        .doesNotHaveDuplicates();
  }

  private static List<Path> sources(String root) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(root))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }
}
