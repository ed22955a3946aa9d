package dev.tenon.persistence.internal.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks PostgreSQL's driver about a transaction, which takes no round trip. That database aborts a
 * transaction at its first error, and answers a later commit with a silent rollback.
 */
public final class PostgresDriver {
  private static final String CONNECTION = "org.postgresql.core.BaseConnection";

  enum State {
    OTHER_DRIVER,
    HEALTHY,
    ABORTED
  }

  /** The last connection's class, with the driver's method as that class's loader sees it. */
  private record Lookup(Class<?> connectionClass, @Nullable Method transactionState) {}

  private volatile @Nullable Lookup last;

  State stateOf(Connection connection) throws SQLException {
    Method method = transactionState(connection.getClass());
    if (method == null || !connection.isWrapperFor(method.getDeclaringClass())) {
      return State.OTHER_DRIVER;
    }
    try {
      return method
              .invoke(connection.unwrap(method.getDeclaringClass()))
              .toString()
              .equals("FAILED")
          ? State.ABORTED
          : State.HEALTHY;
    } catch (ReflectiveOperationException e) {
      throw new SQLException(
          "The state of the transaction could not be read, so it was not committed.", e);
    }
  }

  private @Nullable Method transactionState(Class<?> connectionClass) {
    Lookup known = last;
    if (known == null || known.connectionClass != connectionClass) {
      // The pool, the driver and the application may each have a class loader of their own.
      known =
          new Lookup(
              connectionClass,
              Stream.of(
                      connectionClass.getClassLoader(),
                      PostgresDriver.class.getClassLoader(),
                      Thread.currentThread().getContextClassLoader())
                  .flatMap(loader -> Stream.ofNullable(find(loader)))
                  .findFirst()
                  .orElse(null));
      last = known;
    }
    return known.transactionState;
  }

  private static @Nullable Method find(@Nullable ClassLoader loader) {
    try {
      return Class.forName(CONNECTION, false, loader).getMethod("getTransactionState");
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
