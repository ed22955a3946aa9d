package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.CreationListener;
import dev.tenon.Teardown;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a creation between the two calls of each listener. */
final class CreationListenerOp extends Op {
  private final List<CreationListener> listeners;
  private final InstanceOwnership ownership;
  private final Op creation;

  CreationListenerOp(List<CreationListener> listeners, InstanceOwnership ownership, Op creation) {
    this.listeners = listeners;
    this.ownership = ownership;
    this.creation = creation;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {

    List<Teardown.Hook> started = new ArrayList<>(listeners.size());
    Object instance;
    try {
      start(started);
      instance = creation.run(owner, context);
    } catch (RuntimeException | Error failure) {
      end(started, failure);
      throw failure;
    }
    end(started, null);
    return instance;
  }

  private void start(List<Teardown.Hook> started) {
    for (CreationListener listener : listeners) {
      started.add(
          requireNonNull(
              listener.onCreate(ownership.service()), "A CreationListener returned null."));
    }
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
