package dev.tenon.persistence;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the application's calls apart from the end of their transaction.
 *
 * <p>A scope can end while another thread still works, as after a time-out. Its statement could
 * then run after auto-commit is restored, or on a connection that the pool has lent again. So each
 * call, the completion and the release take one lock, and each call checks the phase under it. A
 * failure is marked before it takes the lock, so that a callback that holds it fails at its next
 * statement.
 */
final class TransactionGate {
  static final String ENDED =
      "The scope's transaction has ended, as after a failure or a time-out. Give later work a new scope.";

  static final String COMMITTED =
      "The scope's transaction has committed, so this write would be lost. Write in a child scope. A service whose onComplete hook writes must take the connection directly, so that its hook runs first.";

  /** What runs under the lock. */
  interface Action {
    @Nullable Object run() throws Throwable;
  }

  /** A commit, a rollback or a release. */
  interface Step {
    void run() throws Exception;
  }

  private enum Phase {
    OPEN,
    /** A stream may still read. */
    COMMITTED,
    ENDED
  }

  private final ReentrantLock lock = new ReentrantLock();
  private volatile Phase phase = Phase.OPEN;

  @Nullable Object alone(Action action) throws Throwable {
    lock.lock();
    try {
      return action.run();
    } finally {
      lock.unlock();
    }
  }

  /** Commits, or rolls back if the scope has failed or the commit does. */
  void complete(@Nullable Throwable failure, Step commit, Step rollback) throws Exception {
    if (failure != null) {
      rollBackAfter(failure, rollback);
      return;
    }
    lock.lock();
    try {
      commit.run();
      phase = Phase.COMMITTED;
    } catch (Exception | Error refused) {
      rollBackAfter(refused, rollback);
      throw refused;
    } finally {
      lock.unlock();
    }
  }

  // A connection that cannot roll back is lost with its work, so the first failure stays the one to
  // report.
  private void rollBackAfter(Throwable failure, Step rollback) {
    try {
      end(rollback);
    } catch (Exception second) {
      if (second != failure) {
        failure.addSuppressed(second);
      }
    }
  }

  /** Refuses further work, and takes this step once the call in progress has returned. */
  void end(Step step) throws Exception {
    phase = Phase.ENDED;
    lock.lock();
    try {
      step.run();
    } finally {
      lock.unlock();
    }
  }

  boolean hasCommitted() {
    return phase == Phase.COMMITTED;
  }

  boolean hasEnded() {
    return phase == Phase.ENDED;
  }
}
