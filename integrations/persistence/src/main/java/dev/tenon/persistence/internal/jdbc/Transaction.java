package dev.tenon.persistence.internal.jdbc;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One scope's work on one database: a transaction, and after its commit another if there is more.
 * Each borrows a connection at its first statement and gives it back at its end. JDBC and JPA both
 * reach it through a {@link ConnectionView}, so they share it and follow the same rules.
 *
 * <p>Each call from a view, the commit and the rollback take the {@link CallLock}. A scope records
 * its failure before it runs any hook, and each call checks for that under the lock. So no
 * statement can run after the rollback, on a connection that the pool has lent again.
 */
public final class Transaction {
  public static final String ENDED =
      "The scope's transaction has ended, as after a failure or a time-out. Give later work a new scope.";

  /** What runs under the lock. */
  public interface Call {
    @Nullable Object run() throws Exception;
  }

  /** What runs under the lock, and has no result. */
  interface Step {
    void run() throws SQLException;
  }

  final TransactionOptions options;
  final @Nullable DataSource pool;
  private final ScopeDetails scope;
  private final PostgresDriver postgres;
  private final CallLock lock = new CallLock();
  private final Map<ConnectionSetting, @Nullable Object> settings =
      new EnumMap<>(ConnectionSetting.class);

  /** If so, it serves an error page or the like, and rolls back when the scope closes. */
  private final boolean followsFailure;

  private volatile @Nullable ConnectionSource source;
  private volatile @Nullable PersistenceContext entities;
  private volatile @Nullable BorrowedConnection borrowed;
  private volatile boolean inUse;
  private volatile boolean closed;

  /** An entity can change without any call, so only a flush finds that out. */
  private volatile boolean entitiesMayHaveChanged;

  // Guarded by the lock.
  private boolean hasCommitted;
  private boolean rolledBackByCaller;
  private boolean awaitsProviderCommit;

  Transaction(
      ScopeDetails scope,
      @Nullable DataSource pool,
      TransactionOptions options,
      PostgresDriver postgres) {
    this.scope = scope;
    this.pool = pool;
    this.options = options;
    this.postgres = postgres;
    this.followsFailure = scope.hasFailed();
    if (options.isolation() != null) {
      settings.put(ConnectionSetting.ISOLATION, options.isolation());
    }
    if (options.readOnly()) {
      settings.put(ConnectionSetting.READ_ONLY, true);
    }
    if (pool != null) {
      source = pool::getConnection;
    }
  }

  /** Adds an entity manager, and takes connections from its provider from now on. */
  public void attach(PersistenceContext context, ConnectionSource provider) {
    source = provider;
    entities = context;
    entitiesMayHaveChanged = true;
  }

  static SQLException endsWithScope() {
    return new SQLException(
        "This connection commits with its scope. For a transaction of its own, use scope.inChild(...).",
        "2D000");
  }

  public @Nullable Object locked(Call call) throws Exception {
    lock.lock();
    try {
      return call.run();
    } finally {
      lock.unlock();
    }
  }

  void lockedStep(Step step) throws SQLException {
    lock.lock();
    try {
      step.run();
    } finally {
      lock.unlock();
    }
  }

  public boolean hasEnded() {
    return closed || (scope.hasFailed() && !followsFailure);
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isInUse() {
    return inUse;
  }

  /** Whether a commit could have anything to store. */
  boolean mayHaveWork() {
    return inUse || entitiesMayHaveChanged || borrowed != null;
  }

  void assumeEntitiesUnchanged() {
    entitiesMayHaveChanged = false;
  }

  public void markInUse() {
    if (!inUse) {
      inUse = true;
    }
  }

  void checkNotEnded() throws SQLException {
    if (hasEnded()) {
      throw new SQLException(ENDED, "25000");
    }
  }

  /** Returns a driver's error, or the reason for it if the statement was cancelled here. */
  SQLException explain(SQLException error) {
    return hasEnded() ? new SQLException(ENDED, "25000", error) : error;
  }

  @Nullable BorrowedConnection borrowedOrNull() {
    return borrowed;
  }

  /** Returns the connection, and begins a transaction if none is open. Needs the lock. */
  BorrowedConnection borrow() throws SQLException {
    checkNotEnded();
    markInUse();
    BorrowedConnection current = borrowed;
    if (current == null) {
      current = BorrowedConnection.begin(requireNonNull(source), pool, settings, postgres);
      borrowed = current;
      // The scope may have failed during the wait for the pool. Its rollback follows this call.
      checkNotEnded();
    }
    return current;
  }

  /** Needs the lock. */
  void change(ConnectionSetting setting, @Nullable Object value) throws SQLException {
    borrow().change(setting, value);
    settings.put(setting, value);
  }

  /** Answers {@code rollback()} on a view. Needs the lock. */
  void rollBackForCaller() throws SQLException {
    rolledBackByCaller = true;
    markInUse();
    BorrowedConnection current = borrowed;
    if (current != null) {
      current.restart();
    }
  }

  /** Throws if the work is known to be lost. Needs the lock. */
  public void checkCanCommit() throws SQLException {
    if (rolledBackByCaller) {
      throw new SQLTransactionRollbackException(
          "The transaction cannot commit: rollback() was called on its connection. Fail the scope instead, or roll back to a savepoint.",
          "40000");
    }
    BorrowedConnection current = borrowed;
    if (current != null) {
      current.checkCanCommit();
    }
  }

  /** Finds out what can be known before the commit, once the call in progress has returned. */
  void prepare(boolean flush) throws SQLException {
    lock.lock();
    try {
      PersistenceContext context = entities;
      if (context != null) {
        context.checkCanCommit();
        if (flush && mayHaveWork()) {
          context.flush();
        }
      }
      checkCanCommit();
      if (inUse) {
        checkNotEnded();
      }
    } finally {
      lock.unlock();
    }
  }

  void commit() throws SQLException {
    lock.lock();
    try {
      PersistenceContext context = entities;
      if (context != null && mayHaveWork()) {
        commitThrough(context);
        entitiesMayHaveChanged = true;
      } else {
        commitConnection();
      }
      inUse = false;
      hasCommitted = true;
    } finally {
      lock.unlock();
    }
  }

  // The provider makes the commit, so that its caches and listeners learn the true outcome.
  private void commitThrough(PersistenceContext context) throws SQLException {
    awaitsProviderCommit = true;
    try {
      context.commit();
      if (awaitsProviderCommit) {
        // The provider had nothing to commit, but JDBC may have.
        commitConnection();
      }
    } catch (RuntimeException failure) {
      if (awaitsProviderCommit) {
        throw failure;
      }
      Log.PERSISTENCE.error(
          "The JPA provider failed after its commit. The work is stored.", failure);
    } finally {
      awaitsProviderCommit = false;
    }
  }

  /** Answers {@code commit()} on a provider's view. Needs the lock. */
  void commitForProvider() throws SQLException {
    if (!awaitsProviderCommit) {
      throw endsWithScope();
    }
    commitConnection();
    awaitsProviderCommit = false;
  }

  private void commitConnection() throws SQLException {
    checkCanCommit();
    BorrowedConnection current = borrowed;
    if (current != null) {
      current.commit(/* first= */ !hasCommitted);
      borrowed = current.hasEnded() ? null : current;
    }
  }

  /**
   * Gives back a connection that a commit kept for a statement, once that is closed. Needs the
   * lock.
   */
  void giveBackIfIdle() {
    BorrowedConnection current = borrowed;
    if (!inUse && current != null && current.isIdle()) {
      borrowed = null;
      current.rollBack();
    }
  }

  /** Cancels what is running, and rolls back. It waits only briefly, and throws nothing. */
  void rollBack() {
    endWork(PersistenceContext::rollBack);
  }

  /** As {@link #rollBack}, and refuses work from now on. */
  void close() {
    closed = true;
    endWork(PersistenceContext::close);
  }

  private void endWork(Consumer<PersistenceContext> entityStep) {
    lock.runAfterCancelling(
        this::cancel,
        () -> {
          BorrowedConnection current = borrowed;
          borrowed = null;
          if (current != null) {
            current.rollBack();
          }
          PersistenceContext context = entities;
          try {
            if (context != null) {
              entityStep.accept(context);
            }
          } catch (RuntimeException failure) {
            Log.PERSISTENCE.warn("An entity manager could not be ended cleanly.", failure);
          }
          rolledBackByCaller = false;
          inUse = false;
        });
  }

  void cancel() {
    BorrowedConnection current = borrowed;
    if (current != null) {
      current.cancel();
    }
  }
}
