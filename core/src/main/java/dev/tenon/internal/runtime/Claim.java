package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** One thread's right to make one singleton or scoped service, and what other threads wait on. */
public final class Claim {
  final Thread thread = Thread.currentThread();
  final ServiceGraph.Service service;

  // Made by the first waiter under the scope's lock, or before a singleton's claim is published.
  private @Nullable CountDownLatch ended;

  final int slot;

  /**
   * The next older claim of the scope, and the lowest slot claimed from here on. Guarded by its
   * lock.
   */
  @Nullable Claim older;

  final int lowestSlot;

  /** A claim on a singleton. */
  Claim(ServiceGraph.Service service) {
    this(service, 0, null);
  }

  Claim(ServiceGraph.Service service, int slot, @Nullable Claim older) {
    this.service = service;
    this.slot = slot;
    this.older = older;
    this.lowestSlot = older == null ? slot : Math.min(slot, older.lowestSlot);
  }

  CountDownLatch latch() {
    if (ended == null) {
      ended = new CountDownLatch(1);
    }
    return ended;
  }

  void end() {
    if (ended != null) {
      ended.countDown();
    }
  }
}
