package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Owns what one attempt at a singleton creates, so that a failed attempt is torn down alone. */
public final class SingletonAttempt extends TeardownOwner {
  SingletonAttempt(AbstractContainer container) {
    super(container, null);
  }

  @Override
  boolean isBorrowed(Object resource) {
    return false;
  }

  @Override
  ResolutionException closedError() {
    return AbstractContainer.closed();
  }

  /** Tears the attempt down, with what that throws suppressed in {@code thrown}. */
  public void discard(Throwable thrown) {
    // As in a scope, the hooks see what the factory threw, and not its wrapper.
    Throwable cause = thrown instanceof ResolutionException ? thrown.getCause() : null;
    abort(cause != null ? cause : thrown, thrown);
  }

  /** As {@link #discard(Throwable)}, with a call that was started early and never taken. */
  void discard(Throwable thrown, SingletonBinding.@Nullable EarlyStart earlyStart) {
    if (earlyStart != null) {
      earlyStart.abandonIn(this, thrown);
    }
    discard(thrown);
  }

  /** Records its resources as the container's, but for those that another singleton has. */
  void transferResources() {
    for (TeardownEntry entry = entries(); entry != null; entry = entry.older) {
      if (entry.resource != null && !container.resources.addContainerOwned(entry.resource)) {
        entry.disown();
      }
    }
  }

  boolean ownsExecutor() {
    for (TeardownEntry entry = entries(); entry != null; entry = entry.older) {
      if (entry.resource instanceof ExecutorService) {
        return true;
      }
    }
    return false;
  }

  /** Runs the completion phase at shutdown, unless the attempt was discarded. */
  @Nullable Throwable completeAtShutdown(@Nullable Throwable outcome, @Nullable Throwable primary) {
    return (state & CLOSING) != 0 ? null : decide(outcome, primary);
  }

  /** Closes at shutdown, where all singletons share one outcome. */
  @Nullable Throwable closeAtShutdown(@Nullable Throwable outcome, @Nullable Throwable thrown) {
    if (outcome != null) {
      failure = outcome;
    }
    return requestClose(null, thrown);
  }
}
