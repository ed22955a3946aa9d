package dev.tenon.persistence.internal.jdbc;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps the calls of one transaction apart from each other and from its end.
 *
 * <p>A scope can fail while another thread still works, as at a time-out. The rollback must wait
 * for that thread's call, but the time-out's answer must not. So the failing thread cancels the
 * call, and if that does not free the lock soon, it leaves its step for whichever thread unlocks
 * next.
 */
final class CallLock {
  private static final int CANCEL_ATTEMPTS = 10;
  private static final long ATTEMPT_MILLIS = 25;

  private final ReentrantLock lock = new ReentrantLock();
  private final Queue<Runnable> handedOver = new ConcurrentLinkedQueue<>();

  void lock() {
    lock.lock();
  }

  void unlock() {
    lock.unlock();
    runHandedOver();
  }

  /** Runs a step under the lock, now or as soon as the call in progress has returned. */
  void runAfterCancelling(Runnable cancel, Runnable step) {
    if (handedOver.isEmpty() && lockByCancelling(cancel)) {
      try {
        step.run();
      } finally {
        unlock();
      }
    } else {
      handedOver.add(step);
      runHandedOver();
    }
  }

  // More than once, since a cancel misses a statement that has not reached the server yet.
  private boolean lockByCancelling(Runnable cancel) {
    try {
      for (int attempt = 0; attempt < CANCEL_ATTEMPTS; attempt++) {
        cancel.run();
        if (lock.tryLock(ATTEMPT_MILLIS, TimeUnit.MILLISECONDS)) {
          return true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }

  // A step is added before its thread tries the lock, and the holder unlocks before it looks. So
  // one of the two runs it.
  private void runHandedOver() {
    while (!handedOver.isEmpty() && !lock.isHeldByCurrentThread() && lock.tryLock()) {
      boolean interrupted = Thread.interrupted();
      try {
        Runnable step = handedOver.poll();
        if (step != null) {
          step.run();
        }
      } finally {
        lock.unlock();
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }
}
