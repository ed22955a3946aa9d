package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import org.jspecify.annotations.Nullable;

/** Which of one container's scopes is current on each thread. */
final class CurrentScope {
  @SuppressWarnings("ThreadLocalUsage") // One for each container, so that containers share nothing.
  private final ThreadLocal<@Nullable ScopeState> current = new ThreadLocal<>();

  @Nullable ScopeState get() {
    return current.get();
  }

  Scope.Activation activate(ScopeState scope) {
    Restore restore = new Restore(current.get());
    current.set(scope);
    return restore;
  }

  private final class Restore implements Scope.Activation {
    private final Thread thread = Thread.currentThread();
    private final @Nullable ScopeState previous;
    private boolean closed;

    Restore(@Nullable ScopeState previous) {
      this.previous = previous;
    }

    @Override
    public void close() {
      if (thread != Thread.currentThread()) {
        throw new IllegalStateException(
            "A scope must be deactivated on the thread that activated it. Use scope.wrap(task) to move work to another thread.");
      }
      if (!closed) {
        closed = true;
        // A null value pins no class loader, and saves making a weak reference for each request.
        current.set(previous);
      }
    }
  }
}
