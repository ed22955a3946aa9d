package dev.tenon.bench.report;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/**
 * One measured figure.
 *
 * @param value JMH's mean, or the median of other samples
 * @param low the smallest sample or iteration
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
    // JMH's 99.9% interval of so few iterations is wide enough to tie any two contenders.
    DoubleSummaryStatistics iterations =
        result
            .at("/primaryMetric/rawData")
            .valueStream()
            .flatMap(JsonNode::valueStream)
            .mapToDouble(JsonNode::asDouble)
            .summaryStatistics();
    return new Score(
        iterations.getAverage(),
        iterations.getMin(),
        iterations.getMax(),
        result.at("/secondaryMetrics/gc.alloc.rate.norm/score").asDouble());
  }

  /** Three significant digits. */
  static String format(double number) {
    return String.format(
        Locale.ROOT, number >= 100 ? "%,.0f" : number >= 10 ? "%.1f" : "%.2f", number);
  }
}
