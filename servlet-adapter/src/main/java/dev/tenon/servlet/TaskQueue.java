package dev.tenon.servlet;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.Container;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Runs background tasks. It is bounded and drops nothing: when it is full, the caller does the
 * work.
 */
final class TaskQueue {
  private static final int THREADS = 4;

  private final Container container;
  private final Settings settings;
  private final Semaphore room;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private @Nullable ExecutorService pool;

  TaskQueue(Container container, Settings settings) {
    this.container = container;
    this.settings = settings;
    this.room = new Semaphore(settings.capacity(), true);
  }

  void submit(List<BackgroundTasks.Task> tasks) {
    if (tasks.isEmpty()) {
      return;
    }
    if (room.tryAcquire()) {
      try {
        executor()
            .execute(
                () -> {
                  try {
                    run(tasks);
                  } finally {
                    room.release();
                  }
                });
        return;
      } catch (RejectedExecutionException full) {
        room.release();
      }
    }
    run(tasks);
  }

  private synchronized Executor executor() {
    Executor given = settings.executor();
    if (given != null) {
      return given;
    }
    ExecutorService own = pool;
    if (own == null) {
      own = Executors.newFixedThreadPool(THREADS, this::newThread);
      pool = own;
    }
    return own;
  }

  private Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "tenon-task-" + threads.size(), 0, false);
    threads.add(thread);
    return thread;
  }

  private void run(List<BackgroundTasks.Task> tasks) {
    Deque<BackgroundTasks.Task> left = new ArrayDeque<>(tasks);
    while (!left.isEmpty()) {
      BackgroundTasks.Task task = left.remove();
      RequestTasks followUps = new RequestTasks();
      try {
        container.inScope(
            scope -> {
              task.run(scope.set(RequestTasks.class, followUps));
              return followUps;
            });
      } catch (Throwable failure) {
        WebApp.LOG.log(System.Logger.Level.ERROR, "A background task failed.", failure);
      }
      left.addAll(followUps.take());
    }
  }

  /** Waits until no task is left or time is up, then ends this queue's own threads. */
  void drain() {
    try {
      if (room.tryAcquire(
          settings.capacity(), NANOSECONDS.convert(settings.drainTimeout()), NANOSECONDS)) {
        room.release(settings.capacity());
      } else {
        WebApp.LOG.log(
            System.Logger.Level.ERROR,
            "The background tasks of "
                + (settings.capacity() - room.availablePermits())
                + " requests did not end within "
                + settings.drainTimeout()
                + ", and are abandoned. Raise ServletModule.drainTimeout.");
      }
      stopPool();
      for (Thread thread : threads) {
        thread.join(1_000);
      }
    } catch (InterruptedException e) {
      stopPool();
      Thread.currentThread().interrupt();
    }
    threads.clear();
  }

  private synchronized void stopPool() {
    if (pool != null) {
      room.release(pool.shutdownNow().size());
      pool = null;
    }
  }
}
