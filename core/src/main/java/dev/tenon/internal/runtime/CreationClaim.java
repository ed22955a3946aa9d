package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * One thread's right to make one singleton or scoped service, and what other threads wait on. A
 * scope's claims form a list, newest first, which its lock guards.
 */
public final class CreationClaim {
  final Thread thread;
  final ServiceGraph.Service service;

  // Made by the first waiter under the scope's lock, or before a singleton's claim is published.
  private @Nullable CountDownLatch ended;

  private final int slot;
  private @Nullable CreationClaim older;

  /** No slot below this is claimed from here on. Too low a value only costs a search. */
  final int lowestSlot;

  /** This thread's claim on a singleton. */
  CreationClaim(ServiceGraph.Service service) {
    this(Thread.currentThread(), service, 0, null);
  }

  CreationClaim(
      Thread thread, ServiceGraph.Service service, int slot, @Nullable CreationClaim older) {
    this.thread = thread;
    this.service = service;
    this.slot = slot;
    this.older = older;
    this.lowestSlot = older == null ? slot : Math.min(slot, older.lowestSlot);
  }

  static @Nullable CreationClaim find(@Nullable CreationClaim list, int slot) {
    for (CreationClaim claim = list;
        claim != null && claim.lowestSlot <= slot;
        claim = claim.older) {
      if (claim.slot == slot) {
        return claim;
      }
    }
    return null;
  }

  /** Returns what is left of a list that holds this claim. */
  @Nullable CreationClaim removeFrom(@Nullable CreationClaim list) {
    if (list == this) {
      return older;
    }
    for (CreationClaim newer = list; newer != null; newer = newer.older) {
      if (newer.older == this) {
        newer.older = older;
        break;
      }
    }
    return list;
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
