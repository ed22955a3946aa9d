package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.TeardownException;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a scope owns, and the two phases that release it. */
public abstract class Ledger extends Slots {
  private static final int SCAN_LIMIT = 16;

  private static final byte OPEN = 0;
  private static final byte COMPLETING = 1;
  private static final byte SETTLED = 2;
  private static final byte CLOSED = 3;

  private @Nullable Entry newest;
  private @Nullable Throwable failure;
  private byte phase;
  private boolean hookThrew;

  /** Whether complete() or fail() was called. Set without the lock when there is no hook to run. */
  private boolean decided;

  Ledger(Engine engine) {
    super(engine);
  }

  /**
   * Lists a creation that has ended, in either way. Leaves the lock held, unless the scope has
   * closed meanwhile: then the service is torn down at once, and the exception for its resolver is
   * returned.
   */
  final @Nullable ResolutionException enlist(
      Entry entry, @Nullable AutoCloseable resource, boolean mayHaveOwner) {
    lock();
    Entry older = newest;
    if (resource != null && !(mayHaveOwner && hasOwner(resource))) {
      entry.own(resource);
    }
    entry.listed = true;
    entry.older = older;
    newest = entry;
    if (older != null && older.index != null) {
      entry.index = older.index;
      older.index.add(entry.resource);
    }
    return phase == CLOSED ? refuseLate(entry) : null;
  }

  private ResolutionException refuseLate(Entry entry) {
    ResolutionException refusal = closed();
    // Nobody got this service, so its work is not committed even if the scope's was.
    Sweep sweep = new Sweep(failure != null ? failure : refusal, engine.debug);
    unlockAndClose(sweep, entry, entry.older);
    sweep.suppressIn(refusal);
    return refusal;
  }

  private boolean hasOwner(AutoCloseable resource) {
    if (resource == this || engine.isShared(resource)) {
      return true;
    }
    for (int slot : engine.inputSlots) {
      if (peek(slot) == resource) {
        return true;
      }
    }
    int scanned = 0;
    for (Entry entry = newest; entry != null; entry = entry.older) {
      if (entry.resource == resource) {
        return true;
      }
      if (entry.index != null || ++scanned > SCAN_LIMIT) {
        return index(requireNonNull(newest)).contains(resource);
      }
    }
    return false;
  }

  private static Set<Object> index(Entry newest) {
    if (newest.index == null) {
      Set<Object> index = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Entry entry = newest; entry != null; entry = entry.older) {
        index.add(entry.resource);
      }
      newest.index = index;
    }
    return newest.index;
  }

  /** Drops the lock that adding a hook took, and runs the hook if no phase is left to do so. */
  final void hookAdded(Entry entry) {
    if (phase != CLOSED || !entry.listed) {
      unlock();
      return;
    }
    Sweep sweep = new Sweep(failure, engine.debug);
    unlockAndClose(sweep, entry, entry.older);
    sweep.rethrow();
  }

  /** Declares success. */
  public final void complete() {
    if (newest == null && live != null) {
      // Nothing to run. A service that another thread lists just now counts as made after
      // completion.
      VarHandle.releaseFence();
      decided = true;
      return;
    }
    decide(null, null);
  }

  /** Declares failure. */
  public final void fail(Throwable cause) {
    decide(requireNonNull(cause, "failure"), null);
  }

  /**
   * Runs the completion phase. What its hooks throw is thrown, or suppressed in {@code primary} if
   * there is one.
   */
  final void decide(@Nullable Throwable cause, @Nullable Throwable primary) {
    lock();
    if (decided || phase != OPEN) {
      boolean tooLate = !decided && cause == null;
      if (failure == null && phase != CLOSED) {
        failure = cause;
      }
      unlock();
      if (tooLate) {
        throw new TeardownException(
            "complete() was called after close(), which had already counted the scope as failed.",
            null);
      }
      return;
    }
    decided = true;
    failure = cause;
    Step hooks = newest == null ? null : newest.takeCompleteHooks(null);
    phase = hooks == null ? SETTLED : COMPLETING;
    unlock();
    if (hooks != null) {
      runCompletion(hooks, cause, primary);
    }
  }

  private void runCompletion(Step hooks, @Nullable Throwable cause, @Nullable Throwable primary) {
    Sweep sweep = new Sweep(cause, engine.debug);
    sweep.complete(hooks, primary);
    lock();
    if (sweep.outcome != null) {
      failure = sweep.outcome;
    }
    hookThrew = sweep.anyThrew();
    phase = SETTLED;
    if (live == null) {
      closeLocked(sweep);
    } else {
      unlock();
    }
    if (primary != null) {
      sweep.suppressIn(primary);
    } else {
      sweep.rethrow();
    }
  }

  /**
   * Waits for a completion that another thread is running, and throws if it fails. Not for use
   * inside a hook.
   */
  final void awaitCompletion() {
    boolean waited = false;
    lock();
    while (phase == COMPLETING) {
      unlock();
      waited = true;
      LockSupport.parkNanos(this, 200_000);
      lock();
    }
    Throwable thrown = waited && hookThrew ? failure : null;
    unlock();
    if (thrown != null) {
      throw new TeardownException(
          "Another thread completed the scope, and an onComplete hook threw.", thrown);
    }
  }

  /** Whether a hook threw in the completion phase. */
  public final boolean completionFailed() {
    lock();
    boolean threw = hookThrew;
    unlock();
    return threw;
  }

  /** Runs the close phase, or leaves it to the thread that is completing. */
  public final void close() {
    lock();
    boolean first = live != null;
    live = null;
    if (!first || phase == COMPLETING) {
      unlock();
    } else if (newest == null) {
      phase = CLOSED;
      unlock();
    } else {
      Sweep sweep = new Sweep(failure, engine.debug);
      closeLocked(sweep);
      sweep.rethrow();
    }
  }

  private void closeLocked(Sweep sweep) {
    phase = CLOSED;
    sweep.outcome = failure;
    unlockAndClose(sweep, requireNonNull(newest), null);
  }

  /**
   * Takes what is pending from {@code first} down to just before {@code end}, then runs it
   * unlocked.
   */
  private void unlockAndClose(Sweep sweep, Entry first, @Nullable Entry end) {
    Step lateHooks = first.takeCompleteHooks(end);
    Step closeSteps = first.takeCloseSteps(end);
    boolean abandoned = !decided && sweep.outcome == null;
    unlock();
    if (abandoned) {
      sweep.abandon(lateHooks, closeSteps);
    }
    sweep.close(lateHooks, closeSteps);
  }
}
