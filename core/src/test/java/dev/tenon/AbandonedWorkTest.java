package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An asynchronous factory delivers after its resolution has failed, at each step of the scope's
 * end.
 */
class AbandonedWorkTest {
  enum Arrival {
    BEFORE_COMPLETE(0),
    BEFORE_CLOSE(1),
    AFTER_CLOSE(2);

    final int stepsBefore;

    Arrival(int stepsBefore) {
      this.stepsBefore = stepsBefore;
    }
  }

  enum Reason {
    INTERRUPT,
    SIBLING_FAILED
  }

  private final List<String> events = new ArrayList<>();
  private final CompletableFuture<Void> arrival = new CompletableFuture<>();

  final class Link implements AutoCloseable {
    @Override
    public void close() {
      events.add("close");
    }
  }

  record Both(Link link, String other) {}

  final class Factories {
    @Provides
    @Scoped
    CompletionStage<Link> link(Teardown teardown) {
      return arrival.thenApply(
          unused -> {
            teardown.onComplete(failure -> events.add(failure == null ? "commit" : "rollback"));
            teardown.onClose(failure -> events.add("hook"));
            return new Link();
          });
    }

    @Provides
    @Scoped
    CompletionStage<String> other() {
      return CompletableFuture.failedStage(new IllegalStateException("down"));
    }
  }

  static Stream<Arguments> cases() {
    return Stream.of(Tier.INTERPRETED, Tier.COMPILED)
        .flatMap(
            tier ->
                Stream.of(Reason.values())
                    .flatMap(
                        reason ->
                            Stream.of(Arrival.values())
                                .map(when -> Arguments.of(tier, reason, when))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itIsRolledBackAndClosedAfterItsHooks(Tier tier, Reason reason, Arrival when) {
    ContainerBuilder builder = tier.builder().install(new Factories()).addScoped(Both.class);
    Scope scope =
        (reason == Reason.INTERRUPT ? builder : builder.startAsyncTogether()).build().openScope();
    if (reason == Reason.INTERRUPT) {
      Thread.currentThread().interrupt();
    }
    assertThatThrownBy(() -> scope.get(Both.class)).isInstanceOf(RuntimeException.class);
    assertThat(Thread.interrupted()).isEqualTo(reason == Reason.INTERRUPT);

    List<Runnable> steps = new ArrayList<>(List.of(scope::complete, scope::close));
    steps.add(when.stepsBefore, () -> arrival.complete(null));
    steps.forEach(Runnable::run);

    assertThat(events).containsExactly("rollback", "hook", "close");
  }
}
