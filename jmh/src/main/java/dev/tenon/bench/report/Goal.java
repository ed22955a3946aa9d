package dev.tenon.bench.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A figure that Tenon aims to keep at or below, or at or above, a bound. */
record Goal(String suite, String what, boolean atMost, double bound, ToDoubleFunction<Run> figure) {
  private static final String PEER = "(?!Hand|Tenon).*";
  private static final String RUN_TIME = "ActiveJ.*|Avaje|Guice|Spring";

  static final List<Goal> ALL =
      List.of(
          atMost(
              "lifetimes",
              "Singleton: time over Dagger's",
              1.25,
              "Tenon.singleton",
              "Dagger.*.singleton"),
          atMost(
              "lifetimes",
              "Scoped, already made: time over Dagger's",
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
          new Goal(
              "lifetimes",
              "Those four: bytes allocated",
              true,
              0,
              run ->
                  Math.rint(
                      Stream.of("singleton", "scoped", "singletonByClass", "scopedByClass")
                          .mapToDouble(work -> run.best("Tenon." + work).bytes())
                          .sum())),
          atMost(
              "lifetimes",
              "10 transients: time over hand wiring's",
              1.1,
              "Tenon.transients",
              "Hand.transients"),
          new Goal(
              "lifetimes",
              "10 transients: bytes beyond hand wiring's",
              true,
              0,
              run ->
                  Math.rint(run.best("Tenon.transients").bytes())
                      - Math.rint(run.best("Hand.transients").bytes())),
          atLeast(
              "lifetimes",
              "Request: speed over the best peer's",
              2,
              PEER + ".request",
              "Tenon.request"),
          atMost(
              "lifetimes", "Request: time over hand wiring's", 3, "Tenon.request", "Hand.request"),
          atMost(
              "scale",
              "Request with teardown: time over the plain one's",
              2,
              "Tenon.requestWithTeardown",
              "Tenon.request"),
          atLeast(
              "scale",
              "100 scoped: speed over the best peer's",
              2,
              PEER + ".wideRequest",
              "Tenon.wideRequest"),
          atMost(
              "scale",
              "100 scoped: time over hand wiring's",
              3,
              "Tenon.wideRequest",
              "Hand.wideRequest"),
          atLeast(
              "scale", "50 roots: speed over the best peer's", 1, PEER + ".roots", "Tenon.roots"),
          atMost(
              "scale",
              "Transients by factories: time over constructors'",
              1.5,
              "Tenon.transientsByFactories",
              "Tenon.transients"),
          atMost(
              "scale",
              "Transients by `@Provides`: time over constructors'",
              1.5,
              "Tenon.transientsByMethods",
              "Tenon.transients"),
          atMost(
              "scale",
              "Transients by fields: time over constructors'",
              1.5,
              "Tenon.transientsByFields",
              "Tenon.transients"),
          atMost(
              "scale",
              "Request among 10,000 registrations: time over a small container's",
              3,
              "Tenon.requestInCrowd",
              "Tenon.request"),
          new Goal(
              "scale",
              "Two threads: scaling over hand wiring's",
              false,
              0.9,
              run ->
                  run.ratio("Tenon.request", "Tenon.requestOnTwoThreads")
                      / run.ratio("Hand.request", "Hand.requestOnTwoThreads")),
          atLeast("cold", "Cold start: speed over Guice's", 3, "Guice.cold", "Tenon.cold"),
          atLeast("cold", "Cold start: speed over Spring's", 6, "Spring.cold", "Tenon.cold"),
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
              "Filter: requests a second over a hand-wired servlet's",
              0.95,
              "Tenon.servlet",
              "Hand.servlet"),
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
              "Spring.endpoint"));

  private static Goal atMost(
      String suite, String what, double bound, String dividend, String divisor) {
    return new Goal(suite, what, true, bound, run -> run.ratio(dividend, divisor));
  }

  private static Goal atLeast(
      String suite, String what, double bound, String dividend, String divisor) {
    return new Goal(suite, what, false, bound, run -> run.ratio(dividend, divisor));
  }

  String verdict(@Nullable Run run) {
    double value = run == null ? Double.NaN : figure.applyAsDouble(run);
    return Double.isNaN(value)
        ? "not run"
        : Score.format(value) + ((atMost ? value <= bound : value >= bound) ? "" : " **missed**");
  }
}
