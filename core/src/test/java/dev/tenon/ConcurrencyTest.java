package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConcurrencyTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch entered = new CountDownLatch(1);
  private final CountDownLatch proceed = new CountDownLatch(1);

  @AfterEach
  void stop() {
    threads.shutdownNow();
  }

  private static Scope scope(Lifetime lifetime, ContainerBuilder builder) {
    return builder.onRegistration(r -> r.setLifetime(lifetime)).build().openScope();
  }

  private <T> Factory<T> slow(T value) {
    return Factory.of(
        () -> {
          entered.countDown();
          proceed.await();
          return value;
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SINGLETON", "SCOPED"})
  void aSlowServiceBlocksNoOtherAndItsWaiterCanBeInterrupted(Lifetime lifetime) throws Exception {
    Scope scope =
        scope(
            lifetime,
            Container.builder().addScoped(String.class, slow("slow")).addScoped(Object.class));
    Future<String> maker = threads.submit(() -> scope.get(String.class));
    entered.await();
    assertThat(scope.get(Object.class)).isNotNull();
    var waiter =
        new FutureTask<>(
            () -> {
              assertThatThrownBy(() -> scope.get(String.class))
                  .isInstanceOf(ResolutionException.class)
                  .hasCauseInstanceOf(InterruptedException.class);
              return Thread.interrupted();
            });
    Thread thread = new Thread(waiter);
    thread.start();
    while (!Threads.isWaiting(thread)) {
      Thread.onSpinWait();
    }
    thread.interrupt();
    assertThat(waiter.get()).isTrue();
    proceed.countDown();
    assertThat(scope.get(String.class)).isSameAs(maker.get());
  }

  static class Sibling {}

  static class Waiting {
    final Sibling seen;

    Waiting(ExecutorService threads, AtomicReference<Scope> scope) throws Exception {
      seen = threads.submit(() -> scope.get().get(Sibling.class)).get();
    }
  }

  record Parent(Waiting first, Sibling second) {}

  @ParameterizedTest
  @EnumSource(names = {"SINGLETON", "SCOPED"})
  void aConstructorMayWaitForAnotherThreadToMakeAServiceLaterInItsOwnPlan(Lifetime lifetime) {
    var current = new AtomicReference<Scope>();
    Container container =
        Container.builder()
            .add(Parent.class)
            .add(Waiting.class)
            .add(Sibling.class)
            .addInstance(ExecutorService.class, threads)
            .addInstance(new Key<AtomicReference<Scope>>() {}, current)
            .onRegistration(
                r -> {
                  if (r.implementation().isPresent()) {
                    r.setLifetime(lifetime);
                  }
                })
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      current.set(container.openScope());
      Parent parent = current.get().get(Parent.class);
      assertThat(parent.first().seen).isSameAs(parent.second());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SINGLETON", "SCOPED"})
  void aProviderCycleAcrossTwoThreadsFailsOnBoth(Lifetime lifetime) {
    var both = new CountDownLatch(2);
    Scope scope =
        scope(
            lifetime,
            Container.builder()
                .addScoped(
                    String.class,
                    Factory.of(
                        new Key<Provider<Long>>() {},
                        other -> {
                          both.countDown();
                          both.await();
                          return "" + other.get();
                        }))
                .addScoped(
                    Long.class,
                    Factory.of(
                        new Key<Provider<String>>() {},
                        other -> {
                          both.countDown();
                          both.await();
                          return Long.valueOf(other.get());
                        })));
    for (Future<?> result :
        List.of(
            threads.submit(() -> scope.get(String.class)),
            threads.submit(() -> scope.get(Long.class)))) {
      assertThatThrownBy(result::get)
          .cause()
          .isInstanceOf(ResolutionException.class)
          .hasMessageFindingMatch("String → Long → String|Long → String → Long");
    }
  }

  @Test
  void closeDuringACommitIsLeftToTheCommittingThread() throws Exception {
    var log = new CopyOnWriteArrayList<String>();
    Scope scope =
        Container.builder()
            .addScoped(
                AutoCloseable.class,
                Factory.of(
                    Teardown.class,
                    teardown -> {
                      teardown.onComplete(
                          failure -> {
                            entered.countDown();
                            proceed.await();
                            log.add("commit");
                          });
                      return () -> log.add("close");
                    }))
            .build()
            .openScope();
    scope.get(AutoCloseable.class);
    Future<?> completing = threads.submit(scope::complete);
    entered.await();
    scope.close();
    proceed.countDown();
    completing.get();
    assertThat(log).containsExactly("commit", "close");
  }

  @Test
  void inScopeDoesNotReportSuccessWhileAnotherThreadsCommitFails() {
    Thread caller = Thread.currentThread();
    Container container =
        Container.builder()
            .addScoped(
                String.class,
                Factory.of(
                    Teardown.class,
                    teardown -> {
                      teardown.onComplete(
                          failure -> {
                            entered.countDown();
                            while (caller.getState() != Thread.State.TIMED_WAITING
                                && !Thread.interrupted()) {
                              Thread.onSpinWait();
                            }
                            throw new IOException("commit");
                          });
                      return "ok";
                    }))
            .build();
    assertThatThrownBy(
            () ->
                container.inScope(
                    scope -> {
                      scope.get(String.class);
                      var unused = threads.submit(scope::complete);
                      entered.await();
                      return "ok";
                    }))
        .isInstanceOf(TeardownException.class)
        .hasRootCauseMessage("commit");
  }

  @Test
  void aSingletonFinishedAfterShutdownIsClosed() throws Exception {
    var closes = new AtomicInteger();
    Container container =
        Container.builder()
            .addSingleton(AutoCloseable.class, slow(closes::incrementAndGet))
            .build();
    Future<?> maker = threads.submit(() -> container.get(AutoCloseable.class));
    entered.await();
    container.close();
    proceed.countDown();
    assertThatThrownBy(maker::get).hasMessageContaining("container is closed");
    assertThat(closes).hasValue(1);
  }

  @Test
  void anAsynchronousResultThatNobodyWaitsForIsStillClosed() {
    var closes = new AtomicInteger();
    var stage = new CompletableFuture<AutoCloseable>();
    try (Scope scope =
        Container.builder()
            .addScoped(AutoCloseable.class, Factory.async(Factory.of(() -> stage)))
            .build()
            .openScope()) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> scope.get(AutoCloseable.class))
          .hasCauseInstanceOf(InterruptedException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
    stage.complete(closes::incrementAndGet);
    assertThat(closes).hasValue(1);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void tenThousandVirtualThreadsShareOneOfEach() throws Exception {
    var started = new CountDownLatch(10_000);
    var made = new AtomicInteger();
    Scope scope =
        Container.builder()
            .addSingleton(
                Integer.class,
                Factory.of(
                    () -> {
                      started.await();
                      return made.incrementAndGet();
                    }))
            .addScoped(
                String.class,
                Factory.of(Integer.class, first -> first + "," + made.incrementAndGet()))
            .build()
            .openScope();
    var virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Callable<Object>> tasks = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      Class<?> type = i % 2 == 0 ? String.class : Integer.class;
      tasks.add(
          () -> {
            started.countDown();
            return scope.get(type);
          });
    }
    Set<Object> results = new HashSet<>();
    for (Future<Object> result : virtual.invokeAll(tasks)) {
      results.add(result.get());
    }
    virtual.shutdown();
    assertThat(results).containsExactlyInAnyOrder(1, "1,2");
    assertThat(made).hasValue(2);
  }

  @Test
  void forkJoinTasksThatWaitForOneSingletonDoNotEachGetAThread() throws Exception {
    var pool = new ForkJoinPool(2);
    var result = new CompletableFuture<String>();
    var started = new CountDownLatch(11);
    Container slow =
        Container.builder().addSingleton(String.class, Factory.of(result::join)).build();
    List<ForkJoinTask<String>> tasks =
        IntStream.range(0, 1_500)
            .mapToObj(
                i ->
                    pool.submit(
                        () -> {
                          started.countDown();
                          return slow.get(String.class);
                        }))
            .toList();
    started.await();
    result.complete("ready");
    assertThat(tasks).allMatch(task -> task.join().equals("ready"));
    assertThat(pool.getPoolSize()).isLessThan(100);
    pool.shutdown();
  }
}
