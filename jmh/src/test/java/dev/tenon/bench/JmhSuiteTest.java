package dev.tenon.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JmhSuiteTest {
  @Test
  void theContendersOfAWorkRunSideBySide() {
    assertThat(JmhSuite.matching("lifetimes", "(Hand|Tenon)\\.(request|scoped)$"))
        .map(name -> name.replace("dev.tenon.bench.contenders.", ""))
        .containsExactly("Hand.request", "Tenon.request", "Hand.scoped", "Tenon.scoped");
  }
}
