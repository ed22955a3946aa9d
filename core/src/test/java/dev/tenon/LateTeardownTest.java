package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class LateTeardownTest extends HooksFixture {
  @Test
  void aScopeWithoutAnOutcomeHasFailedForItsCloseHooksToo() {
    try (Scope scope = hooks().openScope()) {
      teardownOf(scope).onClose(failure -> log.add(failure.getMessage()));
    }
    assertThat(log).singleElement().asString().contains("without complete()");
  }

  @Test
  void aHookThatComesAfterTheCloseRunsAndThrowsAtOnce() {
    Teardown late = hooks().inScope(LateTeardownTest::teardownOf);
    assertThatThrownBy(() -> late.onClose(throwing("late"))).hasMessage("late");
  }

  @Test
  void aServiceThatOutlivesItsScopeIsRolledBackOnceItIsCreated() {
    Container container =
        Container.builder()
            .addScoped(
                String.class,
                Factory.of(
                    Scope.class,
                    Teardown.class,
                    (scope, teardown) -> {
                      scope.complete();
                      scope.close();
                      teardown.onClose(throwing("release"));
                      teardown.onComplete(
                          failure -> log.add(failure == null ? "commit" : "rollback"));
                      log.add("made");
                      return "";
                    }))
            .build();
    assertThatThrownBy(() -> container.openScope().get(String.class))
        .hasMessageContaining("scope is closed")
        .hasSuppressedException(new IllegalStateException("release"));
    assertThat(log).containsExactly("made", "rollback");
  }

  @Test
  void aLateCommitThatIsInterruptedLeavesTheFlagForTheCallerAlone() {
    Scope scope = hooks().openScope();
    scope.complete();
    teardownOf(scope)
        .onClose(failure -> log.add("interrupted: " + Thread.currentThread().isInterrupted()));
    teardownOf(scope)
        .onComplete(
            failure -> {
              throw new InterruptedException();
            });
    assertThatThrownBy(scope::close).hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(log).containsExactly("interrupted: false");
  }

  @Test
  void whatIsClosedOpensNothing() {
    Container container = hooks();
    Scope closed = container.inScope(scope -> scope);
    assertThatThrownBy(() -> closed.set(String.class, "")).hasMessageContaining("scope is closed");
    Scope open = container.openScope();
    container.close();
    for (Callable<?> call :
        List.<Callable<?>>of(
            open::openChild,
            () -> container.inScope(scope -> 1),
            () -> container.resolver(Hooks.class))) {
      assertThatThrownBy(call::call).hasMessageContaining("container is closed");
    }
  }
}
