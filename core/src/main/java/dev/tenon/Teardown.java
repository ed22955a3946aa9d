package dev.tenon;

import org.jspecify.annotations.Nullable;

/**
 * Adds teardown steps for the service into which it is injected. Safe to keep, and to use from any
 * thread. A singleton's hooks run when its container closes.
 *
 * <p>A service's hooks run last added first, and before its own {@code close()}. If its creation
 * then fails they still run, and see that failure even if the scope succeeds. A hook added after
 * its scope closed runs at once.
 */
public interface Teardown {
  /**
   * Adds a hook to the completion phase, where a transaction commits or rolls back. If that phase
   * is over, the hook runs at the scope's next {@code complete} or {@code fail}, or else first at
   * close.
   */
  void onComplete(Hook hook);

  /**
   * Adds an action that runs once all {@code onComplete} hooks have succeeded, and never otherwise.
   * A scope's actions run in the order added, before {@link Scope#complete()} returns. One that is
   * added after that waits for the next completion, as a hook does.
   *
   * <p>What the action throws is logged, and the scope's work still counts as stored. The action's
   * own database work is a new transaction, which commits when it returns and rolls back if it
   * throws.
   */
  void afterCommit(Action action);

  /** Adds a hook to the close phase, where resources are released. */
  void onClose(Hook hook);

  /** A step that runs when some work has ended. */
  @FunctionalInterface
  interface Hook {
    /** Runs the step. {@code failure} is null if the work succeeded. */
    void run(@Nullable Throwable failure) throws Exception;
  }

  /** A step that runs when some work has been stored. */
  @FunctionalInterface
  interface Action {
    /** Runs the step. */
    void run() throws Exception;
  }
}
