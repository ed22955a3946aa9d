package dev.tenon.persistence;

import static java.util.Objects.requireNonNull;

import dev.tenon.Teardown;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Runs one scope's JDBC transaction. The application gets proxies, which keep it from ending the
 * transaction unnoticed, and see the errors that it catches.
 */
final class JdbcTransaction {
  /**
   * The class of SQL states by which a database says that it has rolled the whole transaction back.
   */
  private static final String ROLLED_BACK = "40";

  private static final Set<Class<?>> WATCHED =
      Set.of(
          Statement.class,
          PreparedStatement.class,
          CallableStatement.class,
          ResultSet.class,
          DatabaseMetaData.class);

  private final Connection connection;
  private final PostgresDriver postgres;
  private final Connection view;
  private @Nullable AutoCloseable restoreOptions;
  private boolean restoresAutoCommit;

  // These two are cleared by a rollback to a savepoint, which shows that the transaction lives.
  private volatile @Nullable SQLException firstError;
  private volatile @Nullable SQLException rollbackError;

  private volatile @Nullable SQLException ownRollback;

  private JdbcTransaction(Connection connection, PostgresDriver postgres) {
    this.connection = connection;
    this.postgres = postgres;
    this.view = (Connection) watch(Connection.class, connection);
  }

  static Connection begin(
      DataSource source, TransactionOptions options, PostgresDriver postgres, Teardown teardown)
      throws SQLException {
    JdbcTransaction transaction = new JdbcTransaction(source.getConnection(), postgres);
    teardown.onClose(failure -> transaction.release());
    transaction.start(options);
    teardown.onComplete(transaction::complete);
    return transaction.view;
  }

  private void start(TransactionOptions options) throws SQLException {
    restoresAutoCommit = connection.getAutoCommit();
    restoreOptions = options.applyUntilClosed(connection);
    connection.setAutoCommit(false);
  }

  private void complete(@Nullable Throwable failure) throws SQLException {
    if (failure != null) {
      rollBackAfter(failure);
      return;
    }
    try {
      checkAlive();
      connection.commit();
    } catch (SQLException | RuntimeException refused) {
      rollBackAfter(refused);
      throw refused;
    }
  }

  private void checkAlive() throws SQLException {
    SQLException own = ownRollback;
    if (own != null) {
      throw own;
    }
    PostgresDriver.State state = postgres.stateOf(connection);
    if (state == PostgresDriver.State.ABORTED) {
      throw PostgresDriver.abortedError(firstError);
    }
    if (state == PostgresDriver.State.OTHER_DATABASE && rollbackError != null) {
      throw PostgresDriver.abortedError(rollbackError);
    }
  }

  // A connection that cannot roll back is lost with its work, so the first failure stays the one to
  // report.
  private void rollBackAfter(Throwable failure) {
    try {
      connection.rollback();
    } catch (SQLException second) {
      if (second != failure) {
        failure.addSuppressed(second);
      }
    }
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

  private Object watch(Class<?> type, Object target) {
    return Proxy.newProxyInstance(
        JdbcTransaction.class.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class && !method.getName().equals("toString")) {
            return method.getName().equals("equals")
                ? (Object) (proxy == arguments[0])
                : (Object) System.identityHashCode(proxy);
          }
          return type == Connection.class
              ? callConnection(method, arguments)
              : call(target, method, arguments);
        });
  }

  private @Nullable Object callConnection(Method method, Object @Nullable [] arguments)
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
    Object result = call(connection, method, arguments);
    if (name.equals("rollback") && arguments != null) {
      firstError = null;
      rollbackError = null;
    }
    return result;
  }

  private @Nullable Object call(Object target, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object result;
    try {
      result = method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof SQLException error) {
        record(error);
      }
      throw requireNonNull(thrown.getCause());
    }
    Class<?> type = method.getReturnType();
    if (type == Connection.class) {
      return view;
    }
    return result != null && type.isInterface() && WATCHED.contains(type)
        ? watch(type, result)
        : result;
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
