package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The holder of a singleton or an instance. Reading it is one volatile load. */
public final class SingletonBinding extends Binding {
  private static final AtomicReferenceFieldUpdater<SingletonBinding, @Nullable CreationClaim>
      CLAIM =
          AtomicReferenceFieldUpdater.newUpdater(
              SingletonBinding.class, CreationClaim.class, "claim");

  /**
   * Whose turn it is to create the service. Cleared afterwards, so that it keeps no thread alive.
   */
  private volatile @Nullable CreationClaim claim;

  public SingletonBinding(AbstractContainer container, ServiceGraph.Service service, Plan plan) {
    super(container, service, plan);
    container.singletons.add(this);
  }

  /** The singleton if it is created, else null. */
  public @Nullable Object peek() {
    return shared;
  }

  /** Fills the holder at build with a registered instance. */
  public void preset(Object instance) {
    shared = instance;
  }

  @Override
  public Object get() {
    Object value = shared;
    return value != null ? value : plan.run(null);
  }

  @Override
  public Object get(Scope scope) {
    own(scope);
    return get();
  }

  /**
   * The singleton, or this thread's {@link CreationClaim} to make it, which it must {@link
   * #release}.
   */
  public Object claimOrAwait() {
    while (true) {
      Object value = shared;
      container.checkUsable(service);
      if (value != null) {
        return value;
      }
      CreationClaim mine = new CreationClaim(service);
      mine.latch();
      if (!CLAIM.compareAndSet(this, null, mine)) {
        CreationClaim other = claim;
        if (other != null) {
          container.deadlockDetector.await(other);
        }
      } else if (shared == null && container.isUsable(service)) {
        return mine;
      } else {
        // Another thread's whole turn fell between our read and our claim.
        release(mine);
      }
    }
  }

  /** A scope to create the singleton in, which holds what this one attempt leaves to tear down. */
  public DefaultScope newLedger() {
    return DefaultScope.ledger(container);
  }

  /** Publishes the singleton. If this throws, the caller still has to discard the ledger. */
  public void publish(DefaultScope ledger, Object instance) {
    if (container.debug) {
      Log.CORE.debug("Created the singleton " + service);
    }
    if (!container.singletons.adopt(service, ledger)) {
      throw AbstractContainer.closed();
    }
    container.addContainerOwned(instance);
    shared = instance;
    // Shutdown retires a service and then empties its holder; we do the same in reverse.
    if (!container.isUsable(service)) {
      shared = null;
    }
  }

  /** Tears a failed attempt down, with what that throws suppressed in {@code failure}. */
  public static void discard(DefaultScope ledger, Throwable failure) {
    // As in a scope, the hooks see what the factory threw, and not its wrapper.
    Throwable cause = failure instanceof ResolutionException ? failure.getCause() : null;
    ledger.abort(cause != null ? cause : failure, failure);
  }

  public void release(CreationClaim mine) {
    claim = null;
    mine.end();
  }

  /** Refuses a singleton that shutdown reached while it was being created. */
  public void checkUsable() {
    container.checkUsable(service);
  }
}
