package example.tasks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.*;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/**
 * Holds the direction of modules and packages. It is here because only this module sees them all.
 */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tenon", "example");
  private static final String[] CORE = {"dev.tenon", "dev.tenon.internal.."};

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(ALL);
  }

  @Test
  void packagesHaveNoCycles() {
    // The API and its implementation refer to each other, as Container.builder() does.
    slices()
        .matching("(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(resideInAPackage("dev.tenon"), resideInAPackage("dev.tenon.internal.."))
        .check(ALL);
  }

  @Test
  void theCoreNeedsJakartaInjectAlone() {
    classes()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.tenon",
            "dev.tenon.internal..",
            "java..",
            "jakarta.inject",
            "org.jspecify..",
            // Optional, and used by one class.
            "kotlin",
            "kotlin.metadata..",
            "")
        .check(ALL);
  }

  @Test
  void modulesPointOneWayAndUseOnlyPublicApi() {
    forbid(
        "dev.tenon.servlet..",
        "dev.tenon.endpoints..",
        "tools.jackson..",
        "org.eclipse..",
        "org.apache..",
        "io.undertow..");
    forbid(
        "dev.tenon.endpoints..",
        "dev.tenon.servlet.internal..",
        "dev.tenon.jetty..",
        "org.eclipse..",
        "example..");
    forbid(
        "dev.tenon.jetty..",
        "dev.tenon.servlet.internal..",
        "dev.tenon.endpoints.internal..",
        "dev.tenon.testing..");
    forbid("dev.tenon.persistence.internal.jdbc", "jakarta.persistence..", "org.hibernate..");
    forbid("dev.tenon.guice..", "dev.tenon.servlet..", "dev.tenon.endpoints..");
    noClasses()
        .that()
        .resideOutsideOfPackages(CORE)
        .and()
        // It has its subclass written.
        .doNotHaveSimpleName("ResultSetView")
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.tenon.internal..")
                .and(resideOutsideOfPackage("dev.tenon.internal.support")))
        .check(ALL);
    forbid("dev.tenon.testing..", "dev.tenon.*.internal..");
    noClasses()
        .that()
        .doNotHaveSimpleName("KotlinMetadataReader")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("kotlin..")
        .check(ALL);
    forbid("example..", "dev.tenon..internal..");
  }

  @Test
  void dataFlowsOnceThroughTheStages() {
    forbid(
        "dev.tenon.internal.registration",
        "..graph",
        "..link",
        "..validate",
        "..diagnostics",
        "..plan",
        "..runtime",
        "..assembly");
    forbid(
        "dev.tenon.internal.graph",
        "..link",
        "..validate",
        "..diagnostics",
        "..plan",
        "..runtime",
        "..assembly");
    forbid("dev.tenon.internal.link", "..validate", "..plan", "..runtime", "..assembly");
    forbid("dev.tenon.internal.validate", "..link", "..plan", "..runtime", "..assembly");
    forbid("dev.tenon.internal.plan", "..link", "..validate", "..assembly");
    forbid("dev.tenon.internal.runtime", "..registration", "..graph", "..plan", "..assembly");
  }

  @Test
  void theAdaptersPartsPointOneWay() {
    String parts = "dev.tenon.servlet.internal.";
    forbid(
        parts + "response", parts + "outcome", parts + "async", parts + "request", parts + "tasks");
    forbid(parts + "async", parts + "request", parts + "tasks");
    forbid(
        parts + "tasks", parts + "response", parts + "outcome", parts + "async", parts + "request");
  }

  @Test
  void thereIsNoStaticMutableState() {
    fields().that().areStatic().should().beFinal().check(ALL);
  }
}
