package io.gaintrack;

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

  @Test
  void packagesDependDownwardOnly() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .withOptionalLayers(true)
        .ensureAllClassesAreContainedInArchitecture()
        .layer("cli")
        .definedBy("io.gaintrack.cli..")
        .layer("tools")
        .definedBy("io.gaintrack.report..", "io.gaintrack.io..", "io.gaintrack.experiment..")
        .layer("methods")
        .definedBy("io.gaintrack.bank..", "io.gaintrack.nonlinear..")
        .layer("core")
        .definedBy("io.gaintrack")
        .layer("internal")
        .definedBy("io.gaintrack.internal..")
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
        .resideOutsideOfPackages(
            "io.gaintrack.cli..",
            "io.gaintrack.io..",
            "io.gaintrack.report..",
            "io.gaintrack.internal.opencl..")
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
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector..")
        .check(MAIN);
  }
}
