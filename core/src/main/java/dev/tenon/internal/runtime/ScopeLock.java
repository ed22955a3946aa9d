package dev.tenon.internal.runtime;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A short lock that costs the thread that opened the scope no atomic instruction, until a second
 * thread needs it. From then on it is a spin lock for all. It is not reentrant, and no user code
 * runs under it. A superclass only so that a scope is one allocation.
 *
 * <p>The opener <em>announces</em> itself with a plain store, to {@code inside} or {@code mark},
 * and then reads {@code state}. A second thread writes {@code state}, and then reads the
 * announcements. One of them must see the other's store, which takes a full fence on both sides.
 * The opener runs none: {@link LockBiasPolicy#fence} makes it run one when it is needed. The fences
 * here only keep the JIT from reordering. docs/plans.md has the whole argument.
 */
abstract class ScopeLock {
  private static final AtomicIntegerFieldUpdater<ScopeLock> STATE =
      AtomicIntegerFieldUpdater.newUpdater(ScopeLock.class, "state");

  /** No thread but the opener has had the lock. Left for good by the first that does. */
  private static final int BIASED = 0;

  private static final int FREE = 1;
  private static final int HELD = 2;
  private static final int SPINS = 200;

  /**
   * Null if the lock starts without a bias. Not final, since a barrier after this constructor would
   * cost each of the subclass's stores a check by the collector; HotSpot's barrier for the
   * subclass's final fields covers this one too.
   */
  @SuppressWarnings("FieldCanBeFinal")
  private @Nullable Thread opener;

  private volatile int state;

  /** Whether the opener holds the lock by its bias. Written by the opener alone. */
  private boolean inside;

  /** The complement of the slot that the opener is filling, or zero. Written by it alone. */
  private int mark;

  ScopeLock(@Nullable Thread opener) {
    this.opener = opener;
  }

  /** Returns once {@code opener} has run a full fence. */
  abstract void fence(Thread opener);

  /** Takes the lock. Returns whether that was by the bias, which {@link #unlock} needs to know. */
  final boolean lock() {
    if (opener == Thread.currentThread()) {
      inside = true;
      VarHandle.storeStoreFence();
      if (state == BIASED) {
        return true;
      }
      inside = false;
    }
    lockShared();
    return false;
  }

  final void unlock(boolean byBias) {
    if (byBias) {
      VarHandle.releaseFence();
      inside = false;
    } else {
      STATE.lazySet(this, FREE);
    }
  }

  /** Ends the bias. That is cheap for the opener, so it does so when it sees sharing coming. */
  final void share() {
    if (state == BIASED) {
      lockShared();
      STATE.lazySet(this, FREE);
    }
  }

  final boolean isBiased() {
    return state == BIASED;
  }

  /** Whether this thread is the opener, has its bias, and has no slot marked. */
  final boolean isFreeToMark() {
    return opener == Thread.currentThread() && mark == 0 && state == BIASED;
  }

  /**
   * Lets the opener reserve a slot without the lock. If this returns false the reservation does not
   * count, and must be taken back like one that does: another thread may have seen it.
   */
  final boolean mark(int slot) {
    mark = ~slot;
    VarHandle.storeStoreFence();
    return state == BIASED;
  }

  /** Takes back the opener's mark. Returns whether it is certain that no other thread saw it. */
  final boolean unmark() {
    VarHandle.releaseFence();
    mark = 0;
    VarHandle.storeStoreFence();
    return state == BIASED;
  }

  /** The thread that has marked a slot, or null. Read it under the lock, and the slot after it. */
  final @Nullable Thread marker(int slot) {
    int seen = mark;
    VarHandle.acquireFence();
    return seen == ~slot ? opener : null;
  }

  private void lockShared() {
    int seen = state;
    for (int tries = 0; seen == HELD || !STATE.compareAndSet(this, seen, HELD); seen = state) {
      tries = backOff(tries);
    }
    if (seen == BIASED && opener != null && opener != Thread.currentThread()) {
      takeOver(opener);
    }
  }

  private void takeOver(Thread from) {
    try {
      fence(from);
      for (int tries = 0; isInside(); ) {
        tries = backOff(tries);
      }
    } catch (Throwable outOfStackOrMemory) {
      // Nothing was changed, and the next thread must not skip the fence.
      state = BIASED;
      throw outOfStackOrMemory;
    }
  }

  private boolean isInside() {
    boolean seen = inside;
    VarHandle.acquireFence();
    return seen;
  }

  private int backOff(int tries) {
    if (tries < SPINS) {
      Thread.onSpinWait();
      return tries + 1;
    }
    // The holder has lost its processor.
    LockSupport.parkNanos(this, 20_000);
    return tries;
  }
}
