package dev.tenon.internal.runtime;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;

/**
 * Waits so that a fork-join pool can replace the thread. A future's own wait would run the pool's
 * other tasks on this thread, inside the claims that it holds.
 */
record LatchBlocker(CountDownLatch latch, long nanos) implements ForkJoinPool.ManagedBlocker {
  private static final long FOREVER = -1;

  static void await(CountDownLatch latch) throws InterruptedException {
    await(latch, FOREVER);
  }

  static void await(CountDownLatch latch, long nanos) throws InterruptedException {
    LatchBlocker blocker = new LatchBlocker(latch, nanos);
    try {
      ForkJoinPool.managedBlock(blocker);
    } catch (RejectedExecutionException noSpareThread) {
      var unused = blocker.block();
    }
  }

  @Override
  public boolean block() throws InterruptedException {
    if (nanos == FOREVER) {
      latch.await();
    } else {
      var unused = latch.await(nanos, NANOSECONDS);
    }
    return true;
  }

  @Override
  public boolean isReleasable() {
    return latch.getCount() == 0;
  }
}
