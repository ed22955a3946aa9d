package dev.tenon;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** Orders threads without sleeping. */
final class Threads {
  private Threads() {}

  /** Starts the work on a new thread, and returns once that is waiting or done. */
  static <T> FutureTask<T> blocked(Callable<T> work) {
    var task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.start();
    while (!isWaiting(thread) && !task.isDone()) {
      LockSupport.parkNanos(100_000);
    }
    return task;
  }

  static boolean isWaiting(Thread thread) {
    return thread.getState() == Thread.State.WAITING
        || thread.getState() == Thread.State.TIMED_WAITING;
  }
}
