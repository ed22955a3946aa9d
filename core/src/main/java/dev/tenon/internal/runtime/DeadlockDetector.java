package dev.tenon.internal.runtime;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.ResolutionException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BooleanSupplier;

/**
 * Lets threads wait for each other, and turns a deadlock among claims into an exception.
 *
 * <p>A creator runs no fence between its store and its look for waiters, so that the usual case
 * stays cheap. A waiter therefore also looks again by itself, at growing intervals.
 */
final class DeadlockDetector {
  private static final long FIRST_NAP_NANOS = 100_000;
  private static final long LONGEST_NAP_NANOS = 1_000_000_000;

  /** A fork-join pool replaces this many waiters at once, and then one in each interval. */
  private static final int FREE_SPARES = 8;

  private static final long SPARE_INTERVAL_NANOS = 100_000_000;

  /** A place compares by identity: it is an array, a scope or a binding. */
  private record WaitKey(Object place, int index) {}

  private final Map<Thread, Claim> waiting = new ConcurrentHashMap<>();
  private final Map<WaitKey, CountDownLatch> latches = new ConcurrentHashMap<>();
  private final AbstractContainer container;
  private long spareDue = System.nanoTime() - FREE_SPARES * SPARE_INTERVAL_NANOS;

  DeadlockDetector(AbstractContainer container) {
    this.container = container;
  }

  /** Returns once the claim has ended, in either way. */
  void await(Claim claim) {
    Thread me = Thread.currentThread();
    // Publish before looking: of the threads that close a cycle, the last one then sees all of it.
    waiting.put(me, claim);
    try {
      awaitWhile(
          claim.place,
          claim.index,
          () -> {
            refuseCycle(claim, me);
            return claim.holder() != null;
          });
    } catch (InterruptedException e) {
      me.interrupt();
      throw new ResolutionException(
          "Interrupted while waiting for another thread to create " + claim.service + ".", e);
    } finally {
      waiting.remove(me);
    }
  }

  /**
   * Waits while the condition holds. Whoever ends it should call {@link #wake} for the same place.
   */
  void awaitWhile(Object place, int index, BooleanSupplier condition) throws InterruptedException {
    WaitKey key = new WaitKey(place, index);
    boolean replaced = false;
    for (long nap = FIRST_NAP_NANOS;
        condition.getAsBoolean();
        nap = Math.min(4 * nap, LONGEST_NAP_NANOS)) {
      CountDownLatch latch = latches.computeIfAbsent(key, unused -> new CountDownLatch(1));
      try {
        if (!condition.getAsBoolean()) {
          return;
        }
        replaced = replaced || (ForkJoinTask.inForkJoinPool() && takeSpare());
        if (replaced) {
          LatchBlocker.await(latch, nap);
        } else {
          var unused = latch.await(nap, NANOSECONDS);
        }
      } finally {
        if (latch.getCount() > 0 && !isHeld(condition)) {
          wake(place, index);
        }
      }
    }
  }

  private static boolean isHeld(BooleanSupplier condition) {
    try {
      return condition.getAsBoolean();
    } catch (ResolutionException cycle) {
      return true;
    }
  }

  void wake(Object place, int index) {
    CountDownLatch latch = latches.remove(new WaitKey(place, index));
    if (latch != null) {
      latch.countDown();
    }
  }

  // The creator may need a task that is queued in the pool, so it must keep moving. But each
  // spare thread is likely to wait here too, and would call for the next.
  private synchronized boolean takeSpare() {
    long now = System.nanoTime();
    if (spareDue - now > 0) {
      return false;
    }
    spareDue =
        now - Math.min(now - spareDue, FREE_SPARES * SPARE_INTERVAL_NANOS) + SPARE_INTERVAL_NANOS;
    return true;
  }

  private void refuseCycle(Claim first, Thread me) {
    List<Claim> chain = new ArrayList<>(2);
    List<Thread> holders = new ArrayList<>(2);
    for (Claim claim = first; claim != null; ) {
      Thread holder = claim.holder();
      if (holder == null || holders.contains(holder)) {
        return;
      }
      chain.add(claim);
      holders.add(holder);
      if (holder == me) {
        if (isStuck(chain, holders)) {
          throw container.cycle(chain.stream().map(link -> link.service).toList());
        }
        return;
      }
      claim = waiting.get(holder);
    }
  }

  // The chain was no snapshot. Its last claim is ours, so that claim's waiter is stuck. If the
  // waiter still holds the claim before it, that one's waiter is stuck too, and so on backwards.
  private boolean isStuck(List<Claim> chain, List<Thread> holders) {
    for (int i = chain.size() - 2; i >= 0; i--) {
      if (waiting.get(holders.get(i)) != chain.get(i + 1)
          || chain.get(i).holder() != holders.get(i)) {
        return false;
      }
    }
    return true;
  }
}
