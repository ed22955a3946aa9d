package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ScopeFunction;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A scope: a lock, slots and a ledger in one object, so that opening it allocates little. */
public final class ScopeState extends Ledger implements Scope {
  ScopeState(Engine engine) {
    super(engine);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T get(Class<T> type) {
    return (T) engine.binding(type).get(this);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T get(Key<T> key) {
    return (T) engine.binding(key).get(this);
  }

  @Override
  public <T> Scope set(Class<T> type, T value) {
    return set(engine.binding(type), value);
  }

  @Override
  public <T> Scope set(Key<T> key, T value) {
    return set(engine.binding(key), value);
  }

  private Scope set(Binding binding, Object value) {
    requireNonNull(value, "value");
    int slot = binding.inputSlot;
    if (slot == Binding.NO_INPUT) {
      throw new ResolutionException(
          binding.service.key() + " is not a scope input. Declare it with addScopeInput.");
    }
    Object earlier;
    try {
      lockOpen();
      earlier = peek(slot);
      if (earlier == null) {
        fill(root(), slot, value);
      }
    } finally {
      unlock();
    }
    if (earlier != null && earlier != value) {
      throw new ResolutionException(
          "The scope input "
              + binding.service.key()
              + " is set already, and services may hold that value. Open a new scope for another.");
    }
    return this;
  }

  @Override
  public Activation activate() {
    return engine.current.activate(this);
  }

  @Override
  public Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    return () -> {
      try (Activation ignored = activate()) {
        task.run();
      }
    };
  }

  @Override
  public <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    requireNonNull(task, "task");
    return () -> {
      try (Activation ignored = activate()) {
        return task.call();
      }
    };
  }

  /** Runs {@code function} with this scope current, then both phases. */
  <T extends @Nullable Object, E extends Exception> T runToEnd(ScopeFunction<T, E> function)
      throws E {
    T result;
    try (Activation ignored = activate()) {
      try {
        result = function.apply(this);
        complete();
        awaitCompletion();
      } catch (Throwable failure) {
        abort(failure);
        throw failure;
      }
      close();
    }
    return result;
  }

  /** Fails and closes, with whatever teardown throws suppressed in {@code failure}. */
  void abort(Throwable failure) {
    decide(failure, failure);
    try {
      close();
    } catch (Throwable fromClose) {
      Sweep.attach(failure, fromClose);
    }
  }
}
