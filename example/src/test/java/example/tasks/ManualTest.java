package example.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs the Java blocks of each page, and compares what they print with its text
 * blocks.
 */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern DECLARATION =
      Pattern.compile("(?m)^(public |final )*(record|class|interface|@interface) ");
  private static final String IMPORTS =
      Stream.of(
              "dev.tenon.*",
              "dev.tenon.servlet.*",
              "dev.tenon.endpoints.*",
              "dev.tenon.endpoints.server.*",
              "dev.tenon.jetty.*",
              "dev.tenon.testing.*",
              "dev.tenon.persistence.*",
              "dev.tenon.guice.*",
              "com.google.inject.AbstractModule",
              "com.google.inject.Injector",
              "dev.tenon.opentelemetry.*",
              "jakarta.persistence.Entity",
              "jakarta.persistence.EntityManager",
              "jakarta.persistence.EntityManagerFactory",
              "jakarta.persistence.Id",
              "jakarta.persistence.PersistenceConfiguration",
              "java.util.stream.Stream",
              "io.micrometer.core.instrument.MeterRegistry",
              "io.micrometer.core.instrument.simple.SimpleMeterRegistry",
              "io.opentelemetry.api.GlobalOpenTelemetry",
              "org.slf4j.MDC",
              "jakarta.inject.Inject",
              "jakarta.inject.Named",
              "jakarta.inject.Provider",
              "jakarta.inject.Singleton",
              "jakarta.servlet.*",
              "jakarta.servlet.annotation.*",
              "jakarta.servlet.http.*",
              "jakarta.validation.Valid",
              "jakarta.validation.constraints.*",
              "java.io.*",
              "java.lang.annotation.*",
              "java.net.*",
              "java.net.http.*",
              "java.sql.*",
              "java.time.*",
              "java.util.*",
              "java.util.concurrent.*",
              "javax.sql.DataSource",
              "com.fasterxml.jackson.annotation.*",
              "com.zaxxer.hikari.*",
              "io.swagger.v3.oas.annotations.*",
              "io.swagger.v3.oas.annotations.media.*",
              "io.swagger.v3.oas.annotations.responses.*",
              "io.swagger.v3.oas.annotations.tags.*",
              "org.jspecify.annotations.*",
              "tools.jackson.databind.JsonNode",
              "tools.jackson.databind.json.JsonMapper",
              "org.eclipse.jetty.server.Server",
              "org.junit.jupiter.api.Assertions",
              "org.junit.jupiter.api.Test",
              "org.junit.jupiter.api.extension.RegisterExtension",
              "org.eclipse.jetty.ee10.servlet.*")
          .map(name -> "import " + name + ";\n")
          .collect(Collectors.joining());

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        pagesIn(ROOT).stream(),
        Stream.of(ROOT.resolve("CHANGELOG.md"), ROOT.resolve("CONTRIBUTING.md")));
  }

  private static List<Path> pagesIn(Path root) throws IOException {
    try (var docs = Files.list(root.resolve("docs"))) {
      return Stream.concat(
              Stream.of(root.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  static Stream<Path> pagesWithCode() throws IOException {
    return pagesWithCodeIn(ROOT);
  }

  /** The others are left to {@link WholeFilesTest}. */
  static Stream<Path> pagesWithCodeIn(Path root) throws IOException {
    return pagesIn(root).stream()
        .filter(page -> !page.endsWith("README.md") && !page.endsWith("tutorial.md"))
        .filter(
            page ->
                ManualPage.blocks(page).stream()
                    .anyMatch(block -> block.language().equals("java")));
  }

  @ParameterizedTest
  @MethodSource("pagesWithCode")
  void printsWhatThePageShows(Path file, @TempDir Path folder) throws Exception {
    check(file, folder);
  }

  static void check(Path file, Path folder) throws Exception {
    ManualPage page = new ManualPage(file, folder);
    Map<Boolean, String> code =
        page.blocks("java").stream()
            .collect(Collectors.partitioningBy(DECLARATION.asPredicate(), Collectors.joining()));
    Files.writeString(
        folder.resolve("Hello.java"),
        IMPORTS
            + code.get(true)
            + "public class Hello { public static void main(String[] args) throws Exception {\n"
            + code.get(false)
            + "} }");
    page.compile();
    page.run("Hello");
    page.runTests("");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (var link :
        Pattern.compile("]\\(([^):#]*)(?:#([^)]+))?\\)")
            .matcher(Files.readString(page))
            .results()
            .toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(Files.readAllLines(target))
            .filteredOn(line -> line.startsWith("#"))
            .map(
                line ->
                    line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
            .contains(link.group(2));
      }
    }
  }
}
