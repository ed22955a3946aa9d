package dev.tenon.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static String result(String name, double score) {
    return "{\"benchmark\":\"x."
        + name
        + "\",\"primaryMetric\":{\"score\":"
        + score
        + ",\"scoreError\":1},\"secondaryMetrics\":{\"gc.alloc.rate.norm\":{\"score\":8}}}";
  }

  @Test
  void marksMissedGoalsAndNamesThePeersThatWinOrTie(@TempDir Path folder) throws Exception {
    var results = new Results(folder);
    results.save(
        "lifetimes",
        Results.JSON.readTree(
            "["
                + String.join(
                    ",",
                    result("Tenon.request", 20),
                    result("Hand.request", 10),
                    result("Dagger.request", 15),
                    result("Guice.request", 21),
                    result("Spring.request", 900))
                + "]"));
    assertThat(Files.readString(new Report(results).write()))
        .contains(
            "best peer's | ≥ 2 | 0.75 **missed** |",
            "hand wiring's | ≤ 3 | 2.00 |",
            ": Dagger wins, Guice ties.",
            "| Spring | 900 | ± 1.00 | 8 | 45.0 |",
            "not run");
  }
}
