package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Compares contenders on a noisy machine. Each has several warm JVMs, and all take short turns, so
 * that a slow spell falls on every one of them.
 */
final class PairedTurns {
  static final String BASELINE = "Hand";
  private static final int ROUNDS = 15;
  private static final int TURN_MILLIS = 20;

  @SuppressWarnings("ArrayRecordComponent") // Filled in place, and never compared.
  private record Jvm(String contender, Process process, double[] times) {
    double takeTurn() throws IOException {
      process.getOutputStream().write((TURN_MILLIS + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      return Double.parseDouble(
          requireNonNull(process.inputReader(UTF_8).readLine(), contender + " ended early."));
    }
  }

  private PairedTurns() {}

  /**
   * Adds, for each JVM, the median of its time over the baseline's in the same round; and the
   * baseline's nanoseconds.
   *
   * @param methods each contender's work, as {@code Class.method}
   * @param flags further ones for each JVM
   */
  static void measure(
      Samples samples,
      String work,
      Map<String, String> methods,
      String classPath,
      int forks,
      String... flags)
      throws IOException {
    List<Jvm> jvms = new ArrayList<>();
    try {
      for (int fork = 0; fork < forks; fork++) {
        for (Map.Entry<String, String> method : methods.entrySet()) {
          Jvm jvm =
              new Jvm(
                  method.getKey(), start(classPath, method.getValue(), flags), new double[ROUNDS]);
          jvms.add(jvm);
          // It answers when it is warm, so only one JVM works at a time.
          var unused = jvm.takeTurn();
        }
      }
      for (int round = 0; round < ROUNDS; round++) {
        for (Jvm jvm : jvms) {
          jvm.times[round] = jvm.takeTurn();
        }
      }
    } finally {
      jvms.forEach(jvm -> jvm.process.destroyForcibly());
    }
    double[] baseline =
        IntStream.range(0, ROUNDS)
            .mapToDouble(
                round ->
                    Samples.median(
                        jvms.stream()
                            .filter(jvm -> jvm.contender.equals(BASELINE))
                            .mapToDouble(jvm -> jvm.times[round])))
            .toArray();
    for (Jvm jvm : jvms) {
      samples.add(
          jvm.contender,
          work,
          Samples.median(
              IntStream.range(0, ROUNDS).mapToDouble(round -> jvm.times[round] / baseline[round])));
    }
    samples.add(BASELINE, work + "Time", Samples.median(Arrays.stream(baseline)));
  }

  private static Process start(String classPath, String method, String... flags)
      throws IOException {
    ProcessBuilder builder = Processes.java(classPath, TurnTaker.class);
    // After the usual heap size, which these replace: many such JVMs live at once.
    builder
        .command()
        .addAll(
            builder.command().indexOf("-cp"),
            List.of(
                "-Xms128m",
                "-Xmx128m",
                "-XX:+AlwaysPreTouch",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=dontinline," + TurnTaker.class.getName() + "::once",
                "-Dwork=" + method));
    builder.command().addAll(1, List.of(flags));
    return builder.start();
  }
}
