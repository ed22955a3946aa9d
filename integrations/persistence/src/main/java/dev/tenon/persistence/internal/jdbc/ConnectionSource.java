package dev.tenon.persistence.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** Where a transaction borrows its connection: a {@link DataSource}, or a JPA provider's pool. */
public interface ConnectionSource {
  Connection borrow() throws SQLException;

  default void giveBack(Connection connection) throws SQLException {
    connection.close();
  }
}
