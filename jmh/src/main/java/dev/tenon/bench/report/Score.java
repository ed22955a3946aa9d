package dev.tenon.bench.report;

import java.util.Locale;
import tools.jackson.databind.JsonNode;

/**
 * One measured figure.
 *
 * @param value JMH's mean, or the median of other samples
 * @param low the bottom of JMH's 99.9% interval, or the smallest sample
 * @param bytes allocated for each operation, where JMH measured it
 */
record Score(double value, double low, double high, double bytes) {
  static Score of(JsonNode result) {
    if (result.has("samples")) {
      double[] sorted =
          result.get("samples").valueStream().mapToDouble(JsonNode::asDouble).sorted().toArray();
      return new Score(
          (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2,
          sorted[0],
          sorted[sorted.length - 1],
          Double.NaN);
    }
    double mean = result.at("/primaryMetric/score").asDouble();
    double error = result.at("/primaryMetric/scoreError").asDouble(0);
    return new Score(
        mean,
        mean - error,
        mean + error,
        result.at("/secondaryMetrics/gc.alloc.rate.norm/score").asDouble());
  }

  /** Three significant digits. */
  static String format(double number) {
    return String.format(
        Locale.ROOT, number >= 100 ? "%,.0f" : number >= 10 ? "%.1f" : "%.2f", number);
  }
}
