package dev.tenon.bench.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** One run of one suite. Scores are named {@code Contender.work}. */
record Run(JsonNode raw) {
  /** The scores of one work, by contender, smallest first. */
  Map<String, Score> of(String work) {
    return byContender(work, Score::of);
  }

  /** The samples of one work in the order taken, by contender. */
  Map<String, double[]> series(String work) {
    return byContender(
        work,
        result -> result.get("samples").valueStream().mapToDouble(JsonNode::asDouble).toArray());
  }

  private <T> Map<String, T> byContender(String work, Function<JsonNode, T> read) {
    Map<String, T> found = new LinkedHashMap<>();
    raw.get("results")
        .valueStream()
        .filter(result -> result.get("benchmark").asString().endsWith("." + work))
        .sorted(Comparator.comparingDouble(result -> Score.of(result).value()))
        .forEach(
            result ->
                found.put(
                    result
                        .get("benchmark")
                        .asString()
                        .replaceFirst("(.*\\.)?(\\w+)\\.\\w+", "$2")
                        .replace("TenonVariants", "Tenon"),
                    read.apply(result)));
    return found;
  }

  /** Tenon's time over a contender's, in each window. Empty if either did not run. */
  DoubleStream windowRatios(String work, String contender) {
    double[] tenon = series(work).get("Tenon");
    double[] other = series(work).get(contender);
    return tenon == null || other == null
        ? DoubleStream.empty()
        : IntStream.range(0, tenon.length).mapToDouble(i -> tenon[i] / other[i]);
  }

  /** The names of the works that ran, in their order. */
  List<String> works() {
    return raw.get("results")
        .valueStream()
        .map(result -> result.get("benchmark").asString().replaceFirst(".*\\.", ""))
        .distinct()
        .toList();
  }

  /**
   * The best score among the contenders that match the pattern in {@code Pattern.work}; not a
   * number if none ran.
   */
  Score best(String name) {
    int dot = name.lastIndexOf('.');
    return of(name.substring(dot + 1)).entrySet().stream()
        .filter(entry -> entry.getKey().matches(name.substring(0, dot)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(new Score(Double.NaN, Double.NaN, Double.NaN, Double.NaN));
  }

  double ratio(String dividend, String divisor) {
    return best(dividend).value() / best(divisor).value();
  }
}
