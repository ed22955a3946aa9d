package dev.tenon.persistence.internal.jdbc;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A property that a scope may change on its connection. It is set again on each connection that the
 * scope borrows, and taken back before the pool lends that to anyone else.
 */
enum ConnectionSetting {
  ISOLATION,
  READ_ONLY,
  CATALOG,
  SCHEMA;

  /** Returns what the method of this name sets, or null. */
  static @Nullable ConnectionSetting ofSetter(String name) {
    return switch (name) {
      case "setTransactionIsolation" -> ISOLATION;
      case "setReadOnly" -> READ_ONLY;
      case "setCatalog" -> CATALOG;
      case "setSchema" -> SCHEMA;
      default -> null;
    };
  }

  @Nullable Object get(Connection connection, Dialect dialect) throws SQLException {
    return switch (this) {
      case ISOLATION -> connection.getTransactionIsolation();
      case READ_ONLY -> dialect.isReadOnly(connection);
      case CATALOG -> connection.getCatalog();
      case SCHEMA -> connection.getSchema();
    };
  }

  void set(Connection connection, Dialect dialect, @Nullable Object value) throws SQLException {
    switch (this) {
      case ISOLATION -> connection.setTransactionIsolation((Integer) requireNonNull(value));
      case READ_ONLY -> dialect.setReadOnly(connection, (Boolean) requireNonNull(value));
      case CATALOG -> connection.setCatalog((String) value);
      case SCHEMA -> connection.setSchema((String) value);
    }
  }
}
