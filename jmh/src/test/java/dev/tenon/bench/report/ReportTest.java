package dev.tenon.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.bench.requests.Seeds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static String result(String name, double score) {
    return "{\"benchmark\":\"x."
        + name
        + "\",\"primaryMetric\":{\"rawData\":"
        + List.of(List.of(score - 1), List.of(score + 1))
        + "},\"secondaryMetrics\":{\"gc.alloc.rate.norm\":{\"score\":8}}}";
  }

  @Test
  void namesThePeersThatWinOrTie(@TempDir Path folder) throws Exception {
    var results = new Results(folder);
    results.save(
        "lifetimes",
        Results.JSON.readTree(
            "["
                + String.join(
                    ",",
                    result("Tenon.purchase", 20),
                    result("Tenon.transients", 5),
                    result("Hand.transients", 10),
                    result("Dagger.purchase", 15),
                    result("Guice.purchase", 21),
                    result("Spring.purchase", 900))
                + "]"));
    assertThat(Files.readString(new Report(results).write()))
        .contains(
            "transients: time over hand wiring's | ≤ 1.1 | 0.50 |",
            ": Dagger wins, Guice ties.",
            "| Spring | 900 | 899 to 901 | 8 | 45.0 |",
            "not run");
  }

  @Test
  void judgesGeneratedRequestsByTheirMeanAndTheirWorst(@TempDir Path folder) throws Exception {
    List<Map<String, Object>> samples = new ArrayList<>();
    for (int seed : Seeds.REPORTED) {
      boolean even = seed % 2 == 0;
      Map.of("Tenon", even ? 1 : 4, "Dagger", even ? 4 : 9, "ActiveJSpecialized", even ? 9 : 4)
          .forEach(
              (name, ratio) ->
                  samples.add(
                      Map.of("benchmark", name + ".seed" + seed, "samples", List.of(ratio))));
    }
    var results = new Results(folder);
    results.save("requests", Results.JSON.valueToTree(samples));
    assertThat(Files.readString(new Report(results).write()))
        .contains("geometric mean | ≥ 1.6 | 2.00 |", "worst graph | ≥ 1.25 | 1.00 **missed** |");
  }

  @Test
  void judgesEachWindowAgainstActiveJAndDrawsTheLines(@TempDir Path folder) throws Exception {
    var results = new Results(folder);
    var windows =
        Map.of(
            "Tenon.entry", List.of(8, 4, 3, 1, 1, 1, 1, 1, 1, 1),
            "ActiveJ.entry", List.of(4, 4, 2, 4, 4, 4, 4, 4, 4, 4),
            "ActiveJSpecialized.entry", List.of(9, 9, 9, 9, 9, 9, 9, 9, 9, 2),
            "Tenon.entryLarge", List.of(90, 90, 90, 8, 5, 5, 5, 5, 5, 5),
            "TenonInterpreted.entryLarge", Collections.nCopies(10, 10),
            "Tenon.entryCode", List.of(12),
            "Tenon.entryMetaspace", List.of(34));
    results.save(
        "entry",
        Results.JSON.valueToTree(
            windows.entrySet().stream()
                .map(line -> Map.of("benchmark", line.getKey(), "samples", line.getValue()))
                .toList()));

    assertThat(Files.readString(new Report(results).write()))
        .contains(
            "400 classes: time over plain ActiveJ's, worst window | ≤ 1.25 | 2.00 **missed** |",
            "last three windows | ≥ 2.5 | 4.00 |",
            "| **Tenon** | 8.00 | 4.00 | 3.00 | 1.00 |",
            "| 1.00 | 12.0 | 34.0 |");
    var chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("entry-jdk" + Runtime.version().feature() + ".svg").toFile());
    assertThat(chart.getElementsByTagName("polyline").getLength()).isEqualTo(5);
  }
}
