package dev.tenon.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.AverageTimeResult;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.IterationResultMetaData;
import org.openjdk.jmh.results.ResultRole;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;
import org.openjdk.jmh.runner.WorkloadParams;
import org.openjdk.jmh.runner.options.TimeValue;
import tools.jackson.databind.JsonNode;

class JmhSuiteTest {
  @Test
  void theContendersOfAWorkRunSideBySide() {
    assertThat(JmhSuite.matching("lifetimes", "(Hand|Tenon)\\.(purchase|scoped)$"))
        .map(name -> name.replace("dev.tenon.bench.contenders.", ""))
        .containsExactly("Hand.purchase", "Tenon.purchase", "Hand.scoped", "Tenon.scoped");
  }

  private static RunResult fork(String name, double... nanoseconds) {
    var iteration =
        new IterationParams(IterationType.MEASUREMENT, nanoseconds.length, TimeValue.seconds(1), 1);
    var params =
        new BenchmarkParams(
            name,
            name,
            false,
            1,
            new int[] {1},
            List.of(),
            1,
            0,
            iteration,
            iteration,
            Mode.AverageTime,
            new WorkloadParams(),
            NANOSECONDS,
            1,
            "/some/java",
            List.of(),
            "17",
            "VM",
            "17",
            "1.37",
            TimeValue.minutes(1));
    List<IterationResult> iterations = new ArrayList<>();
    for (double time : nanoseconds) {
      var result = new IterationResult(params, iteration, new IterationResultMetaData(1, 1));
      result.addResult(
          new AverageTimeResult(ResultRole.PRIMARY, name, 1, (long) time, NANOSECONDS));
      result.addResult(
          new ScalarResult("gc.alloc.rate.norm", 8 * time, "B/op", AggregationPolicy.AVG));
      iterations.add(result);
    }
    return new RunResult(params, List.of(new BenchmarkResult(params, iterations)));
  }

  @Test
  void theRoundsOfABenchmarkBecomeItsForks() throws Exception {
    JsonNode merged =
        JmhSuite.merge(
            List.of(
                fork("A.work", 10, 20),
                fork("B.work", 7, 7),
                fork("A.work", 30, 40),
                fork("B.work", 7, 7),
                fork("A.work", 50, 60)));

    assertThat(
            merged
                .valueStream()
                .map(result -> result.get("benchmark").asString() + " " + result.get("forks")))
        .containsExactly("A.work 3", "B.work 2");
    JsonNode a = merged.get(0);
    assertThat(a.at("/primaryMetric/rawData").toString())
        .isEqualTo("[[10.0,20.0],[30.0,40.0],[50.0,60.0]]");
    assertThat(a.at("/primaryMetric/score").asDouble()).isEqualTo(35);
    // Student's t for five degrees of freedom at 99.9%, times the standard error of all six.
    assertThat(a.at("/primaryMetric/scoreError").asDouble())
        .isCloseTo(6.869 * Math.sqrt(350.0 / 6), within(0.01));
    assertThat(a.at("/secondaryMetrics/gc.alloc.rate.norm/score").asDouble()).isEqualTo(280);
    assertThat(merged.get(1).at("/primaryMetric/score").asDouble()).isEqualTo(7);
    assertThat(merged.toString()).doesNotContain("/some/java");
  }
}
