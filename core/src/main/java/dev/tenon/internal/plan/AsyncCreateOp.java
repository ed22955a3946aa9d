package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.AsyncResult;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The creation of a service whose asynchronous factory may have been started by {@link
 * ParallelAsyncOp}. A started call is parked here, under no claim, so that any thread that needs
 * the service can take it over, and no thread holds one claim while it waits for another.
 */
final class AsyncCreateOp implements Op {
  /** A factory that was called. Whoever takes it out of the table must finish or abandon it. */
  record Started(
      @Nullable DefaultScope scope, @Nullable TeardownEntry teardown, AsyncResult delivery) {}

  /** Where a call is parked. A cached service's is for any thread; a singleton's has no scope. */
  private record Place(@Nullable DefaultScope scope, @Nullable Thread thread) {}

  private final InstanceOwnership ownership;
  private final boolean takesTeardown;
  private final UserCodeCall factory;
  private final boolean cached;

  /** Guarded by its own monitor. */
  private final Map<Place, List<Started>> parked = new HashMap<>();

  /** {@code factory} returns the stage as it is. */
  AsyncCreateOp(
      InstanceOwnership ownership, boolean takesTeardown, UserCodeCall factory, boolean cached) {
    this.ownership = ownership;
    this.takesTeardown = takesTeardown;
    this.factory = factory;
    this.cached = cached;
  }

  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry outer) {
    Started started = take(scope, null);
    return finish(started != null ? started : start(scope));
  }

  Started start(@Nullable DefaultScope scope) {
    TeardownEntry teardown = takesTeardown ? ownership.begin(requireNonNull(scope)) : null;
    try {
      return new Started(
          scope, teardown, ownership.follow(factory.run(scope, teardown, null, null)));
    } catch (Throwable failure) {
      throw ownership.failed(failure, scope, teardown, null);
    }
  }

  Object finish(Started started) {
    Object instance;
    try {
      instance = ownership.await(started.scope, started.delivery);
    } catch (Throwable failure) {
      throw ownership.failed(failure, started.scope, started.teardown, null);
    }
    ownership.succeeded(started.scope, started.teardown, instance);
    return instance;
  }

  /** Has what the call delivers, now or later, torn down as failed. */
  void abandon(Started started, Throwable cause) {
    // The resource first: the hooks are then newer, and run before it is closed.
    ownership.abandon(started.scope, started.delivery);
    ownership.registerFailed(cause, started.scope, started.teardown, null);
  }

  void abandonIn(DefaultScope scope, Throwable cause) {
    Started started = take(scope, null);
    if (started != null) {
      abandon(started, cause);
    }
  }

  /** The ledger for an attempt at the singleton: that of its started call, if there is one. */
  DefaultScope takeLedger(SingletonBinding holder) {
    Started started = take(null, null);
    if (started == null) {
      return holder.newLedger();
    }
    park(started.scope, started);
    return requireNonNull(started.scope);
  }

  void park(@Nullable DefaultScope scope, Started started) {
    synchronized (parked) {
      parked.computeIfAbsent(place(scope), place -> new ArrayList<>()).add(started);
    }
  }

  /** The call that is parked for a cached service, or null. It stays parked. */
  @Nullable Started peek(@Nullable DefaultScope scope) {
    synchronized (parked) {
      List<Started> calls = parked.get(place(scope));
      return calls == null ? null : calls.get(0);
    }
  }

  /** Takes out {@code wanted}, or with null the oldest call. Returns null if it is not there. */
  @Nullable Started take(@Nullable DefaultScope scope, @Nullable Started wanted) {
    Place place = place(scope);
    synchronized (parked) {
      List<Started> calls = parked.get(place);
      int index = calls == null ? -1 : wanted == null ? 0 : calls.indexOf(wanted);
      if (calls == null || index < 0) {
        return null;
      }
      if (calls.size() == 1) {
        parked.remove(place);
      }
      return calls.remove(index);
    }
  }

  private Place place(@Nullable DefaultScope scope) {
    return new Place(scope, cached ? null : Thread.currentThread());
  }
}
