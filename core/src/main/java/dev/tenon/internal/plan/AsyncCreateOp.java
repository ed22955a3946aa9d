package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.internal.runtime.AsyncResult;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.SingletonAttempt;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TeardownEntry;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Creates a service whose asynchronous factory may have been started by {@link ParallelAsyncOp}. A
 * started call is parked here, under no claim, so that any thread that needs the service can take
 * it over, and no thread holds one claim while it waits for another.
 */
final class AsyncCreateOp extends Op implements SingletonBinding.EarlyStart {
  /** A factory that was called. Whoever takes it out of the table must finish or abandon it. */
  record Started(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry teardown, AsyncResult result) {}

  /** Where a call is parked. A cached service's is for any thread; a singleton's has no owner. */
  private record Place(@Nullable TeardownOwner owner, @Nullable Thread thread) {}

  private final InstanceOwnership ownership;
  private final boolean takesTeardown;
  private final CallOp factory;
  private final boolean cached;

  /** Guarded by its own monitor. */
  private final Map<Place, List<Started>> parked = new HashMap<>();

  AsyncCreateOp(
      InstanceOwnership ownership, boolean takesTeardown, CallOp factory, boolean cached) {
    this.ownership = ownership;
    this.takesTeardown = takesTeardown;
    this.factory = factory;
    this.cached = cached;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    Started started = take(owner, null);
    return finish(started != null ? started : start(owner));
  }

  Started start(@Nullable TeardownOwner owner) {
    InstanceOwnership.shareScope(owner);
    TeardownEntry teardown =
        takesTeardown ? InstanceOwnership.begin(requireNonNull(owner), ownership.service()) : null;
    try {
      return new Started(owner, teardown, ownership.follow(factory.call(owner, teardown, null)));
    } catch (Throwable failure) {
      try {
        ownership.registerFailed(failure, owner, teardown, null);
      } catch (VirtualMachineError exhausted) {
        if (owner != null) {
          owner.stranded = new Object[] {ownership, failure, teardown, null, owner.stranded};
        }
      }
      throw ownership.unchecked(failure);
    }
  }

  Object finish(Started started) {
    Object instance = null;
    TeardownEntry entry = started.teardown;
    try {
      instance = ownership.await(started.owner, entry, started.result);
      entry = ownership.acceptResult(started.owner, entry, instance);
    } catch (Throwable failure) {
      ownership.registerFailed(failure, started.owner, entry, instance);
      throw ownership.unchecked(failure);
    }
    ResolutionException refusal = ownership.register(started.owner, entry, instance);
    if (refusal != null) {
      throw refusal;
    }
    return requireNonNull(instance);
  }

  /** Has what the call delivers, now or later, torn down as failed. */
  void abandon(Started started, Throwable cause) {
    ownership.abandon(started.owner, started.teardown, started.result);
    ownership.registerFailed(cause, started.owner, started.teardown, null);
  }

  @Override
  public void abandonIn(SingletonAttempt attempt, Throwable cause) {
    Started started = take(attempt, null);
    if (started != null) {
      abandon(started, cause);
    }
  }

  @Override
  public @Nullable SingletonAttempt takeAttempt() {
    Started started = take(null, null);
    if (started == null) {
      return null;
    }
    park(started.owner, started);
    return (SingletonAttempt) started.owner;
  }

  void park(@Nullable TeardownOwner owner, Started started) {
    synchronized (parked) {
      parked.computeIfAbsent(place(owner), place -> new ArrayList<>()).add(started);
    }
  }

  /** Returns the call that is parked for a cached service, or null. It stays parked. */
  @Nullable Started peek(@Nullable TeardownOwner owner) {
    synchronized (parked) {
      List<Started> calls = parked.get(place(owner));
      return calls == null ? null : calls.get(0);
    }
  }

  /** Takes out {@code wanted}, or with null the oldest call. Returns null if it is not there. */
  @Nullable Started take(@Nullable TeardownOwner owner, @Nullable Started wanted) {
    Place place = place(owner);
    synchronized (parked) {
      List<Started> calls = parked.get(place);
      if (calls == null || (wanted != null && !calls.contains(wanted))) {
        return null;
      }
      if (calls.size() == 1) {
        parked.remove(place);
      }
      return calls.remove(wanted == null ? 0 : calls.indexOf(wanted));
    }
  }

  private Place place(@Nullable TeardownOwner owner) {
    return new Place(owner, cached ? null : Thread.currentThread());
  }
}
