package dev.tenon.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.bench.report.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.*;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.*;
import org.openjdk.jmh.runner.options.TimeValue;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The two suites that JMH measures. */
final class JmhSuite {

  private static final Map<String, String> BENCHMARKS =
      Map.of(
          "lifetimes", ".*\\.(purchase|(singleton|scoped|transients)(ByClass)?)",
          "scale",
              ".*\\.(wideRequest|roots|assisted|requestOnTwoThreads|TenonVariants\\.\\w+|request|requestByClass)");

  /** These run so much code that the JIT needs twice as long for them. */
  private static final String SLOW_TO_WARM =
      ".*\\.(Spring\\.\\w+|Avaje\\.(request|purchase)|wideRequest)";

  /** JMH uses Unsafe, and the warning of each fork would bury the progress. */
  private static final List<String> NO_UNSAFE_WARNING =
      Runtime.version().feature() < 24
          ? List.of()
          : List.of("--sun-misc-unsafe-memory-access=allow");

  private JmhSuite() {}

  // JMH would run a benchmark's forks back to back, and a slow minute would hit one contender.
  static JsonNode run(String suite, String pattern, boolean quick)
      throws IOException, RunnerException {
    List<String> names = matching(suite, pattern);
    if (names.isEmpty()) {
      System.out.println("No benchmark of the " + suite + " suite matches " + pattern + ".");
      return Results.JSON.createArrayNode();
    }
    int rounds = quick ? 1 : 2;
    int done = 0;
    List<RunResult> forks = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      for (String name : names) {
        RunResult fork = fork(name, suite, quick);
        forks.add(fork);
        done++;
        System.out.printf(
            Locale.ROOT,
            "%s %d/%d: %s, %,.1f ns%n",
            suite,
            done,
            rounds * names.size(),
            name.replaceFirst(".*\\.(\\w+\\.\\w+)", "$1"),
            fork.getPrimaryResult().getScore());
      }
    }
    return merge(forks);
  }

  /** One result for each benchmark, as if JMH had run its forks itself. */
  static JsonNode merge(List<RunResult> forks) throws IOException {
    Map<String, List<BenchmarkResult>> byName = new LinkedHashMap<>();
    for (RunResult fork : forks) {
      byName
          .computeIfAbsent(fork.getParams().getBenchmark(), name -> new ArrayList<>())
          .addAll(fork.getBenchmarkResults());
    }
    return toJson(
        byName.values().stream().map(all -> new RunResult(all.get(0).getParams(), all)).toList());
  }

  /** The benchmarks' full names, with the contenders of each work next to one another. */
  static List<String> matching(String suite, String pattern) {
    return BenchmarkList.defaultList()
        .find(
            OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT),
            List.of("^(?=.*(" + pattern + "))" + BENCHMARKS.get(suite) + "$"),
            List.of())
        .stream()
        .map(BenchmarkListEntry::getUsername)
        .sorted(Comparator.comparing(name -> name.substring(name.lastIndexOf('.'))))
        .toList();
  }

  private static RunResult fork(String name, String suite, boolean quick) throws RunnerException {
    int warmUps = quick ? 2 : name.matches(SLOW_TO_WARM) ? 8 : suite.equals("scale") ? 4 : 3;
    return new Runner(
            new OptionsBuilder()
                .include("^" + Pattern.quote(name) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(NANOSECONDS)
                .forks(1)
                .warmupIterations(warmUps)
                .warmupTime(TimeValue.milliseconds(quick ? 200 : 400))
                .measurementIterations(3)
                .measurementTime(TimeValue.milliseconds(quick ? 200 : 300))
                .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch")
                .jvmArgsAppend(NO_UNSAFE_WARNING.toArray(String[]::new))
                .addProfiler("gc")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle();
  }

  private static JsonNode toJson(List<RunResult> merged) throws IOException {
    Path raw = Files.createTempFile("jmh", ".json");
    try {
      ResultFormatFactory.getInstance(ResultFormatType.JSON, raw.toString()).writeOut(merged);
      JsonNode results = Results.JSON.readTree(raw);
      for (JsonNode result : results) {
        ((ObjectNode) result)
            .put("forks", result.at("/primaryMetric/rawData").size())
            .remove("jvm");
      }
      return results;
    } finally {
      Files.delete(raw);
    }
  }
}
