package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the caller of a scope is told, and what follows a commit. */
class OutcomeTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final Exception timeout = new TimeoutException("too slow");

  record Work(Teardown teardown) {}

  record Outbox(Teardown teardown) {}

  private final Container container =
      Container.builder().addScoped(Work.class).addScoped(Outbox.class).build();

  private Teardown beginTransaction(Scope scope) {
    Teardown teardown = scope.get(Work.class).teardown();
    teardown.onComplete(failure -> events.add(failure == null ? "commit" : "rollback"));
    return teardown;
  }

  enum Failing {
    IN_THE_FUNCTION,
    ON_A_WATCHDOG,
    IN_THE_LAST_HOOK,
    BY_A_COMMIT_THAT_WAS_CAUGHT,
    AFTER_AN_EARLY_COMMIT
  }

  private String failAndReturn(Scope scope, Failing how) {
    Teardown teardown = scope.get(Work.class).teardown();
    switch (how) {
      case IN_THE_FUNCTION -> scope.fail(timeout);
      case ON_A_WATCHDOG -> CompletableFuture.runAsync(() -> scope.fail(timeout)).join();
      case IN_THE_LAST_HOOK -> teardown.onComplete(failure -> scope.fail(timeout));
      case BY_A_COMMIT_THAT_WAS_CAUGHT -> {
        teardown.onComplete(
            failure -> {
              throw timeout;
            });
        assertThatThrownBy(scope::complete).hasCause(timeout);
      }
      case AFTER_AN_EARLY_COMMIT -> {
        scope.complete();
        scope.fail(timeout);
      }
    }
    teardown.afterCommit(() -> events.add("published"));
    return "stored";
  }

  @ParameterizedTest
  @EnumSource(Failing.class)
  void aScopeThatHasFailedReturnsNoResult(Failing how) {
    assertThatThrownBy(() -> container.inScope(scope -> failAndReturn(scope, how)))
        .isInstanceOf(TeardownException.class)
        .hasCause(timeout);
    try (Scope parent = container.openScope()) {
      assertThatThrownBy(() -> parent.inChild(child -> failAndReturn(child, how)))
          .hasCause(timeout);
      parent.complete();
    }
    assertThat(events).isEmpty();
  }

  @Test
  void completeThrowsAfterAFailureWithoutHooksAndAfterClose() {
    Scope scope = container.openScope();
    scope.fail(timeout);
    assertThatThrownBy(scope::complete).hasCause(timeout);
    scope.close();
    assertThatThrownBy(scope::complete).hasCause(timeout);
  }

  @Test
  void aWatchdogThatComesDuringTheLastCommitIsTooLate() {
    String result =
        container.inScope(
            scope -> {
              Teardown teardown = scope.get(Work.class).teardown();
              teardown.onComplete(
                  failure -> CompletableFuture.runAsync(() -> scope.fail(timeout)).join());
              teardown.afterCommit(() -> events.add("published"));
              return "stored";
            });
    assertThat(result).isEqualTo("stored");
    assertThat(events).containsExactly("published");
  }

  @Test
  void completeWaitsForAnotherThreadsCommitAndSharesItsFailure() {
    Scope scope = container.openScope();
    CompletableFuture<Void> mayFail = new CompletableFuture<>();
    scope
        .get(Work.class)
        .teardown()
        .onComplete(
            failure -> {
              mayFail.join();
              throw timeout;
            });
    FutureTask<Throwable> first = Threads.blocked(() -> catchThrowable(scope::complete));
    FutureTask<Throwable> second = Threads.blocked(() -> catchThrowable(scope::complete));
    assertThat(second).isNotDone();
    mayFail.complete(null);

    assertThat(List.of(first, second)).allSatisfy(each -> assertThat(each.get()).hasCause(timeout));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void actionsFollowEveryHookInTheOrderAdded(boolean outboxFirst) {
    try (Scope scope = container.openScope()) {
      if (outboxFirst) {
        scope.get(Outbox.class);
      }
      Teardown transaction = beginTransaction(scope);
      Teardown outbox = scope.get(Outbox.class).teardown();
      outbox.afterCommit(() -> outbox.afterCommit(() -> events.add("third")));
      transaction.afterCommit(() -> events.add("first"));
      outbox.afterCommit(() -> events.add("second"));
      scope.complete();

      assertThat(events).containsExactly("commit", "first", "second", "third");
    }
    assertThat(events).hasSize(4);
  }

  @Test
  void anActionThatThrowsIsLoggedAndTakesOnlyItsOwnWorkWithIt() {
    try (Logs logs = new Logs(Level.ALL)) {
      String result =
          container.inScope(
              scope -> {
                Teardown teardown = beginTransaction(scope);
                teardown.afterCommit(
                    () -> {
                      beginTransaction(scope).afterCommit(() -> events.add("its own action"));
                      throw new IOException("the broker is down");
                    });
                teardown.afterCommit(() -> events.add("next action"));
                teardown.onClose(failure -> events.add("closed with " + failure));
                return "stored";
              });

      assertThat(result).isEqualTo("stored");
      assertThat(logs.lines).singleElement().asString().contains("afterCommit action of Work");
    }
    assertThat(events).containsExactly("commit", "rollback", "next action", "closed with null");
  }

  @Test
  void aLateActionWaitsForTheCommitOfTheLateWork() {
    Teardown teardown;
    try (Scope scope = container.openScope()) {
      teardown = scope.get(Outbox.class).teardown();
      scope.complete();
      teardown.afterCommit(() -> events.add("published"));
      beginTransaction(scope);
      assertThat(events).isEmpty();
    }
    teardown.afterCommit(() -> events.add("at once"));
    assertThat(events).containsExactly("commit", "published", "at once");
  }

  record Pool(Teardown teardown) {}

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSingletonsActionWaitsForTheHooksOfAllSingletons(boolean olderFails) {
    Container singletons =
        Container.builder().addSingleton(Pool.class).addSingleton(Outbox.class).build();
    singletons
        .get(Pool.class)
        .teardown()
        .onComplete(
            failure -> {
              if (olderFails) {
                throw timeout;
              }
              events.add("commit");
            });
    singletons.get(Outbox.class).teardown().afterCommit(() -> events.add("published"));

    assertThat(catchThrowable(singletons::close) != null).isEqualTo(olderFails);
    assertThat(events).isEqualTo(olderFails ? List.of() : List.of("commit", "published"));
  }

  @Test
  void aScopeThatCompletesAgainAndAgainKeepsNoFinishedHook() {
    try (Scope scope = container.openScope()) {
      Teardown teardown = scope.get(Work.class).teardown();
      AtomicInteger runs = new AtomicInteger();
      // If each completion walked all earlier hooks, this would outlast the test's time limit.
      for (int i = 0; i < 500_000; i++) {
        teardown.onComplete(failure -> runs.incrementAndGet());
        teardown.afterCommit(runs::incrementAndGet);
        scope.complete();
      }
      assertThat(runs).hasValue(1_000_000);
    }
  }
}
