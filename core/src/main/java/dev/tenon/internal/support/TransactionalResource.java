package dev.tenon.internal.support;

import dev.tenon.Teardown;

/**
 * An {@code onComplete} hook for something that can be used again after its commit. Running it
 * commits or rolls back whatever has been done since it last ran.
 */
public interface TransactionalResource extends Teardown.Hook {
  /** Whether it has been called on since it last ran. Unlike running it, asking is cheap. */
  boolean isInUse();

  /** See {@link ScopeDetails#assumeUnchanged}. */
  void assumeUnchanged();

  /** Stops what it is running on another thread, short of a commit itself. */
  void cancel();
}
