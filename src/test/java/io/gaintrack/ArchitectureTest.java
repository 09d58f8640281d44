package io.gaintrack;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test/"))
          .importPackages("io.gaintrack");

  /** The command line and its tools: internal like the kernels, but above the API. */
  private static final String[] FRONT = {
    "io.gaintrack.internal.cli..", "io.gaintrack.internal.io..", "io.gaintrack.internal.report.."
  };

  @Test
  void packagesDependDownwardOnly() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("cli")
        .definedBy("io.gaintrack.internal.cli..")
        .layer("tools")
        .definedBy(
            "io.gaintrack.internal.report..",
            "io.gaintrack.internal.io..",
            "io.gaintrack.experiment..",
            "io.gaintrack.internal.simulation..")
        .layer("methods")
        .definedBy(
            "io.gaintrack.bank..",
            "io.gaintrack.internal.bank..",
            "io.gaintrack.nonlinear..",
            "io.gaintrack.track..",
            "io.gaintrack.internal.model..")
        .layer("core")
        .definedBy("io.gaintrack")
        .layer("kernels")
        .definedBy(
            resideInAPackage("io.gaintrack.internal..")
                .and(not(resideInAnyPackage(FRONT)))
                .and(
                    not(
                        resideInAnyPackage(
                            "..internal.bank", "..internal.simulation", "..internal.model"))))
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("tools")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("methods")
        .mayOnlyBeAccessedByLayers("cli", "tools")
        .whereLayer("core")
        .mayOnlyBeAccessedByLayers("cli", "tools", "methods")
        .check(MAIN);
  }

  @Test
  void theLibraryNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideOutsideOfPackages(FRONT)
        .and()
        .resideOutsideOfPackage("io.gaintrack.internal.opencl..")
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
        .resideOutsideOfPackage("io.gaintrack.internal..")
        .or()
        .resideInAnyPackage(FRONT)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector..")
        .check(MAIN);
  }
}
