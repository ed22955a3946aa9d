package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import dev.tenon.TeardownException;
import dev.tenon.internal.support.CreationOwner;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.TransactionalResource;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Owns the objects created in a scope or for a singleton, and takes them through completion and
 * close.
 */
public abstract class TeardownOwner implements CreationOwner {
  /** {@code complete()} or {@code fail()} came before {@code close()}. */
  static final int DECIDED = 1;

  /**
   * A thread is running the completion hooks, and will also close if that is asked for meanwhile.
   */
  static final int COMPLETING = 2;

  /** {@code close()} was called. */
  static final int CLOSING = 4;

  /** A hook threw, or success was declared for work that has been rolled back. */
  static final int COMPLETION_FAILED = 8;

  /** A scope that was confined to a thread no longer is. */
  static final int SHARED = 16;

  /** A thread has waited for the completion, so whoever ends it must wake waiters. */
  static final int AWAITED = 32;

  /** A thread other than the scope's opener has come to claim a slot. */
  static final int CONTENDED = 64;

  // Field updaters, since the first VarHandle costs a cold JVM milliseconds.
  private static final AtomicIntegerFieldUpdater<TeardownOwner> STATE =
      AtomicIntegerFieldUpdater.newUpdater(TeardownOwner.class, "state");
  private static final AtomicReferenceFieldUpdater<TeardownOwner, @Nullable TeardownEntry> NEWEST =
      AtomicReferenceFieldUpdater.newUpdater(TeardownOwner.class, TeardownEntry.class, "newest");
  private static final AtomicReferenceFieldUpdater<TeardownOwner, @Nullable Throwable> FAILURE =
      AtomicReferenceFieldUpdater.newUpdater(TeardownOwner.class, Throwable.class, "failure");

  private static final AtomicIntegerFieldUpdater<TeardownOwner> ACTION_COUNT =
      AtomicIntegerFieldUpdater.newUpdater(TeardownOwner.class, "actionCount");

  final AbstractContainer container;

  /** Null unless the container confines its scopes. */
  final @Nullable Thread confinedTo;

  volatile int state;

  /**
   * Whether a thread has waited for a slot. Racy on purpose: a waiter also looks again by itself.
   */
  boolean hasWaiters;

  volatile @Nullable Throwable failure;

  /** How many {@code afterCommit} actions have been added. */
  volatile int actionCount;

  volatile @Nullable TransactionalResource resource;

  /** The thread that holds {@link #COMPLETING}. Each thread only compares it with itself. */
  private @Nullable Thread completer;

  /** Whether a hook has been added since the outcome, so that a completion must look again. */
  private volatile boolean hookAdded;

  /** The top of the teardown stack, or {@link TeardownEntry#SEALED}. */
  private volatile @Nullable TeardownEntry newest;

  /** The stack as it was sealed. Published by the sealing. */
  private @Nullable TeardownEntry sealedEntries;

  /**
   * Failed creations that had no stack left to register themselves, each as {@code {ownership,
   * failure, entry, instance, next}}. Two threads that overflow at once in one scope can race here.
   */
  public volatile Object @Nullable [] stranded;

  TeardownOwner(AbstractContainer container, @Nullable Thread confinedTo) {
    this.container = container;
    this.confinedTo = confinedTo;
  }

  /** Whether the resource is the caller's or an outer owner's, apart from the container's. */
  abstract boolean isBorrowed(Object resource);

  abstract ResolutionException closedError();

  /** Closes, in the one thread that was elected to. Adds what that throws to {@code thrown}. */
  @Nullable Throwable closeElected(@Nullable Throwable thrown) {
    return runCloseSteps(thrown);
  }

  @Override
  public final Object resolve(Resolver<?> resolver) {
    return ((Binding) resolver).getFor(this);
  }

  final boolean isConfined() {
    return confinedTo != null && (state & SHARED) == 0;
  }

  final void checkThread() {
    if (confinedTo != null && confinedTo != Thread.currentThread() && (state & SHARED) == 0) {
      throw wrongThread(confinedTo);
    }
  }

  private static IllegalStateException wrongThread(Thread owner) {
    return new IllegalStateException(
        "This scope is confined to the thread "
            + QualifierValue.quote(owner.getName())
            + " by confineScopes(), but "
            + QualifierValue.quote(Thread.currentThread().getName())
            + " used it. Call scope.share() or scope.wrap(task) on the first thread before another one gets the scope.");
  }

  private boolean changeState(int expected, int next) {
    if (confinedTo != null && (expected & SHARED) == 0) {
      STATE.lazySet(this, next);
      return true;
    }
    return STATE.compareAndSet(this, expected, next);
  }

  final void setFlag(int flag) {
    int seen;
    do {
      seen = state;
    } while ((seen & flag) == 0 && !changeState(seen, seen | flag));
  }

  private boolean changeNewest(@Nullable TeardownEntry expected, TeardownEntry next) {
    if (isConfined()) {
      NEWEST.lazySet(this, next);
      return true;
    }
    return NEWEST.compareAndSet(this, expected, next);
  }

  final @Nullable TeardownEntry entries() {
    TeardownEntry top = newest;
    return top == TeardownEntry.SEALED ? sealedEntries : top;
  }

  final boolean owns(Object resource) {
    TeardownEntry top = entries();
    return top != null && top.stackHolds(resource);
  }

  /**
   * Pushes a creation that has ended, in either way. Returns false if this owner has closed, so
   * that the caller must run the entry itself.
   */
  final boolean push(TeardownEntry entry) {
    for (TeardownEntry top = newest; top != TeardownEntry.SEALED; top = newest) {
      entry.stackOn(top);
      if (changeNewest(top, entry)) {
        return true;
      }
    }
    return false;
  }

  /** As {@link #push}, for a resource that may be on the stack already. */
  final boolean pushUnlessOwned(TeardownEntry entry) {
    while (true) {
      TeardownEntry top = newest;
      // On each turn, so that of two threads with one resource the second sees the first.
      if (entry.resource != null && owns(entry.resource)) {
        entry.disown();
      }
      if (top == TeardownEntry.SEALED) {
        return false;
      }
      if (entry.isEmpty()) {
        return true;
      }
      entry.stackOn(top);
      if (changeNewest(top, entry)) {
        return true;
      }
    }
  }

  private void registerStranded() {
    for (Object[] lost = stranded; lost != null; lost = stranded) {
      ((InstanceOwnership) lost[0])
          .registerFailed((Throwable) lost[1], this, (TeardownEntry) lost[2], lost[3]);
      stranded = (Object[]) lost[4];
    }
  }

  final void noteHookAdded() {
    if (isDecided()) {
      hookAdded = true;
    }
  }

  final boolean takeHookAdded() {
    if (!hookAdded) {
      return false;
    }
    hookAdded = false;
    return true;
  }

  final int numberAction() {
    return ACTION_COUNT.getAndIncrement(this);
  }

  /** Records the first failure, unless this owner has closed. */
  final void recordFailure(Throwable cause) {
    if (newest != TeardownEntry.SEALED) {
      FAILURE.compareAndSet(this, null, cause);
    }
  }

  /**
   * Runs the completion phase for the work done since the last one. Returns what its hooks threw,
   * and sets {@link #COMPLETION_FAILED} if a success cannot be had. A failure that meets a running
   * completion is left to that one, while a success waits for it.
   *
   * @param cause null for success
   * @param primary an exception that is on its way out already
   */
  final @Nullable Throwable decide(@Nullable Throwable cause, @Nullable Throwable primary) {
    if (cause != null) {
      recordFailure(cause);
      if (cause instanceof StackOverflowError && !StackProbe.hasRoom()) {
        // The hooks would overflow too. They run at close, which can wait for room.
        return null;
      }
    }
    if (stranded != null) {
      registerStranded();
    }
    int seen;
    TeardownEntry top;
    do {
      seen = state;
      if ((seen & (COMPLETING | CLOSING)) != 0) {
        return decideWhileBusy(seen, cause, primary);
      }
      top = newest;
      top = top != null && top.stackTakesHooks ? top : null;
    } while (!changeState(seen, seen | DECIDED | (top == null ? 0 : COMPLETING)));
    refuseSuccessIfFailed(cause);
    if (top == null) {
      return null;
    }

    boolean ended = false;
    completer = Thread.currentThread();
    try {
      if ((seen & DECIDED) != 0) {
        dropFinishedHooks(top);
      }
      Throwable thrown = TeardownRunner.complete(this, top, cause, primary);
      if (actionCount != 0) {
        runActionsAfter(cause);
      }
      completer = null;
      do {
        seen = state;
      } while (!changeState(seen, seen & ~COMPLETING));
      ended = true;
      if ((seen & AWAITED) != 0) {
        container.deadlockDetector.wake(this, 0);
      }
      return (seen & CLOSING) != 0 ? closeElected(thrown) : thrown;
    } catch (VirtualMachineError exhausted) {
      if (!ended) {
        // The remaining hooks run at close, as failed.
        failure = exhausted;
        completer = null;
        seen = state;
        state = (seen & ~COMPLETING) | COMPLETION_FAILED;
      }
      if ((seen & CLOSING) != 0) {
        synchronized (container.postponed) {
          container.postponed.chain = new Object[] {this, null, container.postponed.chain};
        }
      }
      throw exhausted;
    }
  }

  private static void dropFinishedHooks(TeardownEntry top) {
    for (TeardownEntry entry = top; entry != null; entry = entry.older) {
      entry.dropFinishedHooks();
    }
  }

  private void refuseSuccessIfFailed(@Nullable Throwable cause) {
    if (cause == null && failure != null) {
      setFlag(COMPLETION_FAILED);
    }
  }

  private void runActionsAfter(@Nullable Throwable cause) {
    // A singleton's actions wait for its close, as all singletons share one outcome.
    if (cause == null && this instanceof DefaultScope) {
      runActionsIfCommitted();
    }
  }

  private void runActionsIfCommitted() {
    if ((state & COMPLETION_FAILED) == 0) {
      AfterCommitRunner.runAll(this);
    }
  }

  private @Nullable Throwable decideWhileBusy(
      int seen, @Nullable Throwable cause, @Nullable Throwable primary) {
    if (completer == Thread.currentThread()) {
      // A hook that calls fail() has failed the completion, even if it is the last.
      if (cause != null) {
        setFlag(COMPLETION_FAILED);
      }
      return null;
    }
    if (cause != null) {
      TransactionalResource enlisted = resource;
      if (enlisted != null && (seen & COMPLETING) != 0) {
        // The completing thread may be waiting for a lock in its flush.
        enlisted.cancel();
      }
      return null;
    }
    if ((seen & COMPLETING) != 0) {
      awaitCompletion();
      return decide(null, primary);
    }
    if ((seen & DECIDED) == 0) {
      throw new TeardownException(
          "complete() was called after close(), which had already counted the scope as failed.",
          failure);
    }
    refuseSuccessIfFailed(null);
    return null;
  }

  private void awaitCompletion() {
    setFlag(AWAITED);
    boolean interrupted = false;
    while ((state & COMPLETING) != 0) {
      try {
        container.deadlockDetector.awaitWhile(this, 0, () -> (state & COMPLETING) != 0);
      } catch (InterruptedException e) {
        // Whether the work is stored is not known yet.
        interrupted = true;
      }
    }
    TeardownRunner.restoreInterrupt(interrupted);
  }

  /**
   * Runs the close phase, unless that is left to a thread that is completing, or has begun. Adds
   * what it throws to {@code thrown}.
   *
   * @param cause what the steps see if there is no failure yet
   */
  final @Nullable Throwable requestClose(@Nullable Throwable cause, @Nullable Throwable thrown) {
    int seen;
    do {
      seen = state;
      if ((seen & CLOSING) != 0) {
        container.postponed.resume();
        return thrown;
      }
    } while (!changeState(seen, seen | CLOSING));

    if ((seen & COMPLETING) != 0) {
      return thrown;
    }
    try {
      if (cause != null && failure == null) {
        failure = cause;
      }
      return closeElected(thrown);
    } catch (VirtualMachineError exhausted) {
      synchronized (container.postponed) {
        container.postponed.chain = new Object[] {this, null, container.postponed.chain};
      }
      throw exhausted;
    }
  }

  /**
   * Seals the stack and runs it. After an overflow it can be called again, and goes on where it
   * was.
   */
  final @Nullable Throwable runCloseSteps(@Nullable Throwable thrownBefore) {
    if (stranded != null) {
      registerStranded();
    }
    Throwable thrown = actionCount == 0 ? thrownBefore : runLateActions(thrownBefore);
    TeardownEntry top;
    while ((top = newest) != TeardownEntry.SEALED) {
      if (top != null) {
        sealedEntries = top;
      }
      if (changeNewest(top, TeardownEntry.SEALED)) {
        break;
      }
    }
    top = sealedEntries;
    if (top == null) {
      return thrown;
    }
    if (failure == null && isDecided()) {
      return TeardownRunner.close(top, null, thrown);
    }
    return closeAsFailed(top, thrown);
  }

  /** Commits what was done since the last completion, if an action is waiting for that. */
  private @Nullable Throwable runLateActions(@Nullable Throwable thrownBefore) {
    TeardownEntry top = entries();
    if (top == null || failure != null || !isDecided() || !AfterCommitRunner.hasActions(this)) {
      return thrownBefore;
    }
    Throwable thrown = TeardownRunner.complete(this, top, null, null);
    runActionsIfCommitted();
    return TeardownRunner.first(thrownBefore, thrown);
  }

  private @Nullable Throwable closeAsFailed(TeardownEntry top, @Nullable Throwable thrown) {
    Throwable outcome = failure;
    if (outcome instanceof StackOverflowError) {
      StackProbe.requireRoom();
    } else if (outcome == null) {
      // As when try-with-resources closes the scope for an error that it cannot tell.
      StackProbe.requireSomeRoom();
      outcome = TeardownRunner.withoutOutcome(top);
    }
    Throwable result = TeardownRunner.close(top, outcome, thrown);
    container.postponed.resume();
    return result;
  }

  final boolean isDecided() {
    return (state & DECIDED) != 0;
  }

  /** Fails and closes, with whatever teardown throws suppressed in {@code primary}. */
  final void abort(Throwable cause, Throwable primary) {
    TeardownRunner.report(decide(cause, cause), primary);
    TeardownRunner.report(requestClose(null, null), primary);
  }
}
