package dev.tenon.persistence.internal.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Watches the calls on one of a borrowed connection's objects: a statement, a result set, the
 * metadata, or the connection itself. They all end with their transaction.
 */
final class StatementView implements InvocationHandler {
  /** The calls that send SQL, besides those whose name begins with "execute". */
  private static final Set<String> SENDING =
      Set.of("insertRow", "updateRow", "deleteRow", "setSavepoint", "rollback");

  /** The calls that may meet an error of a statement that was sent before. */
  private static final Set<String> RECEIVING =
      Set.of(
          "getMoreResults",
          "previous",
          "first",
          "last",
          "absolute",
          "relative",
          "afterLast",
          "isLast",
          "refreshRow");

  private final Transaction transaction;
  final BorrowedConnection borrowed;
  private final Connection connectionView;
  private final Object target;

  /** That of a prepared statement's SQL, or of the latest SQL that this statement was given. */
  private SqlCommand command = SqlCommand.OTHER;

  private StatementView(
      Transaction transaction,
      BorrowedConnection borrowed,
      Connection connectionView,
      Object target) {
    this.transaction = transaction;
    this.borrowed = borrowed;
    this.connectionView = connectionView;
    this.target = target;
  }

  /** Needs the transaction's lock. */
  static StatementView ofConnection(Transaction transaction, Connection view) throws SQLException {
    BorrowedConnection borrowed = transaction.borrow();
    return new StatementView(transaction, borrowed, view, borrowed.connection);
  }

  @Override
  public @Nullable Object invoke(Object view, Method method, Object @Nullable [] arguments)
      throws Exception {
    return switch (method.getName()) {
      case "getConnection" -> connectionView;
      case "toString" -> target.toString();
      case "isClosed" -> borrowed.hasEnded() ? true : Views.forward(target, method, arguments);
      // This one is meant for a call that another thread is making, so it takes no lock.
      case "cancel" -> borrowed.hasEnded() ? null : Views.forward(target, method, arguments);
      case "close" -> {
        close();
        yield null;
      }
      default -> transaction.locked(() -> call(view, method, arguments));
    };
  }

  /** Needs the transaction's lock. */
  @Nullable Object call(Object view, Method method, Object @Nullable [] arguments)
      throws Exception {
    checkOpen();
    String name = method.getName();
    boolean executes = name.startsWith("execute");
    if (executes || name.startsWith("prepare") || name.equals("addBatch")) {
      if (arguments != null && arguments[0] instanceof String sql) {
        command = SqlCommand.of(sql);
      }
    } else if (name.equals("rollback")) {
      command = SqlCommand.ROLLBACK_TO_SAVEPOINT;
    } else if (name.equals("unwrap") || isLargeObject(method.getReturnType())) {
      borrowed.expose();
    }
    boolean sends = executes || SENDING.contains(name);
    if (sends || name.equals("addBatch")) {
      transaction.markInUse();
      borrowed.beforeSql(command);
    }
    Object result;
    try {
      result = Views.forward(target, method, arguments);
    } catch (SQLException error) {
      if (sends || RECEIVING.contains(name)) {
        borrowed.failed(command, error);
      }
      throw transaction.explain(error);
    }
    if (sends) {
      borrowed.succeeded(command);
    }
    return result == null ? null : watched(method.getReturnType(), result, view);
  }

  /** Whether an object of this type reads and writes through the connection, after it was got. */
  static boolean isLargeObject(Class<?> type) {
    return type == Blob.class || Clob.class.isAssignableFrom(type);
  }

  private Object watched(Class<?> type, Object result, Object view) {
    if (type == ResultSet.class) {
      return ResultSetView.of(
          (ResultSet) result, viewOf(result), view instanceof Statement owner ? owner : null);
    }
    if (Statement.class.isAssignableFrom(type)) {
      borrowed.opened((Statement) result);
      StatementView statement = viewOf(result);
      statement.command = command;
      return Views.of(type, statement);
    }
    return type == DatabaseMetaData.class ? Views.of(type, viewOf(result)) : result;
  }

  private StatementView viewOf(Object part) {
    return new StatementView(transaction, borrowed, connectionView, part);
  }

  /** It needs no lock. */
  void checkOpen() throws SQLException {
    transaction.checkNotEnded();
    if (borrowed.hasEnded()) {
      throw new SQLException(
          "This statement or result set was closed when its transaction committed. A stream must create its own, or read in a child scope that it completes when it is closed.",
          "24000");
    }
  }

  /** Records an error that was met without the lock, and returns what to throw. */
  SQLException failed(SQLException error) throws SQLException {
    transaction.lockedStep(
        () -> {
          if (!borrowed.hasEnded()) {
            borrowed.failed(SqlCommand.OTHER, error);
          }
        });
    return transaction.explain(error);
  }

  void close() throws SQLException {
    transaction.lockedStep(
        () -> {
          if (!borrowed.hasEnded()) {
            closeTarget();
            transaction.giveBackIfIdle();
          }
        });
  }

  private void closeTarget() throws SQLException {
    try {
      if (target instanceof Statement statement) {
        borrowed.closed(statement);
        statement.close();
      } else {
        ((ResultSet) target).close();
      }
    } catch (SQLException error) {
      borrowed.failed(SqlCommand.OTHER, error);
      throw error;
    }
  }
}
