package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import org.jspecify.annotations.Nullable;

/** Which of one container's scopes is current on each thread. */
final class CurrentScope {
  @SuppressWarnings("ThreadLocalUsage") // One for each container, so that containers share nothing.
  private final ThreadLocal<@Nullable Frame> innermost = new ThreadLocal<>();

  @Nullable ScopeState get() {
    Frame frame = innermost.get();
    return frame == null ? null : frame.scope;
  }

  Scope.Activation activate(ScopeState scope) {
    Frame frame = new Frame(scope, innermost.get());
    innermost.set(frame);
    return frame;
  }

  private final class Frame implements Scope.Activation {
    private final Thread thread = Thread.currentThread();
    private final ScopeState scope;
    private final @Nullable Frame outer;

    Frame(ScopeState scope, @Nullable Frame outer) {
      this.scope = scope;
      this.outer = outer;
    }

    @Override
    public void close() {
      if (thread != Thread.currentThread()) {
        throw new IllegalStateException(
            "A scope must be deactivated on the thread that activated it. Use scope.wrap(task) to move work to another thread.");
      }
      // This ends any activation that was left open inside it, and closing one that has ended does
      // nothing.
      for (Frame frame = innermost.get(); frame != null; frame = frame.outer) {
        if (frame == this) {
          // A null value pins no class loader, and saves making a weak reference for each request.
          innermost.set(outer);
          return;
        }
      }
    }
  }
}
