package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Who waits for whose claim. Turns a deadlock among claims into an exception. */
final class DeadlockDetector {
  private final Map<Thread, CreationClaim> waiting = new ConcurrentHashMap<>();
  private final AbstractContainer container;

  DeadlockDetector(AbstractContainer container) {
    this.container = container;
  }

  /** Returns once {@code claim}, whose latch exists, has ended in either way. */
  void await(CreationClaim claim) {
    Thread me = Thread.currentThread();
    // Publish before looking: of the threads that close a cycle, the last one then sees all of it.
    waiting.put(me, claim);
    try {
      refuseCycle(claim, me);
      LatchBlocker.await(claim.latch());
    } catch (InterruptedException e) {
      me.interrupt();
      throw new ResolutionException(
          "Interrupted while waiting for another thread to create " + claim.service + ".", e);
    } finally {
      waiting.remove(me);
    }
  }

  private void refuseCycle(CreationClaim first, Thread me) {
    List<CreationClaim> chain = new ArrayList<>();
    for (CreationClaim claim = first;
        claim != null && !chain.contains(claim);
        claim = waiting.get(claim.thread)) {
      chain.add(claim);
      if (claim.thread == me) {
        if (stillHeld(chain)) {
          throw container.cycle(chain.stream().map(link -> link.service).toList());
        }
        return;
      }
    }
  }

  // The walk was no snapshot. The last claim is ours, so its waiter is stuck; if that waiter still
  // holds the claim before it, that one's waiter is stuck too, and so on backwards.
  private static boolean stillHeld(List<CreationClaim> chain) {
    for (int i = chain.size() - 1; i >= 0; i--) {
      if (chain.get(i).latch().getCount() == 0) {
        return false;
      }
    }
    return true;
  }
}
