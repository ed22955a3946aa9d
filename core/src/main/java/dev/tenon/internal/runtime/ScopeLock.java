package dev.tenon.internal.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The lock that guards a scope's slots and teardown list.
 *
 * <p>It is never held while code that could block runs, so it is a spin lock. It does not count
 * holds: {@link #lock} and {@link #unlock} do nothing when there is nothing to do. A plan therefore
 * takes it before each change and drops it only before user code, and a run of changes costs one
 * atomic instruction.
 */
public abstract class ScopeLock {
  private static final VarHandle HOLDER =
      Handles.field(MethodHandles.lookup(), "holder", Thread.class);
  private static final int SPINS = 200;

  // A plain read tells whether the reader holds the lock: only a thread itself writes or clears its
  // name.
  private @Nullable Thread holder;

  ScopeLock() {}

  final void lock() {
    Thread me = Thread.currentThread();
    if (holder != me && !HOLDER.compareAndSet(this, (Thread) null, me)) {
      contend(me);
    }
  }

  final void unlock() {
    if (holder == Thread.currentThread()) {
      HOLDER.setRelease(this, (Thread) null);
    }
  }

  /** Drops the lock, if this thread holds it, ahead of code that may block. */
  public static void release(@Nullable ScopeState scope) {
    if (scope != null) {
      scope.unlock();
    }
  }

  private void contend(Thread me) {
    for (long tries = 0;
        (Thread) HOLDER.getAcquire(this) != null || !HOLDER.compareAndSet(this, (Thread) null, me);
        tries++) {
      if (tries < SPINS) {
        Thread.onSpinWait();
      } else {
        // The holder has lost its processor.
        LockSupport.parkNanos(this, 20_000);
      }
    }
  }
}
