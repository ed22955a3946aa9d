package dev.tenon.persistence;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the application views of one transaction's connection. They keep it from ending the
 * transaction unnoticed, and see the errors that it catches.
 */
final class ConnectionWatcher {
  /**
   * The class of SQL states by which a database says that it has rolled the whole transaction back.
   */
  private static final String ROLLED_BACK = "40";

  private static final String INVALID_STATE = "25000";

  private static final Set<Class<?>> WATCHED =
      Set.of(
          Statement.class,
          PreparedStatement.class,
          CallableStatement.class,
          ResultSet.class,
          DatabaseMetaData.class);

  private static final Set<String> WRITES =
      Set.of(
          "executeUpdate",
          "executeLargeUpdate",
          "executeBatch",
          "executeLargeBatch",
          "insertRow",
          "updateRow",
          "deleteRow");

  private final PostgresDriver postgres;
  private final TransactionGate gate;

  // These two are cleared by a rollback to a savepoint, which shows that the transaction lives.
  private volatile @Nullable SQLException firstError;
  private volatile @Nullable SQLException rollbackError;

  private volatile @Nullable SQLException ownRollback;

  ConnectionWatcher(PostgresDriver postgres, TransactionGate gate) {
    this.gate = gate;
    this.postgres = postgres;
  }

  Connection watch(Connection connection) {
    return Views.of(
        Connection.class,
        (view, method, arguments) ->
            callConnection(connection, (Connection) view, method, arguments));
  }

  /** Returns why a commit would not store all of the transaction's work, or null if it would. */
  @Nullable SQLException reasonNotToCommit(Connection connection) throws SQLException {
    if (ownRollback != null) {
      return ownRollback;
    }
    return switch (postgres.stateOf(connection)) {
      case ABORTED -> PostgresDriver.abortedError(firstError);
      case OTHER_DATABASE ->
          rollbackError == null ? null : PostgresDriver.abortedError(rollbackError);
      case HEALTHY -> null;
    };
  }

  private @Nullable Object callConnection(
      Connection connection, Connection view, Method method, Object @Nullable [] arguments)
      throws Throwable {
    String name = method.getName();
    if (name.equals("close")) {
      return null;
    }
    if (name.equals("commit")
        || (name.equals("setAutoCommit") && (Boolean) requireNonNull(arguments)[0])) {
      throw new SQLException(
          "This connection commits with its scope. For a transaction of its own, use scope.inChild(...).",
          "2D000");
    }
    if (name.equals("rollback") && arguments == null) {
      ownRollback =
          new SQLTransactionRollbackException(
              "The transaction cannot commit: rollback() was called on its connection. Fail the scope instead, or roll back to a savepoint.",
              "40000");
    }
    Object result = call(connection, view, method, arguments);
    if (name.equals("rollback") && arguments != null) {
      firstError = null;
      rollbackError = null;
    }
    return result;
  }

  private @Nullable Object call(
      Object target, Connection view, Method method, Object @Nullable [] arguments)
      throws Throwable {
    // These two are meant for a call that another thread is making.
    boolean interrupts = method.getName().equals("cancel") || method.getName().equals("abort");
    Object result =
        interrupts
            ? Views.forward(target, method, arguments)
            : gate.alone(() -> forward(target, method, arguments));
    Class<?> type = method.getReturnType();
    if (type == Connection.class) {
      return view;
    }
    return result != null && type.isInterface() && WATCHED.contains(type)
        ? Views.of(type, (proxy, called, given) -> call(result, view, called, given))
        : result;
  }

  private @Nullable Object forward(Object target, Method method, Object @Nullable [] arguments)
      throws Throwable {
    String name = method.getName();
    if (gate.hasEnded() && (name.startsWith("execute") || WRITES.contains(name))) {
      throw new SQLException(TransactionGate.ENDED, INVALID_STATE);
    }
    if (gate.hasCommitted() && WRITES.contains(name)) {
      throw new SQLException(TransactionGate.COMMITTED, INVALID_STATE);
    }
    Object result;
    try {
      result = Views.forward(target, method, arguments);
    } catch (SQLException error) {
      record(error);
      throw error;
    }
    // Only its result shows that this one wrote. The release rolls that back.
    if (gate.hasCommitted()
        && name.equals("execute")
        && ((Statement) target).getUpdateCount() > 0) {
      throw new SQLException(TransactionGate.COMMITTED, INVALID_STATE);
    }
    return result;
  }

  private void record(SQLException error) {
    if (firstError == null) {
      firstError = error;
    }
    for (Throwable each : error) {
      if (each instanceof SQLException sql
          && String.valueOf(sql.getSQLState()).startsWith(ROLLED_BACK)) {
        rollbackError = error;
      }
    }
  }
}
