package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChildTeardownTest extends HooksFixture {
  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void aChildClosesNothingThatItOnlyHandsOn(int others) {
    Container container =
        Container.builder()
            .addScoped(key("inherited"), Factory.of(() -> resource("inherited")))
            .inherit(key("inherited"))
            .addSingleton(key("singleton"), Factory.of(() -> resource("singleton")))
            .addTransient(key("via inherited"), Factory.of(key("inherited"), same -> same))
            .addTransient(key("via singleton"), Factory.of(key("singleton"), same -> same))
            .addTransient(key("own"), Factory.of(() -> resource("own")))
            .build();
    try (Scope root = container.openScope()) {
      for (int i = 0; i < others; i++) {
        root.get(key("own"));
      }
      try (Scope grandchild = root.openChild().openChild()) {
        List.of("via inherited", "via singleton", "own").forEach(name -> grandchild.get(key(name)));
      }
      assertThat(log).containsExactly("own closed");
    }
    assertThat(log).containsOnlyOnce("inherited closed").hasSize(others + 2);
  }

  @Test
  void aParentsCloseThrowsWhatItsChildrenAndItsOwnStepsThrew() {
    Scope parent = hooks().openScope();
    teardownOf(parent).onClose(throwing("parent"));
    teardownOf(parent.openChild()).onClose(throwing("child"));
    assertThatThrownBy(parent::close)
        .hasMessage("child")
        .hasSuppressedException(new IllegalStateException("parent"));
  }

  @Test
  void anOpenChildSeesWhyItsParentFailed() {
    Scope parent = hooks().openScope();
    teardownOf(parent.openChild()).onComplete(failure -> log.add(failure.getMessage()));
    parent.fail(new Exception("disk full"));
    parent.close();
    assertThat(log).containsExactly("disk full");
  }
}
