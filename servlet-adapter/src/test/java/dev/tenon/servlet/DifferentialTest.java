package dev.tenon.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.servlet.Script.Oddity;
import dev.tenon.servlet.Script.TaskStart;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each sequence of calls bare, filtered, and filtered with a commit that throws. {@code
 * scripts/differential} runs it at full size.
 */
@ParameterizedClass
@MethodSource("kinds")
record DifferentialTest(WebServer.Kind kind) {
  private static final int SEQUENCES = Integer.getInteger("differential.sequences", 1_000);
  private static final long FIRST_SEED = Long.getLong("differential.seed", 0);
  private static volatile Script script;
  private static Twins plain;
  private static Twins zipped;

  private record Run(Reply reply, Script script) {}

  static Stream<WebServer.Kind> kinds() {
    return Stream.of(WebServer.Kind.values())
        .filter(kind -> System.getProperty("differential.server", kind.name()).equals(kind.name()));
  }

  @BeforeParameterizedClassInvocation
  static void start(WebServer.Kind kind, @TempDir Path folder) throws Exception {
    Logger.getLogger("").setLevel(Level.OFF);
    plain = twins(kind, folder.resolve("plain"), false);
    zipped = twins(kind, folder.resolve("zipped"), true);
  }

  private static Twins twins(WebServer.Kind kind, Path folder, boolean gzip) throws Exception {
    return Twins.start(
        kind,
        folder,
        gzip,
        context -> WebServer.addServlet(context, "/run/*", true, (q, r) -> script.serve(q, r)));
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    plain.close();
    zipped.close();
    Logger.getLogger("").setLevel(Level.INFO);
  }

  private static Run run(Sequence sequence, WebServer server, String query, TaskStart taskStart)
      throws Exception {
    Script running = new Script(sequence.steps(), taskStart);
    script = running;
    Reply reply =
        Reply.fetch(
            server.port(),
            sequence.method(),
            "/run/first" + query,
            sequence.close(),
            "Accept-Encoding: gzip\r\n");
    assertThat(running.ended.await(20, SECONDS)).as("the end of %s", sequence).isTrue();
    return new Run(reply, running);
  }

  /** Returns "same", or the listed reason for a difference. Throws at any other. */
  private String judge(Sequence sequence) throws Exception {
    Twins twins = sequence.gzip() ? zipped : plain;
    twins.made().clear();
    Run bare;
    try {
      // The reference must give one answer. The filter must give that answer in any order.
      bare = run(sequence, twins.bare(), "", TaskStart.AFTER_THE_DISPATCH);
    } catch (SocketTimeoutException hung) {
      return "no answer from the bare server";
    }
    Run filtered = run(sequence, twins.filtered(), "", TaskStart.AT_ONCE);
    boolean committed = twins.committed();
    Run failing = run(sequence, twins.filtered(), "?failCommit", TaskStart.AT_ONCE);
    twins.committed();
    String verdict;
    if (failing.reply.isSuccess()) {
      verdict = "!success in spite of a failed commit";
    } else if (committed != filtered.reply.isSuccess()) {
      verdict = "!committed: " + committed;
    } else {
      verdict = compare(sequence, bare, filtered);
    }
    if (verdict.startsWith("!")) {
      throw new AssertionError(
          "%s%n  %s%n  bare     %s%n  filtered %s%n  failing  %s%n  bare saw     %s %s%n  filtered saw %s"
              .formatted(
                  verdict,
                  sequence,
                  bare.reply,
                  filtered.reply,
                  failing.reply,
                  bare.script.seen,
                  bare.script.oddities,
                  filtered.script.seen));
    }
    return verdict;
  }

  private String compare(Sequence sequence, Run bare, Run filtered) {
    boolean sawSame = bare.script.seen.equals(filtered.script.seen);
    if (sawSame
        && (bare.reply.equals(filtered.reply)
            || (!bare.reply.whole() && !filtered.reply.whole()))) {
      return "same";
    }
    String reframing = filtered.reply.reframing(bare.reply, sequence.method());
    if (sawSame && reframing != null) {
      return reframing;
    }
    for (Oddity oddity : Oddity.values()) {
      if (bare.script.oddities.contains(oddity)) {
        return oddity.name();
      }
    }
    return sawSame ? "!the client saw a difference" : "!the servlet saw a difference";
  }

  @Test
  @Timeout(7_200)
  void generatedSequences() throws Exception {
    Map<String, Integer> verdicts = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEQUENCES && faults.size() < 25; seed++) {
      try {
        verdicts.merge(
            judge(
                Sequence.of(
                    seed * 3 + List.of(WebServer.Kind.values()).indexOf(kind),
                    kind != WebServer.Kind.JETTY)),
            1,
            Integer::sum);
      } catch (AssertionError | IOException fault) {
        faults.add(kind + " seed " + seed + ": " + fault.getMessage());
        // A long run shows its faults as it goes.
        System.out.println(faults.get(faults.size() - 1));
      }
    }
    System.out.printf("differential %s: %d faults, %s%n", kind, faults.size(), verdicts);
    faults.sort(Comparator.comparingInt(String::length));
    assertThat(String.join("\n", faults)).isEmpty();
    assertThat(verdicts.get("same"))
        .as("the listed reasons excuse only a few")
        .isGreaterThanOrEqualTo(SEQUENCES * 4 / 5);
  }
}
