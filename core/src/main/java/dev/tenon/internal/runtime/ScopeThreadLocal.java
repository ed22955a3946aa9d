package dev.tenon.internal.runtime;

import dev.tenon.ActivationListener;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.internal.support.AccessCheck;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Knows which of one container's scopes is current on each thread.
 *
 * <p>A thread that opens a second scope without making it current may be working for either. If a
 * singleton's provider then resolved in the current one, a failed item's writes would commit with
 * its job. So each activation remembers the scopes that were opened during it, and there is no
 * current scope to be had until those have ended or gone to another thread.
 */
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

  /** Saves a look-up where nothing is ever activated. A thread need only see its own write. */
  private boolean everActivated;

  ScopeThreadLocal(List<ActivationListener> listeners) {
    this.listeners = listeners;
  }

  private @Nullable Frame innermost() {
    Object[] cell = cells.get();
    return cell == null ? null : (Frame) cell[INNERMOST];
  }

  /**
   * Returns the current scope, or null if there is none. Throws if another might be meant.
   *
   * @param wanted what is to be resolved there; null if the caller could do anything with the scope
   */
  @Nullable DefaultScope get(InjectedProvider.@Nullable Target wanted) {
    Frame frame = innermost();
    if (frame == null) {
      return null;
    }
    if (frame.opened != null && (wanted == null || wanted.needsScope())) {
      checkUnambiguous(frame.scope, frame.opened, wanted);
    }
    return frame.scope;
  }

  /** Returns the current scope, or else the nearest open one around it, that the check runs in. */
  @Nullable DefaultScope findFor(AccessCheck check) {
    Frame innermost = innermost();
    for (Frame frame = innermost; frame != null; frame = frame.outer) {
      // A request's thread may run its background tasks once the request has ended.
      if ((frame == innermost || frame.scope.isOpen()) && check.runsIn(frame.scope)) {
        return frame.scope;
      }
    }
    return null;
  }

  private static void checkUnambiguous(
      DefaultScope current, Set<DefaultScope> opened, InjectedProvider.@Nullable Target wanted) {
    opened.removeIf(DefaultScope::hasOutcome);
    for (DefaultScope other : opened) {
      if (wanted == null || !current.sharesWith(other, wanted.binding())) {
        throw new ResolutionException(
            (wanted == null ? "The current scope" : "The scope of " + wanted.key())
                + " is ambiguous: this thread has opened another scope, and has not made it current. Use inChild(...) or inScope(...), or call activate() or wrap(...) on the scope that you mean.");
      }
    }
  }

  /** Records that this thread has opened a scope without making it current, and returns it. */
  DefaultScope noteOpened(DefaultScope scope) {
    Frame frame = everActivated ? innermost() : null;
    if (frame != null) {
      if (frame.opened == null) {
        frame.opened = ConcurrentHashMap.newKeySet();
      }
      frame.opened.add(scope);
      scope.openedBeside = frame.opened;
    }
    return scope;
  }

  Scope.Activation activate(DefaultScope scope) {
    ActivationListener.Hook hook = listeners.isEmpty() ? null : scope.activationHook();
    Object[] cell = cells.get();
    if (cell == null) {
      cell = new Object[] {null, Thread.currentThread()};
      cells.set(cell);
      everActivated = true;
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

    /** Concurrent, since a scope leaves it on whichever thread closes it. */
    private @Nullable Set<DefaultScope> opened;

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
