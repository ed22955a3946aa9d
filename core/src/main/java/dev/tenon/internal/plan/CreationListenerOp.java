package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.CreationListener;
import dev.tenon.Teardown;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A creation between the two calls of each listener. */
record CreationListenerOp(
    List<CreationListener> listeners, InstanceOwnership ownership, TieredPlan creation)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    List<Teardown.Hook> started = start();
    Object instance;
    try {
      instance = creation.select(scope).run(scope, null);
    } catch (RuntimeException | Error failure) {
      end(started, failure);
      throw failure;
    }
    end(started, null);
    return instance;
  }

  @Override
  public Object make(@Nullable DefaultScope scope, @Nullable Object[] given) {
    List<Teardown.Hook> started = start();
    Object instance;
    try {
      instance = creation.make(scope, given);
    } catch (RuntimeException | Error failure) {
      end(started, failure);
      throw failure;
    }
    end(started, null);
    return instance;
  }

  private List<Teardown.Hook> start() {
    List<Teardown.Hook> started = new ArrayList<>(listeners.size());
    try {
      for (CreationListener listener : listeners) {
        started.add(
            requireNonNull(
                listener.onCreate(ownership.service()), "A CreationListener returned null."));
      }
    } catch (RuntimeException | Error failure) {
      end(started, failure);
      throw failure;
    }
    return started;
  }

  private void end(List<Teardown.Hook> started, @Nullable Throwable failure) {
    Throwable first = failure;
    // Like teardown, the hooks run with the interrupt flag clear.
    boolean interrupted = Thread.interrupted();
    for (int i = started.size() - 1; i >= 0; i--) {
      try {
        started.get(i).run(failure);
      } catch (Throwable thrown) {
        interrupted |= thrown instanceof InterruptedException;
        if (first == null) {
          first = thrown;
        } else if (first != thrown) {
          first.addSuppressed(thrown);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure == null && first != null) {
      throw ownership.unchecked(first);
    }
  }
}
