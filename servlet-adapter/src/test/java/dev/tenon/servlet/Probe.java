package dev.tenon.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Teardown;
import jakarta.servlet.http.HttpServletRequest;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** A scoped service that records its teardown, and can fail its commit. */
final class Probe implements AutoCloseable {
  final List<String> outcomes = new CopyOnWriteArrayList<>();
  final AtomicInteger closes = new AtomicInteger();
  final CountDownLatch closed = new CountDownLatch(1);

  Probe(Teardown teardown, HttpServletRequest request, BlockingQueue<Probe> made) {
    boolean failCommit = request.getParameter("failCommit") != null;
    teardown.onComplete(
        failure -> {
          outcomes.add(failure == null ? "success" : failure.getClass().getSimpleName());
          if (failCommit) {
            throw new SQLException("commit");
          }
        });
    made.add(this);
  }

  static ContainerBuilder app(BlockingQueue<Probe> made) {
    return Container.builder()
        .install(new ServletModule())
        .addScoped(Probe.class)
        .addInstance(new Key<BlockingQueue<Probe>>() {}, made);
  }

  @Override
  public void close() {
    closes.incrementAndGet();
    closed.countDown();
  }

  /** Waits for the scope's end, and returns what the completion hook saw. */
  String outcome() throws InterruptedException {
    assertThat(closed.await(20, SECONDS)).as("closed").isTrue();
    assertThat(closes).hasValue(1);
    assertThat(outcomes).hasSize(1);
    return outcomes.get(0);
  }
}
