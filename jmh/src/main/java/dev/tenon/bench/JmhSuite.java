package dev.tenon.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.bench.report.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.*;
import org.openjdk.jmh.runner.options.*;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The two suites that JMH measures. */
final class JmhSuite {
  // The second repeats its baselines, so that each ratio comes from one run.
  private static final Map<String, String> BENCHMARKS =
      Map.of(
          "lifetimes", ".*\\.(singleton|scoped|transients|request)(ByClass)?",
          "scale",
              ".*\\.(wideRequest|roots|requestOnTwoThreads|TenonVariants\\.\\w+|Tenon\\.(transients|request)|Hand\\.request)");

  private JmhSuite() {}

  static JsonNode run(String suite, String pattern, boolean quick)
      throws IOException, RunnerException {
    Path raw = Files.createTempFile("jmh", ".json");
    TimeValue time = TimeValue.milliseconds(quick ? 200 : 400);
    try {
      new Runner(
              new OptionsBuilder()
                  .include("^(?=.*(" + pattern + "))" + BENCHMARKS.get(suite) + "$")
                  .mode(Mode.AverageTime)
                  .timeUnit(NANOSECONDS)
                  .forks(quick ? 1 : 3)
                  .warmupIterations(quick ? 2 : suite.equals("scale") ? 4 : 3)
                  .warmupTime(time)
                  .measurementIterations(3)
                  .measurementTime(time)
                  .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch")
                  .addProfiler("gc")
                  .shouldFailOnError(true)
                  .resultFormat(ResultFormatType.JSON)
                  .result(raw.toString())
                  .build())
          .run();
      JsonNode results = Results.JSON.readTree(raw);
      results.forEach(result -> ((ObjectNode) result).remove("jvm"));
      return results;
    } catch (NoBenchmarksException none) {
      System.out.println("No benchmark of the " + suite + " suite matches " + pattern + ".");
      return Results.JSON.createArrayNode();
    } finally {
      Files.delete(raw);
    }
  }
}
