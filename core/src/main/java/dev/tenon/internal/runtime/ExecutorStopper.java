package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Closes an executor: lets it finish its queue for a bounded time, and then interrupts it. */
record ExecutorStopper(ExecutorService executor, ServiceGraph.Service service)
    implements AutoCloseable {
  private static final long GRACE_SECONDS = 10;
  private static final long SECONDS_AFTER_INTERRUPT = 1;

  @Override
  public void close() throws InterruptedException {
    if (executor == ForkJoinPool.commonPool()) {
      return;
    }
    executor.shutdown();
    int dropped = cancelNotDue(executor, TimeUnit.SECONDS.toNanos(GRACE_SECONDS));
    boolean ended = false;
    try {
      ended = executor.awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
    } finally {
      if (!ended) {
        dropped += cancel(executor.shutdownNow());
      }
      if (!ended || dropped > 0) {
        Log.CORE.warn(
            "The executor "
                + service
                + " was shut down with work left. Tasks that never ran: "
                + dropped
                + (ended ? "." : "; any that were running were interrupted.")
                + " To wait longer, do so in an onClose hook.");
      }
    }
    if (!ended) {
      var unused = executor.awaitTermination(SECONDS_AFTER_INTERRUPT, TimeUnit.SECONDS);
    }
  }

  /** Spares the wait for scheduled tasks that would not get their turn, where they can be seen. */
  private static int cancelNotDue(ExecutorService executor, long graceNanos) {
    return executor instanceof ScheduledThreadPoolExecutor pool
        ? cancel(
            pool.getQueue().stream()
                .filter(task -> ((Delayed) task).getDelay(TimeUnit.NANOSECONDS) > graceNanos)
                .filter(pool::remove)
                .toList())
        : 0;
  }

  // Whoever waits for such a task would otherwise wait for ever.
  private static int cancel(List<Runnable> tasks) {
    for (Runnable task : tasks) {
      if (task instanceof Future<?> future) {
        future.cancel(false);
      }
    }
    return tasks.size();
  }
}
