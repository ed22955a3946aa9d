package dev.tenon.persistence.internal.jdbc;

import dev.tenon.internal.support.Log;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A pool's connection, from the first statement of a transaction to its end.
 *
 * <p>A database may roll a whole transaction back for one error, and then run later statements in a
 * new one. So an error counts as fatal unless the {@link Dialect} knows better. From then on, as on
 * PostgreSQL, statements and new savepoints are refused. Any savepoint is therefore older than the
 * error, and a rollback to it can only succeed if the transaction has lived.
 *
 * <p>A commit normally gives the connection back. It keeps it for a next transaction if something
 * could still be using it: see {@link #isStillNeeded}.
 *
 * <p>The {@link Transaction}'s lock guards it, except where a method says otherwise.
 */
final class BorrowedConnection {
  final Connection connection;
  private final ConnectionSource source;
  private final @Nullable DataSource pool;

  /** The open statements, each with the thread that created it. */
  private final Map<Statement, Thread> statements = new ConcurrentHashMap<>(2);

  private final Map<ConnectionSetting, @Nullable Object> originalSettings =
      new EnumMap<>(ConnectionSetting.class);
  private Dialect dialect = new Dialect();
  private boolean originalAutoCommit;
  private boolean readOnly;

  /** Whether the application has an object that works on the connection without a view. */
  private boolean exposed;

  private boolean hasRunSql;
  private boolean hasWritten;
  private @Nullable SQLException fatalError;
  private volatile boolean ended;

  private BorrowedConnection(ConnectionSource source, @Nullable DataSource pool)
      throws SQLException {
    this.source = source;
    this.pool = pool;
    this.connection = source.borrow();
  }

  /** Borrows a connection, and begins a transaction on it. */
  static BorrowedConnection begin(
      ConnectionSource source,
      @Nullable DataSource pool,
      Map<ConnectionSetting, @Nullable Object> settings,
      PostgresDriver postgres)
      throws SQLException {
    BorrowedConnection borrowed = new BorrowedConnection(source, pool);
    try {
      borrowed.begin(settings, postgres);
    } catch (SQLException | RuntimeException | Error failure) {
      borrowed.discard(failure);
      throw failure;
    }
    return borrowed;
  }

  private void begin(Map<ConnectionSetting, @Nullable Object> settings, PostgresDriver postgres)
      throws SQLException {
    dialect = Dialect.of(connection, postgres);
    originalAutoCommit = connection.getAutoCommit();
    if (!settings.isEmpty() && !originalAutoCommit) {
      // Reading or changing a setting may run SQL, which must not be the transaction's first. This
      // also commits whatever the DataSource did to set the connection up.
      connection.setAutoCommit(true);
    }
    for (var setting : settings.entrySet()) {
      remember(setting.getKey());
      setting.getKey().set(connection, dialect, setting.getValue());
    }
    readOnly = Objects.equals(settings.get(ConnectionSetting.READ_ONLY), true);
    dialect.begin(connection, readOnly);
  }

  private void remember(ConnectionSetting setting) throws SQLException {
    if (!originalSettings.containsKey(setting)) {
      originalSettings.put(setting, setting.get(connection, dialect));
    }
  }

  /** Changes a setting in the middle of the transaction. */
  void change(ConnectionSetting setting, @Nullable Object value) throws SQLException {
    if (setting == ConnectionSetting.ISOLATION && hasRunSql) {
      // H2 would commit, even for the level that it has.
      if (Objects.equals(value, connection.getTransactionIsolation())) {
        return;
      }
      throw new SQLException(
          "The isolation level cannot change once the transaction has run a statement. Set it before, or with the module's isolation(...).",
          "25001");
    }
    remember(setting);
    if (setting == ConnectionSetting.ISOLATION) {
      // On PostgreSQL, reading the level has begun a transaction. It holds no work.
      dialect.commit(connection);
      dialect.begin(connection, readOnly);
    }
    setting.set(connection, dialect, value);
    hasRunSql |= setting == ConnectionSetting.SCHEMA;
  }

  /** Any thread may ask. */
  boolean hasEnded() {
    return ended;
  }

  void opened(Statement statement) {
    statements.put(statement, Thread.currentThread());
  }

  void closed(Statement statement) {
    statements.remove(statement);
  }

  /** Refuses a statement that would lose the transaction's work, or commit it early. */
  void beforeSql(SqlCommand command) throws SQLException {
    if (fatalError != null && command != SqlCommand.ROLLBACK_TO_SAVEPOINT) {
      throw aborted();
    }
    if (command == SqlCommand.TRANSACTION_CONTROL) {
      throw Transaction.endsWithScope();
    }
    if (readOnly && dialect.letsThroughWhenReadOnly(command, connection)) {
      throw new SQLException("The transaction is read-only, so it cannot write.", "25006");
    }
    if (hasWritten && dialect.commitsBefore(command, connection)) {
      throw new SQLException(
          "On this database, this statement would commit the rows that the scope has written so far. Run it before those, or in a scope of its own.",
          "25001");
    }
    hasRunSql = true;
    hasWritten |= command == SqlCommand.WRITE;
  }

  /** Notes that the application has a large object, or the driver's own API. */
  void expose() {
    exposed = true;
    hasRunSql = true;
  }

  void succeeded(SqlCommand command) {
    if (command == SqlCommand.ROLLBACK_TO_SAVEPOINT) {
      fatalError = null;
    }
  }

  void failed(SqlCommand command, SQLException error) {
    if (fatalError == null && (command == SqlCommand.ROLLBACK_TO_SAVEPOINT || !survived(error))) {
      fatalError = error;
    }
  }

  private boolean survived(SQLException error) {
    try {
      return dialect.survived(connection, error);
    } catch (SQLException unknown) {
      return false;
    }
  }

  private SQLException aborted() {
    return new SQLTransactionRollbackException(
        "The transaction cannot commit: the database may have rolled it back for an error that the application caught. Let that exception through, or roll back to a savepoint from before it.",
        "40000",
        fatalError);
  }

  /** Throws unless a commit would store all of the transaction's work. */
  void checkCanCommit() throws SQLException {
    if (fatalError != null || connection.isClosed() || dialect.isAborted(connection)) {
      throw aborted();
    }
  }

  /** Stops the statements that are running. It needs no lock. */
  void cancel() {
    for (Statement statement : statements.keySet()) {
      try {
        statement.cancel();
      } catch (SQLException | RuntimeException notCancelled) {
        Log.PERSISTENCE.debug("A statement could not be cancelled.", notCancelled);
      }
    }
  }

  /**
   * Commits, and gives the connection back unless it is still needed. If it throws, call {@link
   * #rollBack}.
   *
   * @param first whether the scope has not committed before
   */
  void commit(boolean first) throws SQLException {
    if (isStillNeeded(first)) {
      checkCanCommit();
      dialect.commit(connection);
      hasRunSql = exposed;
      hasWritten = false;
      beginNext();
      return;
    }
    // First, since the rows that were left unread may end in an error.
    closeStatements();
    checkCanCommit();
    dialect.commit(connection);
    giveBack();
  }

  /**
   * An exposed object would run in the next borrower's transaction. And a statement is in use if a
   * stream or another thread has it open, while one that the handler left open is taken as
   * forgotten.
   */
  private boolean isStillNeeded(boolean firstCommit) {
    if (exposed || statements.isEmpty()) {
      return exposed;
    }
    return !firstCommit
        || statements.values().stream()
            .anyMatch(creator -> !creator.equals(Thread.currentThread()));
  }

  // The work is stored by now, so an error belongs to the next transaction.
  private void beginNext() {
    try {
      dialect.begin(connection, readOnly);
    } catch (SQLException error) {
      fatalError = error;
    }
  }

  /** Whether it has no work, and nothing that could use it. */
  boolean isIdle() {
    return !hasRunSql && statements.isEmpty();
  }

  /** Undoes the work so far, and keeps the connection. */
  void restart() throws SQLException {
    dialect.rollBack(connection);
    dialect.begin(connection, readOnly);
    fatalError = null;
  }

  /** Rolls back and gives the connection back. */
  void rollBack() {
    try {
      closeStatements();
      dialect.rollBack(connection);
    } catch (SQLException | RuntimeException failure) {
      discard(failure);
      return;
    }
    giveBack();
  }

  private void closeStatements() {
    ended = true;
    for (Statement statement : statements.keySet()) {
      try {
        statement.close();
      } catch (SQLException error) {
        failed(SqlCommand.OTHER, error);
      }
    }
    statements.clear();
  }

  // The outcome is settled by now, so nothing here may throw.
  private void giveBack() {
    try {
      if (originalAutoCommit || !originalSettings.isEmpty()) {
        connection.setAutoCommit(true);
        for (var setting : originalSettings.entrySet()) {
          setting.getKey().set(connection, dialect, setting.getValue());
        }
        if (!originalAutoCommit) {
          connection.setAutoCommit(false);
        }
      }
    } catch (SQLException | RuntimeException failure) {
      discard(failure);
      return;
    }
    try {
      source.giveBack(connection);
    } catch (SQLException | RuntimeException failure) {
      Log.PERSISTENCE.warn("A connection could not be given back to its pool.", failure);
    }
  }

  private void discard(Throwable reason) {
    Log.PERSISTENCE.warn("A connection is in an unknown state, so it is closed.", reason);
    ConnectionEvictor.evict(connection, source, pool);
  }
}
