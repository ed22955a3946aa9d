package dev.tenon.internal.runtime;

import dev.tenon.internal.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Holds the teardown that had to wait because the stack or the heap was full, until a thread has
 * room for it.
 */
final class PostponedTeardown {
  /**
   * Each link is {@code {owner, cause, next}}: with a cause the owner is still to be failed and
   * closed, and without one its close was begun. Written under this object's monitor, in place, as
   * a call could overflow again.
   */
  volatile Object @Nullable [] chain;

  /** Each teardown asks to resume in its turn, which must not recurse. */
  private volatile @Nullable Thread resumer;

  void resume() {
    if (chain != null && resumer != Thread.currentThread()) {
      drain();
    }
  }

  private void drain() {
    resumer = Thread.currentThread();
    Object[] oldest = null;
    try {
      while (StackProbe.hasRoom() && (oldest = takeOldest()) != null) {
        run((TeardownOwner) oldest[0], (Throwable) oldest[1]);
        oldest = null;
      }
    } catch (VirtualMachineError exhausted) {
      if (oldest != null) {
        synchronized (this) {
          chain = new Object[] {oldest[0], oldest[1], chain};
        }
      }
    } finally {
      resumer = null;
    }
  }

  private static void run(TeardownOwner owner, @Nullable Throwable cause) {
    if (cause != null) {
      owner.abort(cause, cause);
      return;
    }
    Throwable thrown = owner.closeElected(null);
    if (thrown != null) {
      Log.CORE.warn("A teardown that had been postponed failed.", TeardownRunner.original(thrown));
    }
  }

  // The oldest is the innermost, which may need what the others hold.
  private synchronized Object @Nullable [] takeOldest() {
    Object[] newer = null;
    Object[] link = chain;
    while (link != null && link[2] != null) {
      newer = link;
      link = (Object[]) link[2];
    }
    if (newer == null) {
      chain = null;
    } else {
      newer[2] = null;
    }
    return link;
  }
}
