package dev.tenon.persistence.internal.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Drives SQLite's transactions by SQL.
 *
 * <p>Without auto-commit, its driver expects a transaction to be open at all times. It does not
 * notice when an error rolls that back, and later statements then commit one by one. And its {@code
 * commit()} begins the next transaction, which in immediate mode waits for the write lock and can
 * fail after the work is stored. So each end is followed here by a plain {@code begin}, which takes
 * no lock.
 */
final class SqliteDialect extends Dialect {
  // The code of an error does not tell: a conflict undoes the transaction under OR ROLLBACK alone.
  @Override
  boolean survived(Connection connection, SQLException error) throws SQLException {
    return !beginIfEnded(connection);
  }

  /** Returns whether no transaction was open. One is now. */
  private static boolean beginIfEnded(Connection connection) throws SQLException {
    try {
      execute(connection, "begin");
      return true;
    } catch (SQLException refusal) {
      if (String.valueOf(refusal.getMessage()).contains("within a transaction")) {
        return false;
      }
      throw refusal;
    }
  }

  @Override
  void begin(Connection connection, boolean readOnly) throws SQLException {
    if (readOnly && connection.getAutoCommit()) {
      // The driver's own might take the write lock.
      execute(connection, "begin");
    } else {
      super.begin(connection, readOnly);
    }
  }

  @Override
  void commit(Connection connection) throws SQLException {
    end(connection, "commit");
  }

  @Override
  void rollBack(Connection connection) throws SQLException {
    var unused = beginIfEnded(connection);
    end(connection, "rollback");
  }

  private static void end(Connection connection, String sql) throws SQLException {
    execute(connection, connection.getAutoCommit() ? sql : sql + "; begin");
  }

  @Override
  boolean isReadOnly(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet flag = statement.executeQuery("pragma query_only")) {
      return flag.next() && flag.getBoolean(1);
    }
  }

  // The driver takes its own flag only when it opens a connection.
  @Override
  void setReadOnly(Connection connection, boolean readOnly) throws SQLException {
    execute(connection, "pragma query_only = " + readOnly);
  }

  private static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }
}
