package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Internals.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FailureDuringTeardownTest {
  private final List<Throwable> seen = new CopyOnWriteArrayList<>();
  private final Exception timeout = new Exception("timed out");

  record Work(Teardown teardown) {}

  private final Container container = Container.builder().addScoped(Work.class).build();

  @Test
  void failDuringCompletionReachesTheRemainingHooks() {
    Scope scope = container.openScope();
    Teardown teardown = scope.get(Work.class).teardown();
    teardown.onComplete(seen::add);
    teardown.onComplete(failure -> CompletableFuture.runAsync(() -> scope.fail(timeout)).join());
    assertThatThrownBy(scope::complete).hasCause(timeout);
    assertThat(seen).containsExactly(timeout);
    assertThat(scope.completionFailed()).isTrue();
  }

  @Test
  void inScopeThrowsIfAHookRolledBackForALateFail() {
    assertThatThrownBy(
            () ->
                container.inScope(
                    scope -> {
                      Teardown teardown = scope.get(Work.class).teardown();
                      teardown.onComplete(seen::add);
                      teardown.onComplete(failure -> scope.fail(timeout));
                      return "stored";
                    }))
        .isInstanceOf(TeardownException.class)
        .hasCause(timeout);
  }

  @Test
  void aFailedChildKeepsItsExceptionWhenItsParentClosesIt() {
    Scope parent = container.openScope();
    Scope child = parent.openChild();
    child.get(Work.class).teardown().onClose(seen::add);
    child.fail(timeout);
    parent.complete();
    parent.close();
    assertThat(seen).containsExactly(timeout);
  }

  @Test
  void anInterruptedInScopeParksWhileAnotherThreadRollsBack() throws Exception {
    var rollingBack = new Semaphore(0);
    var mayFinish = new Semaphore(0);
    var waiter = new AtomicReference<Thread>();
    var task =
        new FutureTask<>(
            () -> {
              Throwable thrown =
                  catchThrowable(
                      () ->
                          container.inScope(
                              scope -> {
                                scope
                                    .get(Work.class)
                                    .teardown()
                                    .onComplete(
                                        failure -> {
                                          rollingBack.release();
                                          mayFinish.acquire();
                                        });
                                new Thread(() -> scope.fail(timeout)).start();
                                rollingBack.acquire();
                                waiter.set(Thread.currentThread());
                                Thread.currentThread().interrupt();
                                return "done";
                              }));
              return Arrays.asList(thrown.getCause(), Thread.interrupted());
            });
    new Thread(task).start();
    // A thread that spins never gets to this state with its flag clear.
    while (waiter.get() == null
        || waiter.get().isInterrupted()
        || !Threads.isWaiting(waiter.get())) {
      LockSupport.parkNanos(100_000);
    }
    mayFinish.release();
    assertThat(task.get()).containsExactly(timeout, true);
  }

  @Test
  void anOutOfMemoryErrorInAHookStopsNoOtherStep() {
    Scope scope = container.openScope();
    Teardown teardown = scope.get(Work.class).teardown();
    var full = new OutOfMemoryError();
    teardown.onClose(seen::add);
    teardown.onClose(
        failure -> {
          throw full;
        });
    teardown.onComplete(seen::add);
    teardown.onComplete(
        failure -> {
          throw full;
        });
    assertThatThrownBy(scope::complete).isSameAs(full);
    assertThatThrownBy(scope::close).isSameAs(full);
    assertThat(seen).containsExactly(full, full);
  }

  static final class Pool implements AutoCloseable {
    @Override
    public void close() {}
  }

  static final class Trigger {
    Runnable action = () -> {};
  }

  record Closer(Trigger trigger) {
    Closer {
      trigger.action.run();
    }
  }

  record Request(Closer closer, Pool pool) {}

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aSingletonThatClosedDuringAResolutionIsNotInjected(Tier tier) {
    var trigger = new Trigger();
    Container closing =
        tier.builder()
            .addInstance(Trigger.class, trigger)
            .addSingleton(Pool.class)
            .addScoped(Closer.class)
            .addScoped(Request.class)
            .build();
    closing.get(Pool.class);
    for (int i = 0; i < Sources.HOT; i++) {
      closing.openScope().get(Request.class);
    }
    trigger.action = closing::close;
    assertThatThrownBy(() -> closing.openScope().get(Request.class))
        .hasMessageContaining("container is closed");
  }
}
