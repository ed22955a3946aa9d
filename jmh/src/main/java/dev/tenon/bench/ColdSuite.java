package dev.tenon.bench;

import dev.tenon.bench.cold.ColdStart;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Starts a new JVM for each sample of {@link ColdStart}, with the contenders in turn. */
final class ColdSuite {
  private static final int SMALL = 1_000;
  private static final int LARGE = 10_000;
  private static final String SINGLETON = "@jakarta.inject.Singleton ";

  private static final Map<String, String> LIBRARIES =
      Map.of(
          "Tenon",
          "tenon-core|core.target.classes",
          "Dagger",
          "dagger/dagger/|javax.inject",
          "Avaje",
          "avaje-(applog|inject-(\\d|aop|events))",
          "Guice",
          "guice|guava|failureaccess|aopalliance",
          "Spring",
          "spring-(context|beans|core|aop|expression)|commons-logging|micrometer");

  private ColdSuite() {}

  static JsonNode run(boolean quick) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("cold");
    Path jar = build(folder.resolve("plain"), classes(LARGE, ""), "");
    Map<String, Path> generated =
        Map.of(
            "Dagger",
                build(
                    folder.resolve("dagger"),
                    classes(SMALL, SINGLETON) + daggerComponent(),
                    Applications.DAGGER),
            "Avaje", build(folder.resolve("avaje"), classes(SMALL, SINGLETON), Applications.AVAJE));
    Samples samples = new Samples();
    for (int round = 0; round < (quick ? 2 : 11); round++) {
      for (String contender : List.of("Tenon", "Guice", "Spring", "Dagger", "Avaje")) {
        samples.add(
            contender,
            "cold",
            start(generated.getOrDefault(contender, jar), contender, SMALL, "time"));
      }
      samples.add("Tenon", "coldLarge", start(jar, "Tenon", LARGE, "time"));
      if (round < 3) {
        samples.add("Tenon", "memory", start(jar, "Tenon", SMALL, "memory"));
        samples.add("Tenon", "memoryLarge", start(jar, "Tenon", LARGE, "memory"));
      }
    }
    FileSystemUtils.deleteRecursively(folder);
    return samples.toJson();
  }

  private static double start(Path jar, String contender, int size, String measure)
      throws IOException, InterruptedException {
    return Double.parseDouble(
        Processes.output(
                Processes.java(
                    jar
                        + File.pathSeparator
                        + Processes.classPath("jakarta.inject-api|" + LIBRARIES.get(contender)),
                    ColdStart.class,
                    contender,
                    "" + size,
                    measure))
            .strip());
  }

  /**
   * Classes that each take two earlier ones, named as their parameters are so that Spring need not
   * search.
   */
  private static String classes(int count, String annotation) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                i < 3
                    ? "class C" + i + " { @jakarta.inject.Inject public C" + i + "() {} }"
                    : "class C%1$d { final Object a, b; @jakarta.inject.Inject public C%1$d(C%2$d C%2$d, C%3$d C%3$d) { a = C%2$d; b = C%3$d; } }"
                        .formatted(i, i / 2, i / 3 - 1))
        .map(type -> annotation + type)
        .collect(Collectors.joining("\n"));
  }

  private static String daggerComponent() {
    return SINGLETON
        + "@dagger.Component interface App {"
        + forEachClass("C# c#();")
        + "} public class Start { public Start() { App app = DaggerApp.create();"
        + forEachClass("app.c#();")
        + "} }";
  }

  private static String forEachClass(String template) {
    return IntStream.range(0, SMALL)
        .mapToObj(i -> template.replace("#", "" + i))
        .collect(Collectors.joining("\n"));
  }

  private static Path build(Path folder, String source, String processor) throws IOException {
    return Applications.jar(folder, Map.of("app/Start.java", "package app;\n" + source), processor);
  }
}
