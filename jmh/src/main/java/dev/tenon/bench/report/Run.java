package dev.tenon.bench.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** One run of one suite. Scores are named {@code Contender.work}. */
record Run(JsonNode raw) {
  /** The scores of one work, by contender, smallest first. */
  Map<String, Score> of(String work) {
    Map<String, Score> scores = new LinkedHashMap<>();
    raw.get("results")
        .valueStream()
        .filter(result -> result.get("benchmark").asString().endsWith("." + work))
        .sorted(Comparator.comparingDouble(result -> Score.of(result).value()))
        .forEach(
            result ->
                scores.put(
                    result
                        .get("benchmark")
                        .asString()
                        .replaceFirst("(.*\\.)?(\\w+)\\.\\w+", "$2")
                        .replace("TenonVariants", "Tenon"),
                    Score.of(result)));
    return scores;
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
