package dev.tenon.internal.runtime;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;

/**
 * Waits so that a fork-join pool can replace the thread. A future's own wait would run the pool's
 * other tasks on this thread, inside the claims that it holds.
 */
record LatchBlocker(CountDownLatch latch) implements ForkJoinPool.ManagedBlocker {
  static void await(CountDownLatch latch) throws InterruptedException {
    try {
      ForkJoinPool.managedBlock(new LatchBlocker(latch));
    } catch (RejectedExecutionException noSpareThread) {
      latch.await();
    }
  }

  @Override
  public boolean block() throws InterruptedException {
    latch.await();
    return true;
  }

  @Override
  public boolean isReleasable() {
    return latch.getCount() == 0;
  }
}
