package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What there is to release in a service, and how: an {@code AutoCloseable} or an executor. */
final class ResourceCloser {
  private static final long GRACE_SECONDS = 10;
  private static final long SECONDS_AFTER_INTERRUPT = 1;

  private ResourceCloser() {}

  /** The service itself, the content of an {@code Optional}, or null. */
  static @Nullable Object in(@Nullable Object instance) {
    Object content = instance instanceof Optional<?> optional ? optional.orElse(null) : instance;
    return content instanceof AutoCloseable || content instanceof ExecutorService ? content : null;
  }

  static void release(Object resource, ServiceGraph.Service service) throws Exception {
    if (resource instanceof ExecutorService executor && !hasOwnClose(executor)) {
      stop(executor, service, GRACE_SECONDS, TimeUnit.SECONDS);
    } else {
      ((AutoCloseable) resource).close();
    }
  }

  // The JDK's own close() is missing on 17, and waits without a limit from 19 on.
  private static boolean hasOwnClose(ExecutorService executor) throws NoSuchMethodException {
    return executor instanceof AutoCloseable
        && !executor
            .getClass()
            .getMethod("close")
            .getDeclaringClass()
            .getName()
            .startsWith("java.");
  }

  static void stop(
      ExecutorService executor, ServiceGraph.Service service, long grace, TimeUnit unit)
      throws InterruptedException {
    if (executor == ForkJoinPool.commonPool()) {
      return;
    }
    executor.shutdown();
    int dropped = cancelNotDue(executor, unit.toNanos(grace));
    boolean ended = false;
    try {
      ended = executor.awaitTermination(grace, unit);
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
