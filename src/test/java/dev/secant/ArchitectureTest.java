package dev.secant;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Secant.class.getProtectionDomain().getCodeSource().getLocation());

  /** Lowest first, as in docs/architecture.md; the facade, with its internal package, is "". */
  private static final List<String> FLOORS =
      List.of(
          "linalg", "io", "formula", "problem", "grid", "mesh", "run", "method", "cluster", "dsl",
          "study", "view", "papers", "", "kernel");

  private static String floor(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    return parts.length > 2 && !parts[2].equals("internal") ? parts[2] : "";
  }

  @Test
  void aPackageImportsOnlyFromFloorsBelowIt() {
    Set<String> upward = new TreeSet<>();
    for (JavaClass type : PRODUCT) {
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass())
          .filter(target -> target.getPackageName().startsWith("dev.secant"))
          .filter(target -> FLOORS.indexOf(floor(target)) > FLOORS.indexOf(floor(type)))
          .forEach(target -> upward.add(type.getName() + " -> " + target.getName()));
    }
    assertEquals(Set.of(), upward);
  }

  @Test
  void whatIsNotPublicLivesUnderInternal() {
    classes()
        .that()
        .areTopLevelClasses()
        .and()
        .resideOutsideOfPackages("..internal..", "dev.secant.kernel..")
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(PRODUCT);
  }

  @Test
  void methodFamiliesFormNoCycle() {
    SlicesRuleDefinition.slices()
        .matching("dev.secant.method.(*)..")
        .should()
        .beFreeOfCycles()
        .check(PRODUCT);
  }

  @Test
  void theNumericalFloorsKnowNoTablesChartsKernelOrCluster() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.secant.formula..",
            "dev.secant.linalg..",
            "dev.secant.problem..",
            "dev.secant.grid..",
            "dev.secant.mesh..",
            "dev.secant.run..",
            "dev.secant.method..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "tech.tablesaw..", "org.knowm..", "io.github.spencerpark..", "org.apache.spark..")
        .check(PRODUCT);
  }

  @Test
  void onlyOnePackageKnowsSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.secant.cluster.internal.spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheKernelKnowsTheOptionalLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.secant.kernel..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.github.spencerpark..", "picocli..", "org.commonmark..", "com.google.gson..")
        .check(PRODUCT);
  }
}
