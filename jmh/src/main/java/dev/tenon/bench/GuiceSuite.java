package dev.tenon.bench;

import dev.tenon.bench.requests.GuiceSource;
import dev.tenon.bench.requests.RequestGraph;
import dev.tenon.bench.requests.Seeds;
import dev.tenon.bench.requests.WiringSource;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Measures the same Guice modules on Guice, and on Tenon through {@code tenon-guice}. */
final class GuiceSuite {
  private static final String LIBRARIES =
      "tenon-(core|guice)|(core|guice).target.classes|jakarta.inject-api|inject/guice/|guava|failureaccess|aopalliance";
  private static final int UNSCOPED = 100;
  private static final int BINDINGS = 1_000;

  private GuiceSuite() {}

  static JsonNode run(String pattern, boolean quick) throws IOException, InterruptedException {
    List<Integer> seeds = pattern.equals("tuning") ? Seeds.TUNING : Seeds.REPORTED;
    Path folder = Files.createTempDirectory("guice");
    String classPath = compile(folder, seeds) + File.pathSeparator + Processes.classPath(LIBRARIES);
    Samples samples = new Samples();
    int forks = quick ? 1 : 3;
    for (int seed : seeds) {
      PairedTurns.measure(
          samples,
          "seed" + seed,
          methods(contender -> WiringSource.className(seed, contender)),
          classPath,
          forks);
    }
    PairedTurns.measure(
        samples, "unscoped", methods(contender -> "tree.Tree$" + contender), classPath, forks);
    for (int round = 0; round < (quick ? 2 : 7); round++) {
      for (String contender : List.of("Guice", "Tenon")) {
        ProcessBuilder start = Processes.java(classPath, GuiceSuite.class, contender);
        start
            .command()
            .replaceAll(word -> word.equals(GuiceSuite.class.getName()) ? "many.Start" : word);
        samples.add(contender, "injector", Double.parseDouble(Processes.output(start).strip()));
      }
    }
    FileSystemUtils.deleteRecursively(folder);
    return samples.toJson();
  }

  private static Map<String, String> methods(UnaryOperator<String> className) {
    Map<String, String> methods = new LinkedHashMap<>();
    GuiceSource.CONTENDERS.forEach(
        contender -> methods.put(contender, className.apply(contender) + ".get"));
    return methods;
  }

  static Path compile(Path folder, List<Integer> seeds) throws IOException {
    Map<String, String> sources =
        new LinkedHashMap<>(Map.of("tree/Tree.java", tree(), "many/Start.java", manyBindings()));
    seeds.forEach(
        seed ->
            sources.put("seed" + seed + "/Request.java", GuiceSource.of(RequestGraph.of(seed))));
    return Applications.jar(folder, sources, "");
  }

  /** A tree of classes that no module binds, each taking up to three others. */
  private static String tree() {
    StringBuilder source = new StringBuilder("package tree; public class Tree {");
    for (int i = 0; i < UNSCOPED; i++) {
      int[] children =
          IntStream.rangeClosed(3 * i + 1, 3 * i + 3).filter(child -> child < UNSCOPED).toArray();
      source.append(
          "public static class T%d { %s @jakarta.inject.Inject public T%1$d(%s) { %s } } static T%1$d t%1$d() { return new T%1$d(%s); }\n"
              .formatted(
                  i,
                  each(children, "", "final T# t#;"),
                  each(children, ", ", "T# t#"),
                  each(children, "", "this.t# = t#;"),
                  each(children, ", ", "t#()")));
    }
    String contender =
        "public static class %s { final com.google.inject.Provider<T0> root = %s.createInjector(com.google.inject.Binder::disableCircularProxies).getProvider(T0.class); public Object get() { return root.get(); } }";
    return source
        + "public static class Hand { public Object get() { return t0(); } }"
        + contender.formatted("Guice", "com.google.inject.Guice")
        + contender.formatted("Tenon", "dev.tenon.guice.TenonGuice")
        + "}";
  }

  /**
   * Prints the milliseconds that the first injector of a JVM takes, with the application's classes
   * loaded.
   */
  private static String manyBindings() {
    int[] all = IntStream.range(0, BINDINGS).toArray();
    return "package many;"
        + IntStream.range(0, BINDINGS)
            .mapToObj(
                i ->
                    "interface I%d {} class C%1$d implements I%1$d { @jakarta.inject.Inject C%1$d(%s) {} }\n"
                        .formatted(i, i < 3 ? "" : "I" + i / 2 + " a, I" + (i / 3 - 1) + " b"))
            .collect(Collectors.joining())
        + """
        public class Start extends com.google.inject.AbstractModule {
          protected void configure() { %s }
          public static void main(String[] arguments) {
            Class<?>[] loaded = {%s};
            long start = System.nanoTime();
            var injector = arguments[0].equals("Guice") ? com.google.inject.Guice.createInjector(new Start()) : dev.tenon.guice.TenonGuice.createInjector(new Start());
            System.out.println((System.nanoTime() - start) / 1e6);
          }
        }
        """
            .formatted(
                each(all, "\n", "bind(I#.class).to(C#.class).in(jakarta.inject.Singleton.class);"),
                each(all, ", ", "C#.class"));
  }

  private static String each(int[] numbers, String separator, String template) {
    return IntStream.of(numbers)
        .mapToObj(i -> template.replace("#", "" + i))
        .collect(Collectors.joining(separator));
  }
}
