package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** No test here runs on NEON, so the kernels keep to the operations in docs/architecture.md. */
class VectorOperationsTest {
  private static final Set<String> CHECKED =
      Set.of(
          """
          fromMemorySegment intoMemorySegment fromArray intoArray broadcast zero
          add sub mul div fma neg abs sqrt min max and or not
          compare lt eq blend anyTrue allTrue GT GE LT LE NE
          lanewise XOR LSHL LSHR ASHR
          viewAsIntegralLanes viewAsFloatingLanes convertShape D2F F2D rearrange fromOp
          """
              .split("\\s+", -1));

  @Test
  void kernelsUseOnlyWhatC2CompilesOnAvx2AndNeon() {
    List<JavaAccess<?>> uses =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.gaintrack")
                .stream()
                .<JavaAccess<?>>flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> use.getTargetOwner().getPackageName().equals("jdk.incubator.vector"))
                .filter(
                    use -> !use.getTargetOwner().getSimpleName().matches("Vector(Species|Shape)"))
                .filter(use -> !use.getName().startsWith("SPECIES_"))
                .toList();
    assertThat(uses).hasSizeGreaterThan(100);
    assertThat(uses.stream().filter(use -> !CHECKED.contains(use.getName())))
        .extracting(JavaAccess::getDescription)
        .isEmpty();
  }
}
