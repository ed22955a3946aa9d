package dev.tenon.bench.report;

import dev.tenon.bench.requests.Seeds;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A figure that Tenon aims to keep at or below, or at or above, a bound. */
record Goal(
    String suite, String what, Direction direction, double bound, ToDoubleFunction<Run> figure) {
  enum Direction {
    AT_MOST,
    AT_LEAST
  }

  private static final String PEER = "(?!Hand|Tenon).*";
  private static final String THREAD_SAFE_PEER = "Dagger|ActiveJSpecialized";
  private static final String RUN_TIME = "ActiveJ.*|Avaje|Guice|Spring";

  static final List<Goal> ALL =
      List.of(
          new Goal(
              "requests",
              "Generated requests: speed over the best thread-safe peer's, geometric mean",
              Direction.AT_LEAST,
              1.6,
              run -> geometricMean(speedUps(run, THREAD_SAFE_PEER, "Tenon"))),
          new Goal(
              "requests",
              "The same, worst graph",
              Direction.AT_LEAST,
              1.25,
              run -> speedUps(run, THREAD_SAFE_PEER, "Tenon").min().orElseThrow()),
          new Goal(
              "requests",
              "Confined: speed over ActiveJ's without thread safety, geometric mean",
              Direction.AT_LEAST,
              1.4,
              run -> geometricMean(speedUps(run, "ActiveJUnsynchronized", "TenonConfined"))),
          new Goal(
              "requests",
              "The same, worst graph",
              Direction.AT_LEAST,
              1.1,
              run -> speedUps(run, "ActiveJUnsynchronized", "TenonConfined").min().orElseThrow()),
          atLeast(
              "requests",
              "Realistic request: speed over the best peer's",
              1.6,
              PEER + ".purchase",
              "Tenon.purchase"),
          atLeast(
              "requests",
              "The same by `inScope` and class",
              1.4,
              PEER + ".purchase",
              "TenonByClass.purchase"),
          atLeast(
              "requests",
              "The same after `wrap`",
              1.4,
              PEER + ".purchase",
              "TenonWrapped.purchase"),
          new Goal(
              "guice",
              "Guice modules, generated requests: speed over Guice's, geometric mean",
              Direction.AT_LEAST,
              5,
              run -> geometricMean(speedUps(run, "Guice", "Tenon"))),
          atLeast(
              "guice",
              "Guice modules, 100 unscoped classes: speed over Guice's",
              5,
              "Guice.unscoped",
              "Tenon.unscoped"),
          atMost(
              "guice",
              "An injector of 1,000 bindings: time over Guice's",
              1,
              "Tenon.injector",
              "Guice.injector"),
          atMost(
              "database",
              "Reading 1,000 rows from H2: CPU time over plain JDBC's",
              1.15,
              "Tenon.h2Rows",
              "Hand.h2Rows"),
          atMost("database", "The same from SQLite", 1.15, "Tenon.sqliteRows", "Hand.sqliteRows"),
          atMost(
              "database",
              "The same from PostgreSQL",
              1.15,
              "Tenon.postgresRows",
              "Hand.postgresRows"),
          worstWindow("400", "entry"),
          onceWarm("400", "entry", 2.5),
          worstWindow("4,000", "entryLarge"),
          onceWarm("4,000", "entryLarge", 1.5),
          atMost(
              "lifetimes",
              "Singleton: time over Dagger's",
              1.25,
              "Tenon.singleton",
              "Dagger.*.singleton"),
          atMost(
              "lifetimes",
              "Scoped, already created: time over Dagger's",
              1.25,
              "Tenon.scoped",
              "Dagger.*.scoped"),
          atLeast(
              "lifetimes",
              "Singleton by class: speed over the best run-time container's",
              1.5,
              RUN_TIME + ".singletonByClass",
              "Tenon.singletonByClass"),
          atLeast(
              "lifetimes",
              "Scoped by class: speed over the best run-time container's",
              1.5,
              RUN_TIME + ".scopedByClass",
              "Tenon.scopedByClass"),
          atMost(
              "lifetimes",
              "10 transients: time over hand wiring's",
              1.1,
              "Tenon.transients",
              "Hand.transients"),
          atLeast(
              "scale",
              "100 scoped: speed over the best peer's",
              2,
              PEER + ".wideRequest",
              "Tenon.wideRequest"),
          atLeast(
              "scale", "50 roots: speed over the best peer's", 1, PEER + ".roots", "Tenon.roots"),
          atMost(
              "scale",
              "Request among 10,000 registrations: time over a small container's",
              3,
              "Tenon.requestInCrowd",
              "Tenon.request"),
          new Goal(
              "scale",
              "Two threads: scaling over hand wiring's",
              Direction.AT_LEAST,
              0.9,
              run ->
                  run.ratio("Tenon.request", "Tenon.requestOnTwoThreads")
                      / run.ratio("Hand.request", "Hand.requestOnTwoThreads")),
          atMost(
              "scale",
              "Assisted call: time over a hand-written factory's",
              1.5,
              "Tenon.assisted",
              "Hand.assisted"),
          atLeast("cold", "Cold start: speed over Guice's", 3, "Guice.cold", "Tenon.cold"),
          atLeast("cold", "Cold start: speed over Spring's", 5, "Spring.cold", "Tenon.cold"),
          atMost(
              "cold",
              "Cold start: time for 10,000 over that for 1,000",
              12,
              "Tenon.coldLarge",
              "Tenon.cold"),
          atMost(
              "cold",
              "Cold start: memory for 10,000 over that for 1,000",
              12,
              "Tenon.memoryLarge",
              "Tenon.memory"),
          atLeast(
              "http",
              "Filter: requests a CPU second over a hand-wired servlet's",
              0.95,
              "Hand.servletCpu",
              "Tenon.servletCpu"),
          atLeast(
              "http",
              "Endpoint: requests a second over a hand-written servlet's",
              0.85,
              "Tenon.endpoint",
              "Hand.endpoint"),
          atLeast(
              "http",
              "Endpoint: requests a second over Spring MVC's",
              1.5,
              "Tenon.endpoint",
              "Spring.endpoint"),
          atMost(
              "http",
              "POST: CPU time over a hand-written servlet's",
              1.1,
              "Tenon.postCpu",
              "Hand.postCpu"),
          atMost("http", "POST: CPU time over Javalin's", 0.95, "Tenon.postCpu", "Javalin.postCpu"),
          atMost(
              "http",
              "POST: time to the first answer over Javalin's",
              1.05,
              "Tenon.postFirst",
              "Javalin.postFirst"),
          atMost(
              "http", "The same with 100 routes", 1.2, "Tenon.routesFirst", "Javalin.routesFirst"),
          atMost(
              "http",
              "POST: time to the first answer with an archive, over that without",
              0.5,
              "Tenon.postArchived",
              "Tenon.postFirst"),
          atMost(
              "idle",
              "A request beside 12,000 idle connections: latency over an empty server's",
              1.5,
              "Tenon.latency",
              "Empty.latency"));

  private static Goal atMost(
      String suite, String what, double bound, String dividend, String divisor) {
    return new Goal(suite, what, Direction.AT_MOST, bound, run -> run.ratio(dividend, divisor));
  }

  private static Goal atLeast(
      String suite, String what, double bound, String dividend, String divisor) {
    return new Goal(suite, what, Direction.AT_LEAST, bound, run -> run.ratio(dividend, divisor));
  }

  private static Goal worstWindow(String classes, String work) {
    return new Goal(
        "entry",
        classes + " classes: time over plain ActiveJ's, worst window",
        Direction.AT_MOST,
        1.25,
        run -> run.windowRatios(work, "ActiveJ").max().orElse(Double.NaN));
  }

  private static Goal onceWarm(String classes, String work, double bound) {
    return new Goal(
        "entry",
        classes + " classes: speed over plain ActiveJ's, last three windows",
        Direction.AT_LEAST,
        bound,
        run -> 1 / geometricMean(run.windowRatios(work, "ActiveJ").skip(7)));
  }

  private static DoubleStream speedUps(Run run, String peers, String contender) {
    return Seeds.REPORTED.stream()
        .mapToDouble(seed -> run.ratio(peers + ".seed" + seed, contender + ".seed" + seed));
  }

  private static double geometricMean(DoubleStream ratios) {
    return Math.exp(ratios.map(Math::log).average().orElse(Double.NaN));
  }

  String boundText() {
    return (direction == Direction.AT_MOST ? "≤ " : "≥ ")
        + BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
  }

  String verdict(@Nullable Run run) {
    double value = run == null ? Double.NaN : figure.applyAsDouble(run);
    if (Double.isNaN(value)) {
      return "not run";
    }
    boolean met = direction == Direction.AT_MOST ? value <= bound : value >= bound;
    return Score.format(value) + (met ? "" : " **missed**");
  }
}
