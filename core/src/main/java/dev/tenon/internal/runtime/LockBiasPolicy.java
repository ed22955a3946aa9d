package dev.tenon.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Decides which of a container's scopes get a biased {@link ScopeLock}, and pays for a take-over.
 */
final class LockBiasPolicy {
  /** Scopes that go without a bias for each take-over, which spreads its cost to about nothing. */
  private static final int PAUSE = 100_000;

  private static final int LONGEST_PAUSE = 1_000 * PAUSE;

  private final boolean supported = isSupported();

  // Racy on purpose: either kind of lock is correct.
  private int pause;

  /** The thread to bias a new scope to, or null. */
  @Nullable Thread opener() {
    int left = pause;
    if (left > 0) {
      pause = left - 1;
      return null;
    }
    return supported ? Thread.currentThread() : null;
  }

  /**
   * Makes another thread run a full fence, whatever it is doing. HotSpot walks a stack only while
   * its thread is stopped at a safepoint, and a thread fences on its way into and out of one.
   */
  void fence(Thread thread) {
    pause = Math.min(pause + PAUSE, LONGEST_PAUSE);
    if (walksItsStack(thread)) {
      var unused = thread.getStackTrace();
    } else {
      var unused = Thread.getAllStackTraces();
    }
  }

  private static boolean walksItsStack(Thread thread) {
    try {
      return thread.getClass().getMethod("getStackTrace").getDeclaringClass() == Thread.class;
    } catch (NoSuchMethodException | LinkageError e) {
      return false;
    }
  }

  @SuppressWarnings("removal") // A security manager may forbid the look at another thread's stack.
  private static boolean isSupported() {
    if (System.getSecurityManager() != null) {
      return false;
    }
    String vm = System.getProperty("java.vm.name", "");
    return vm.startsWith("OpenJDK") || vm.startsWith("Java HotSpot");
  }
}
