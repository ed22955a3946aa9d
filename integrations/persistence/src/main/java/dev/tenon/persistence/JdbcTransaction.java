package dev.tenon.persistence;

import dev.tenon.Teardown;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Runs one scope's JDBC transaction. */
final class JdbcTransaction {
  private final Connection connection;
  private final TransactionGate gate = new TransactionGate();
  private final ConnectionWatcher watcher;
  private @Nullable AutoCloseable restoreOptions;
  private boolean restoresAutoCommit;

  private JdbcTransaction(Connection connection, PostgresDriver postgres) {
    this.connection = connection;
    this.watcher = new ConnectionWatcher(postgres, gate);
  }

  static Connection begin(
      DataSource source, TransactionOptions options, PostgresDriver postgres, Teardown teardown)
      throws SQLException {
    JdbcTransaction transaction = new JdbcTransaction(source.getConnection(), postgres);
    teardown.onClose(failure -> transaction.gate.end(transaction::release));
    transaction.start(options);
    teardown.onComplete(
        failure ->
            transaction.gate.complete(
                failure, transaction::commit, transaction.connection::rollback));
    return transaction.watcher.watch(transaction.connection);
  }

  private void start(TransactionOptions options) throws SQLException {
    restoresAutoCommit = connection.getAutoCommit();
    restoreOptions = options.applyUntilClosed(connection);
    connection.setAutoCommit(false);
  }

  private void commit() throws SQLException {
    SQLException lost = watcher.reasonNotToCommit(connection);
    if (lost != null) {
      throw lost;
    }
    connection.commit();
  }

  private void release() throws Exception {
    try (connection) {
      // A stream may have read after the commit. Without this, restoring auto-commit would commit
      // what it wrote.
      if (!connection.isClosed() && !connection.getAutoCommit()) {
        connection.rollback();
        connection.setAutoCommit(restoresAutoCommit);
        if (restoreOptions != null) {
          restoreOptions.close();
        }
      }
    }
  }
}
