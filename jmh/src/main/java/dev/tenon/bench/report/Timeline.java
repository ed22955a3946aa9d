package dev.tenon.bench.report;

import dev.tenon.bench.entry.EntryPoints;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.StringJoiner;

/** Draws panels of lines over time as SVG, on a logarithmic scale. */
final class Timeline {
  private static final int LEFT = 50;
  private static final int TOP = 44;
  private static final int PLOT_WIDTH = 370;
  private static final int PLOT_HEIGHT = 200;
  private static final int HEIGHT = 350;
  private static final Map<String, String> STROKES =
      Map.of(
          "Tenon", "stroke=\"#0b6bcb\" stroke-width=\"3\"",
          "TenonInterpreted", "stroke=\"#0b6bcb\" stroke-dasharray=\"4 3\"",
          "ActiveJ", "stroke=\"#c25e00\"",
          "ActiveJSpecialized", "stroke=\"#c25e00\" stroke-dasharray=\"4 3\"");

  private Timeline() {}

  static String draw(String caption, Map<Work, Map<String, double[]>> panels) {
    return Chart.sheet(
        caption,
        HEIGHT,
        panels.entrySet().stream().map(panel -> panel(panel.getKey(), panel.getValue())).toList());
  }

  private static String panel(Work work, Map<String, double[]> lines) {
    DoubleSummaryStatistics all =
        lines.values().stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    int low = (int) Math.floor(Math.log10(all.getMin()));
    int high = (int) Math.floor(Math.log10(all.getMax())) + 1;
    int windows = lines.values().iterator().next().length;
    StringBuilder svg = new StringBuilder(Chart.title(work, work.unit() + " a request; lower"));
    for (int power = low; power <= high; power++) {
      long y = y(power, low, high);
      svg.append(
          "<path d=\"M%d %dh%d\" stroke=\"#dde1e6\"/><text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>\n"
              .formatted(
                  LEFT,
                  y,
                  PLOT_WIDTH,
                  LEFT - 6,
                  y + 4,
                  BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString()));
    }
    for (int window = 0; window < windows; window++) {
      svg.append(
          "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%d s</text>\n"
              .formatted(
                  x(window, windows),
                  TOP + PLOT_HEIGHT + 16,
                  (window + 1) * EntryPoints.WINDOW_SECONDS));
    }
    int index = 0;
    for (Map.Entry<String, double[]> line : lines.entrySet()) {
      StringJoiner points = new StringJoiner(" ");
      for (int window = 0; window < windows; window++) {
        points.add(x(window, windows) + "," + y(Math.log10(line.getValue()[window]), low, high));
      }
      int keyX = LEFT + index % 2 * PLOT_WIDTH / 2;
      int keyY = TOP + PLOT_HEIGHT + 40 + index / 2 * 18;
      svg.append(
          "<g fill=\"none\" stroke-width=\"1.5\"><g %s><polyline points=\"%s\"/><path d=\"M%d %dh24\"/></g></g><text x=\"%d\" y=\"%d\">%s</text>\n"
              .formatted(
                  STROKES.getOrDefault(line.getKey(), "stroke=\"#444\""),
                  points,
                  keyX,
                  keyY,
                  keyX + 30,
                  keyY + 4,
                  Work.display(line.getKey())));
      index++;
    }
    return svg.toString();
  }

  private static int x(int window, int windows) {
    return LEFT + (2 * window + 1) * PLOT_WIDTH / (2 * windows);
  }

  private static long y(double power, int low, int high) {
    return Math.round(TOP + (high - power) / (high - low) * PLOT_HEIGHT);
  }
}
