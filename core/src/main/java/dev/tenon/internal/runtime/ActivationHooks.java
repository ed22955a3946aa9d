package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import dev.tenon.internal.support.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Runs the hooks that the activation listeners gave for one scope and its children. */
final class ActivationHooks implements ActivationListener.Hook {
  static final ActivationHooks NONE = new ActivationHooks(List.of());

  private final List<ActivationListener.Hook> hooks;

  private ActivationHooks(List<ActivationListener.Hook> hooks) {
    this.hooks = hooks;
  }

  static ActivationHooks of(Scope scope, List<ActivationListener> listeners) {
    List<ActivationListener.Hook> hooks = new ArrayList<>(listeners.size());
    for (ActivationListener listener : listeners) {
      try {
        hooks.add(requireNonNull(listener.hookFor(scope), "It returned null."));
      } catch (RuntimeException | LinkageError failure) {
        report(failure);
      }
    }
    return new ActivationHooks(hooks);
  }

  @Override
  public Scope.Activation activate() {
    Deque<Scope.Activation> begun = new ArrayDeque<>(hooks.size());
    for (ActivationListener.Hook hook : hooks) {
      try {
        begun.push(hook.activate());
      } catch (RuntimeException | LinkageError failure) {
        report(failure);
      }
    }
    return () -> {
      while (!begun.isEmpty()) {
        try {
          begun.pop().close();
        } catch (RuntimeException | LinkageError failure) {
          report(failure);
        }
      }
    };
  }

  // A scope is also activated to commit and to close, which a logging context must not prevent.
  private static void report(Throwable failure) {
    Log.CORE.error("An ActivationListener failed.", failure);
  }
}
