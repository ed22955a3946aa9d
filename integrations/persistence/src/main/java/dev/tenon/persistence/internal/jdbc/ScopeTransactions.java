package dev.tenon.persistence.internal.jdbc;

import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.internal.support.TransactionalResource;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Holds the transactions of one scope, and ends them together. */
public final class ScopeTransactions implements TransactionalResource {
  /** A transaction has at most one user of each API. */
  public enum Api {
    JDBC,
    JPA;

    public Api other() {
      return this == JDBC ? JPA : JDBC;
    }
  }

  /** A transaction that one module has opened, and the other may still join. */
  private record Vacancy(Key<?> qualifier, Api api, Transaction transaction) {}

  private final ScopeDetails scope;
  private final PostgresDriver postgres;
  private final List<Transaction> newestFirst = new CopyOnWriteArrayList<>();

  // Guarded by this object's monitor.
  private final List<Vacancy> vacancies = new ArrayList<>(1);
  private boolean closed;

  private ScopeTransactions(ScopeDetails scope, PostgresDriver postgres) {
    this.scope = scope;
    this.postgres = postgres;
  }

  public static ScopeTransactions open(Scope scope, Teardown teardown, PostgresDriver postgres) {
    ScopeTransactions all = new ScopeTransactions((ScopeDetails) scope, postgres);
    // The first commit keeps its place among the hooks: after those of the services that use it.
    teardown.onComplete(all);
    all.scope.enlist(all);
    teardown.onClose(all::close);
    return all;
  }

  /**
   * Returns the transaction that the other API has under this qualifier and pool, or else a new
   * one.
   *
   * @param pool null if a JPA provider has no {@code DataSource}
   */
  public synchronized Transaction join(
      Key<?> qualifier, Api api, @Nullable DataSource pool, TransactionOptions options) {
    if (closed) {
      throw new IllegalStateException(Transaction.ENDED);
    }
    for (Vacancy vacancy : vacancies) {
      Transaction other = vacancy.transaction;
      if (vacancy.api == api
          && vacancy.qualifier.equals(qualifier)
          && other.pool == pool
          && !other.hasEnded()) {
        if (!other.options.equals(options)) {
          throw new IllegalStateException(TransactionOptions.CONFLICT);
        }
        vacancies.remove(vacancy);
        return other;
      }
    }
    Transaction opened = new Transaction(scope, pool, options, postgres);
    newestFirst.add(0, opened);
    vacancies.add(new Vacancy(qualifier, api.other(), opened));
    return opened;
  }

  @Override
  public boolean isInUse() {
    return newestFirst.stream().anyMatch(Transaction::isInUse);
  }

  @Override
  public void assumeUnchanged() {
    newestFirst.forEach(Transaction::assumeEntitiesUnchanged);
  }

  @Override
  public void cancel() {
    newestFirst.forEach(Transaction::cancel);
  }

  @Override
  public void run(@Nullable Throwable failure) throws SQLException {
    if (failure != null) {
      newestFirst.forEach(Transaction::rollBack);
      return;
    }
    try {
      // A commit flushes anyway, so a flush ahead of it only pays if another could commit first.
      boolean flush = newestFirst.size() > 1;
      for (Transaction transaction : newestFirst) {
        transaction.prepare(flush);
      }
      for (Transaction transaction : newestFirst) {
        transaction.commit();
      }
    } catch (SQLException | RuntimeException | Error refusal) {
      newestFirst.forEach(Transaction::rollBack);
      throw refusal;
    }
  }

  private boolean mayHaveWork() {
    for (Transaction transaction : newestFirst) {
      if (transaction.mayHaveWork()) {
        return true;
      }
    }
    return false;
  }

  private void close(@Nullable Throwable failure) throws SQLException {
    synchronized (this) {
      closed = true;
    }
    try {
      if (failure == null && mayHaveWork()) {
        run(null);
      }
    } finally {
      newestFirst.forEach(Transaction::close);
      newestFirst.clear();
    }
  }

  @Override
  public String toString() {
    return "the scope's transaction";
  }
}
