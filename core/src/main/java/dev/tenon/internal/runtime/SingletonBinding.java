package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** Holds a singleton or an instance. Reading it is one volatile load. */
public final class SingletonBinding extends Binding {
  private static final AtomicReferenceFieldUpdater<SingletonBinding, @Nullable Thread> CREATOR =
      AtomicReferenceFieldUpdater.newUpdater(SingletonBinding.class, Thread.class, "creator");

  /** An asynchronous factory that may have been called before the singleton was claimed. */
  public interface EarlyStart {
    /** Returns the attempt in which it was called, or null. */
    @Nullable SingletonAttempt takeAttempt();

    void abandonIn(SingletonAttempt attempt, Throwable cause);
  }

  /** The claim. Cleared afterwards, so that it keeps no thread alive. */
  private volatile @Nullable Thread creator;

  private volatile boolean contended;

  /** Set before shutdown empties the holder, so that the singleton is not created again. */
  private volatile boolean retired;

  public SingletonBinding(AbstractContainer container, ServiceGraph.Service service) {
    super(container, service);
    container.singletons.add(this);
  }

  /** Returns the singleton if it exists, else null. */
  public @Nullable Object peek() {
    return singleton;
  }

  /** Fills the holder at build with a registered instance. */
  public void preset(Object instance) {
    singleton = instance;
  }

  @Override
  public Object get() {
    Object value = singleton;
    return value != null ? value : plan.run(null, null);
  }

  @Override
  public Object get(Scope scope) {
    enter(scope);
    return get();
  }

  public SingletonAttempt newAttempt() {
    return new SingletonAttempt(container);
  }

  /** Returns the singleton, after creating it or waiting for the thread that does. */
  public Object getOrCreate(Plan creation, @Nullable EarlyStart earlyStart) {
    // This frame stays on the stack for each level of a chain, so the work is in other methods.
    Object value = claimOrAwait();
    if (value != null) {
      return value;
    }
    SingletonAttempt attempt = null;
    try {
      attempt = beginAttempt(earlyStart);
      value = creation.run(attempt, null);
      publish(attempt, value);
    } catch (Throwable failure) {
      // Still under the claim, so that the next attempt finds free what this one took.
      if (attempt != null) {
        try {
          attempt.discard(failure, earlyStart);
        } catch (VirtualMachineError exhausted) {
          synchronized (container.postponed) {
            container.postponed.chain = new Object[] {attempt, failure, container.postponed.chain};
          }
        }
      }
      throw failure;
    } finally {
      creator = null;
      wakeWaiters();
    }
    // Shutdown may have reached it while it was being created.
    if (retired) {
      throw container.singletons.refusal(service);
    }
    return value;
  }

  private SingletonAttempt beginAttempt(@Nullable EarlyStart earlyStart) {
    container.postponed.resume();
    SingletonAttempt started = earlyStart == null ? null : earlyStart.takeAttempt();
    return started != null ? started : new SingletonAttempt(container);
  }

  /** Runs an action under the claim, unless the singleton exists. */
  public void ifAbsent(Runnable action) {
    if (claimOrAwait() == null) {
      try {
        action.run();
      } finally {
        creator = null;
        wakeWaiters();
      }
    }
  }

  /** Returns the singleton, or null once this thread has the claim. */
  private @Nullable Object claimOrAwait() {
    while (true) {
      Object value = singleton;
      container.checkUsable(service);
      if (value != null) {
        return value;
      }
      if (CREATOR.compareAndSet(this, null, Thread.currentThread())) {
        // Another thread's whole turn may have come just before the claim.
        if (singleton == null && !retired) {
          return null;
        }
        creator = null;
        wakeWaiters();
        continue;
      }
      contended = true;
      container.deadlockDetector.await(
          new Claim(this, 0, service) {
            @Override
            @Nullable Thread holder() {
              return creator;
            }
          });
    }
  }

  private void wakeWaiters() {
    if (contended) {
      container.deadlockDetector.wake(this, 0);
    }
  }

  private void publish(SingletonAttempt attempt, Object instance) {
    if (container.debug) {
      Log.CORE.debug("Created the singleton " + service);
    }
    if (!container.singletons.adopt(service, attempt)) {
      throw AbstractContainer.closed();
    }
    container.addContainerOwned(instance);
    singleton = instance;
    // Shutdown retires a service and then empties its holder; we do the same in reverse.
    if (!container.isUsable(service)) {
      retire();
    }
  }

  void retire() {
    retired = true;
    singleton = null;
  }
}
