package dev.tenon.persistence;

import dev.tenon.Key;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds the settings that both modules have. */
final class TransactionOptions {
  private static final Set<Integer> LEVELS =
      Set.of(
          Connection.TRANSACTION_READ_UNCOMMITTED,
          Connection.TRANSACTION_READ_COMMITTED,
          Connection.TRANSACTION_REPEATABLE_READ,
          Connection.TRANSACTION_SERIALIZABLE);

  private Key<?> qualifier = Key.of(Object.class);
  private @Nullable Integer isolation;
  private boolean readOnly;
  private boolean installed;

  void qualify(Key<?> key) {
    checkNotInstalled();
    qualifier = key;
  }

  void setIsolation(int level) {
    checkNotInstalled();
    if (!LEVELS.contains(level)) {
      throw new IllegalArgumentException(
          level + " is no isolation level. Pass one such as Connection.TRANSACTION_SERIALIZABLE.");
    }
    isolation = level;
  }

  void setReadOnly() {
    checkNotInstalled();
    readOnly = true;
  }

  void markInstalled() {
    installed = true;
  }

  private void checkNotInstalled() {
    if (installed) {
      throw new IllegalStateException(
          "This module is installed already, so this call would have no effect. Make it before install.");
    }
  }

  @SuppressWarnings("unchecked") // It is given that very type.
  <T> Key<T> keyOf(Class<T> type) {
    return (Key<T>) qualifier.withType(type);
  }

  /** As {@link #applyTo}, and returns what takes the settings back. */
  AutoCloseable applyUntilClosed(Connection connection) throws SQLException {
    int levelBefore = isolation == null ? 0 : connection.getTransactionIsolation();
    boolean readOnlyBefore = readOnly && connection.isReadOnly();
    // On PostgreSQL, reading the level without auto-commit begins a transaction.
    if (isolation != null && !connection.getAutoCommit()) {
      connection.rollback();
    }
    applyTo(connection);
    return () -> {
      if (isolation != null) {
        connection.setTransactionIsolation(levelBefore);
      }
      if (readOnly) {
        connection.setReadOnly(readOnlyBefore);
      }
    };
  }

  /** Gives a connection its settings, before its first statement. */
  void applyTo(Connection connection) throws SQLException {
    if (isolation != null) {
      connection.setTransactionIsolation(isolation);
    }
    if (readOnly) {
      connection.setReadOnly(true);
    }
  }
}
