package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExecutorShutdownTest {
  private final List<String> log = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void anExecutorFinishesItsQueueWhateverItsDeclaredType(Lifetime lifetime) {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    executor.execute(
        () -> {
          while (!executor.isShutdown()) {
            LockSupport.parkNanos(100_000);
          }
        });
    executor.execute(() -> log.add("queued"));
    try (Container container =
        Container.builder()
            .addSingleton(Executor.class, Factory.of(() -> executor))
            .onRegistration(registration -> registration.setLifetime(lifetime))
            .build()) {
      container.inScope(scope -> scope.get(Executor.class));
    }
    assertThat(executor.isTerminated()).isTrue();
    assertThat(log).containsExactly("queued");
  }

  @Test
  void aFarOffTaskIsCancelledAndReportedAndANearOneRuns() {
    try (var logs = new Logs(Level.WARNING)) {
      Container container =
          Container.builder()
              .addSingleton(
                  ScheduledExecutorService.class,
                  Factory.of(() -> Executors.newScheduledThreadPool(1)))
              .build();
      ScheduledExecutorService timer = container.get(ScheduledExecutorService.class);
      Future<?> far = timer.schedule(() -> log.add("far"), 1, TimeUnit.DAYS);
      Future<?> near = timer.schedule(() -> log.add("near"), 50, TimeUnit.MILLISECONDS);
      container.close();
      assertThat(far).isCancelled();
      assertThat(near).isDone().isNotCancelled();
      assertThat(logs.lines)
          .singleElement()
          .asString()
          .contains("ScheduledExecutorService", "never ran: 1.");
    }
  }

  static class Pool extends ThreadPoolExecutor {
    Pool() {
      super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    }

    /** As if the time had passed. */
    @Override
    public boolean awaitTermination(long time, TimeUnit unit) throws InterruptedException {
      return unit.toSeconds(time) < 10 && super.awaitTermination(1, TimeUnit.MINUTES);
    }
  }

  @Test
  void pastItsTimeAnExecutorIsInterrupted() throws Exception {
    try (var logs = new Logs(Level.WARNING)) {
      Container container = Container.builder().addSingleton(Pool.class).build();
      Pool pool = container.get(Pool.class);
      var started = new CountDownLatch(1);
      Future<?> running =
          pool.submit(
              () -> {
                started.countDown();
                return new CountDownLatch(1).await(1, TimeUnit.DAYS);
              });
      Future<?> queued = pool.submit(() -> {});
      started.await();
      container.close();
      assertThat(pool.isTerminated()).isTrue();
      assertThatThrownBy(running::get).hasCauseInstanceOf(InterruptedException.class);
      assertThat(queued).isCancelled();
      assertThat(logs.lines).singleElement().asString().contains("never ran: 1;", "interrupted");
    }
  }

  @SuppressWarnings("MissingOverride") // It overrides from JDK 19 on.
  public static class OwnClose extends Pool implements AutoCloseable {
    boolean closed;

    public void close() {
      closed = true;
    }
  }

  @Test
  void anExecutorWithItsOwnCloseGetsThatAndAnInstanceIsLeftAlone() {
    Pool given = new Pool();
    Container container =
        Container.builder()
            .addSingleton(OwnClose.class)
            .addInstance(Pool.class, given)
            .addSingleton(Executor.class, Factory.of(Pool.class, pool -> pool))
            .eager(Executor.class)
            .build();
    OwnClose own = container.get(OwnClose.class);
    container.close();
    assertThat(List.of(own.closed, own.isShutdown(), given.isShutdown()))
        .containsExactly(true, false, false);
  }
}
