package dev.tenon.servlet.internal.tasks;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs background tasks. It is bounded and drops nothing: when it is full or has stopped, the
 * caller does the work. A task that cannot run is reported as abandoned.
 */
public final class BackgroundTaskQueue {
  /** The queue's settings. {@code onAbandoned} hears how many tasks shutdown has given up. */
  public record Limits(
      @Nullable Executor executor, int capacity, Duration drainTimeout, IntConsumer onAbandoned) {}

  private static final int THREADS = 4;

  private final Container container;
  private final Limits settings;
  private final Semaphore capacity;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final Set<Job> unfinished = ConcurrentHashMap.newKeySet();
  private @Nullable ExecutorService pool;

  // Guarded by this. A job is either accepted before a drain gives up, which then reports it, or
  // is run by its caller. No thread is started that the drain would miss.
  private boolean stopped;
  private boolean closed;

  public BackgroundTaskQueue(Container container, Limits settings) {
    this.container = container;
    this.settings = settings;
    this.capacity = new Semaphore(settings.capacity());
  }

  public void submit(List<BackgroundTaskList.Pending> tasks) {
    if (tasks.isEmpty()) {
      return;
    }
    Job job = new Job(tasks);
    if (accept(job) && capacity.tryAcquire()) {
      try {
        executor()
            .execute(
                () -> {
                  try {
                    job.run();
                  } finally {
                    capacity.release();
                  }
                });
        return;
      } catch (RejectedExecutionException full) {
        capacity.release();
      }
    }
    job.run();
  }

  private synchronized boolean accept(Job job) {
    return !stopped && unfinished.add(job);
  }

  private synchronized Executor executor() {
    if (stopped) {
      throw new RejectedExecutionException();
    }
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

  /** Drains the queue for good, as its container closes. */
  public void close() {
    synchronized (this) {
      closed = true;
    }
    drain();
  }

  /** Waits until no task is left or time is up, then ends this queue's own threads. */
  public void drain() {
    try {
      awaitJobs(NANOSECONDS.convert(settings.drainTimeout()));
      abandon("did not end within " + settings.drainTimeout() + " (ServletModule.drainTimeout)");
      stopPool();
      for (Thread thread : threads) {
        thread.join(1_000);
      }
    } catch (InterruptedException e) {
      abandon("had not ended when the wait for them was interrupted");
      stopPool();
      Thread.currentThread().interrupt();
    }
    synchronized (this) {
      threads.clear();
      // A container may outlive its filter.
      stopped = closed;
    }
  }

  private synchronized void awaitJobs(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    while (!unfinished.isEmpty() && System.nanoTime() - start < nanos) {
      NANOSECONDS.timedWait(this, nanos - (System.nanoTime() - start));
    }
  }

  private synchronized void finished(Job job) {
    unfinished.remove(job);
    notifyAll();
  }

  // Each is reported once, although both the filter and the container drain.
  private void abandon(String reason) {
    synchronized (this) {
      stopped = true;
    }
    int tasks = 0;
    for (Job job : List.copyOf(unfinished)) {
      if (unfinished.remove(job)) {
        tasks += job.left.size();
        job.abandon(new CancellationException("The background tasks " + reason + "."));
      }
    }
    report(tasks, reason);
  }

  private void report(int tasks, String reason) {
    if (tasks > 0) {
      Log.SERVLET.error("Background tasks abandoned: " + tasks + ". They " + reason + ".");
      try {
        settings.onAbandoned().accept(tasks);
      } catch (RuntimeException e) {
        Log.SERVLET.error("The listener for abandoned tasks threw.", e);
      }
    }
  }

  private synchronized void stopPool() {
    if (pool != null) {
      capacity.release(pool.shutdownNow().size());
      pool = null;
    }
  }

  /** The tasks of one request, and those that they add. */
  private final class Job {
    /** The first is the one that runs. */
    final Queue<BackgroundTaskList.Pending> left;

    // Each side writes its field and then reads the other's, so a task that is just starting
    // cannot miss the abandonment.
    private volatile @Nullable ScopeDetails running;
    private volatile @Nullable RuntimeException abandonment;

    Job(List<BackgroundTaskList.Pending> tasks) {
      left = new ConcurrentLinkedQueue<>(tasks);
    }

    /** Tasks that are reported as abandoned must not commit after all. */
    void abandon(RuntimeException cause) {
      abandonment = cause;
      ScopeDetails scope = running;
      if (scope != null) {
        scope.abandon(cause);
      }
    }

    void run() {
      for (; !left.isEmpty() && abandonment == null; left.remove()) {
        ScopeTreeTasks followUps = new ScopeTreeTasks();
        running = null;
        try (Scope.Activation ignored = left.element().context().activate()) {
          run(left.element().work(), followUps);
        } catch (RuntimeException failure) {
          Log.SERVLET.error("An activation listener of a background task threw.", failure);
        }
        if (running == null && abandonment == null) {
          report(1, "could not start, as when their scope closes after its container");
        }
        left.addAll(followUps.takeClosed());
      }
      finished(this);
    }

    private void run(BackgroundTaskList.Work task, ScopeTreeTasks followUps) {
      try {
        container.inScope(
            scope -> {
              running = (ScopeDetails) scope;
              if (abandonment != null) {
                throw abandonment;
              }
              task.run(scope.set(TaskListFactory.class, followUps));
              return followUps;
            });
      } catch (Throwable failure) {
        Log.SERVLET.error("A background task failed.", failure);
      }
    }
  }
}
