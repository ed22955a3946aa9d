package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class JobTest {
  record Scheduler(Container container) {}

  @Test
  void aSingletonCanTakeItsContainer() {
    Container container = Container.builder().addSingleton(Scheduler.class).build();
    assertThat(container.get(Scheduler.class).container()).isSameAs(container);
  }

  @Test
  void aRegisteredContainerWins() {
    Container other = Container.builder().build();
    assertThat(
            Container.builder()
                .addInstance(Container.class, other)
                .addSingleton(Scheduler.class)
                .build()
                .get(Scheduler.class)
                .container())
        .isSameAs(other);
  }

  record Work(Teardown teardown) {}

  @Test
  void inChildRollsBackAloneAndRestoresTheCurrentScope() {
    List<Throwable> seen = new ArrayList<>();
    var conflict = new IOException();
    Container container = Container.builder().addScoped(Work.class).build();
    container.inScope(
        parent -> {
          parent.get(Work.class).teardown().onComplete(seen::add);
          assertThatThrownBy(
                  () ->
                      parent.inChild(
                          child -> {
                            container
                                .currentScope()
                                .get(Work.class)
                                .teardown()
                                .onComplete(seen::add);
                            throw conflict;
                          }))
              .isSameAs(conflict);
          return assertThat(container.currentScope()).isSameAs(parent);
        });
    assertThat(seen).containsExactly(conflict, null);
  }

  static final class Pool implements AutoCloseable {
    volatile boolean closed;

    @Override
    public void close() {
      closed = true;
    }
  }

  @Test
  void aPoolThatARunningJobCreatedOutlivesThatJob() throws Exception {
    Container container =
        Container.builder()
            .addSingleton(ExecutorService.class, Factory.of(Executors::newSingleThreadExecutor))
            .addSingleton(Pool.class)
            .build();
    ExecutorService executor = container.get(ExecutorService.class);
    var created = new CountDownLatch(1);
    Future<Boolean> sawClosed =
        executor.submit(
            () -> {
              Pool pool = container.get(Pool.class);
              created.countDown();
              while (!executor.isShutdown()) {
                LockSupport.parkNanos(100_000);
              }
              return pool.closed;
            });
    created.await();
    Pool pool = container.get(Pool.class);
    container.close();
    assertThat(List.of(sawClosed.get(), pool.closed)).containsExactly(false, true);
  }
}
