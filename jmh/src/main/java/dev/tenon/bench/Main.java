package dev.tenon.bench;

import dev.tenon.bench.report.Report;
import dev.tenon.bench.report.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Runs the chosen suites, one after the other, and writes the report again from all raw results.
 */
public final class Main {
  private Main() {}

  /**
   * Takes the report folder, the value of the {@code bench} property, and the projects that Maven
   * was asked for.
   */
  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 2 && !arguments[2].contains("jmh")) {
      return;
    }
    List<String> words = List.of(arguments[1].split(",", -1));
    boolean quick = words.contains("quick");
    String pattern =
        words.stream()
            .filter(word -> !Report.SUITES.contains(word) && !word.matches("quick|report"))
            .collect(Collectors.joining("|"));
    List<String> suites = Report.SUITES.stream().filter(words::contains).toList();
    if (suites.isEmpty() && !words.contains("report")) {
      suites = pattern.isEmpty() ? List.of("requests", "lifetimes") : List.of("lifetimes", "scale");
    }

    // Only a whole, careful run may replace the published figures.
    Results results =
        new Results(
            Path.of(arguments[0])
                .normalize()
                .resolve(quick || !pattern.isEmpty() ? "partial" : ""));
    for (String suite : suites) {
      results.save(
          suite,
          switch (suite) {
            case "requests" -> RequestSuite.run(pattern, quick);
            case "guice" -> GuiceSuite.run(pattern, quick);
            case "entry" -> EntrySuite.run(quick);
            case "database" -> DatabaseSuite.run(quick);
            case "idle" -> IdleSuite.run(quick);
            case "cold" -> ColdSuite.run(quick);
            case "http" -> HttpSuite.run(pattern, quick);
            case "telemetry" -> HttpSuite.telemetry(quick);
            default -> JmhSuite.run(suite, pattern, quick);
          });
    }
    System.out.println("Wrote " + new Report(results).write());
  }
}
