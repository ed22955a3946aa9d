package dev.tenon.internal.runtime;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Which of one container's scopes is current on each thread. */
final class ScopeThreadLocal {
  private static final int INNERMOST = 0;
  private static final int THREAD = 1;

  /**
   * Each thread's cell, which holds its innermost frame. An activation looks it up once, and an
   * array with no frame in it pins no class loader.
   */
  @SuppressWarnings("ThreadLocalUsage") // One for each container, so that containers share nothing.
  private final ThreadLocal<@Nullable Object[]> cells = new ThreadLocal<>();

  final List<ActivationListener> listeners;

  ScopeThreadLocal(List<ActivationListener> listeners) {
    this.listeners = listeners;
  }

  @Nullable DefaultScope get() {
    Object[] cell = cells.get();
    return cell != null && cell[INNERMOST] instanceof Frame frame ? frame.scope : null;
  }

  Scope.Activation activate(DefaultScope scope) {
    ActivationListener.Hook hook = listeners.isEmpty() ? null : scope.activationHook();
    Object[] cell = cells.get();
    if (cell == null) {
      cell = new Object[] {null, Thread.currentThread()};
      cells.set(cell);
    }
    Frame frame = new Frame(scope, cell, (Frame) cell[INNERMOST]);
    cell[INNERMOST] = frame;
    if (hook != null) {
      frame.hooks = hook.activate();
    }
    return frame;
  }

  Runnable wrap(DefaultScope scope, Runnable task) {
    return () -> {
      try (Scope.Activation ignored = activate(scope)) {
        task.run();
      }
    };
  }

  <T extends @Nullable Object> Callable<T> wrap(DefaultScope scope, Callable<T> task) {
    return () -> {
      try (Scope.Activation ignored = activate(scope)) {
        return task.call();
      }
    };
  }

  private static final class Frame implements Scope.Activation {
    private final DefaultScope scope;
    private final @Nullable Object[] cell;
    private final @Nullable Frame outer;
    private Scope.@Nullable Activation hooks;

    Frame(DefaultScope scope, @Nullable Object[] cell, @Nullable Frame outer) {
      this.scope = scope;
      this.cell = cell;
      this.outer = outer;
    }

    @Override
    public void close() {
      if (cell[THREAD] != Thread.currentThread()) {
        throw new IllegalStateException(
            "A scope must be deactivated on the thread that activated it. Use scope.wrap(task) to move work to another thread.");
      }
      // This ends any activation that was left open inside it, and closing one that has ended does
      // nothing.
      for (Frame frame = (Frame) cell[INNERMOST]; frame != null; frame = frame.outer) {
        if (frame == this) {
          if (hooks != null) {
            endHooks();
          }
          cell[INNERMOST] = outer;
          return;
        }
      }
    }

    private void endHooks() {
      for (Frame frame = (Frame) cell[INNERMOST];
          frame != null && frame != outer;
          frame = frame.outer) {
        if (frame.hooks != null) {
          frame.hooks.close();
        }
      }
    }
  }
}
