package dev.tenon.bench;

import dev.tenon.bench.report.Results;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import tools.jackson.databind.JsonNode;

/** The raw figures of a suite that JMH does not run. */
final class Samples {
  private final Map<String, List<Double>> values = new LinkedHashMap<>();

  void add(String contender, String work, double value) {
    System.out.printf(Locale.ROOT, "%s.%s: %.2f%n", contender, work, value);
    values.computeIfAbsent(contender + "." + work, name -> new ArrayList<>()).add(value);
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  JsonNode toJson() {
    return Results.JSON.valueToTree(
        values.entrySet().stream()
            .map(
                entry ->
                    new TreeMap<>(Map.of("benchmark", entry.getKey(), "samples", entry.getValue())))
            .toList());
  }
}
