package dev.tenon.persistence.internal.jdbc;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What differs between databases. This class itself stands for one of which nothing is known, where
 * any error may have cost the whole transaction.
 */
class Dialect {
  /** These undo only the statement that meets one of {@link StatementRollback#ERRORS}. */
  private static final Set<String> STATEMENT_ROLLBACK =
      Set.of("H2", "MariaDB", "MySQL", "Oracle", "Apache Derby", "HSQL Database Engine");

  static Dialect of(Connection connection, PostgresDriver postgres) throws SQLException {
    if (postgres.stateOf(connection) != PostgresDriver.State.OTHER_DRIVER) {
      return new Postgres(postgres);
    }
    String product = connection.getMetaData().getDatabaseProductName();
    if (product.equals("SQLite")) {
      return new SqliteDialect();
    }
    return STATEMENT_ROLLBACK.contains(product) ? new StatementRollback() : new Dialect();
  }

  /** Whether the work before a statement that has just failed is known to be intact. */
  boolean survived(Connection connection, SQLException error) throws SQLException {
    return false;
  }

  /** Whether the driver knows the transaction to be lost, perhaps by an error that no view saw. */
  boolean isAborted(Connection connection) throws SQLException {
    return false;
  }

  /** Whether the database would commit the transaction before it ran this. */
  final boolean commitsBefore(SqlCommand command, Connection connection) throws SQLException {
    return switch (command) {
      case DEFINITION -> connection.getMetaData().dataDefinitionCausesTransactionCommit();
      case TEMPORARY_TABLE -> connection.getMetaData().getDatabaseProductName().equals("H2");
      default -> false;
    };
  }

  /** Whether this is a write that the database would run, since it takes read-only as a hint. */
  final boolean letsThroughWhenReadOnly(SqlCommand command, Connection connection)
      throws SQLException {
    return (command == SqlCommand.WRITE || command == SqlCommand.DEFINITION)
        && connection.getMetaData().getDatabaseProductName().equals("H2");
  }

  void begin(Connection connection, boolean readOnly) throws SQLException {
    connection.setAutoCommit(false);
  }

  void commit(Connection connection) throws SQLException {
    connection.commit();
  }

  void rollBack(Connection connection) throws SQLException {
    connection.rollback();
  }

  boolean isReadOnly(Connection connection) throws SQLException {
    return connection.isReadOnly();
  }

  void setReadOnly(Connection connection, boolean readOnly) throws SQLException {
    connection.setReadOnly(readOnly);
  }

  private static final class StatementRollback extends Dialect {
    /**
     * The classes of SQL states: no data, cardinality, bad data, a constraint, syntax or access.
     */
    private static final Pattern ERRORS = Pattern.compile("(02|21|22|23|42)...");

    @Override
    boolean survived(Connection connection, SQLException error) {
      // A driver may go on with a batch after its first error, and report only that one.
      return !(error instanceof BatchUpdateException)
          && ERRORS.matcher(String.valueOf(error.getSQLState())).matches();
    }
  }

  private static final class Postgres extends Dialect {
    private final PostgresDriver driver;

    Postgres(PostgresDriver driver) {
      this.driver = driver;
    }

    @Override
    boolean survived(Connection connection, SQLException error) throws SQLException {
      return !isAborted(connection);
    }

    @Override
    boolean isAborted(Connection connection) throws SQLException {
      return driver.stateOf(connection) == PostgresDriver.State.ABORTED;
    }
  }
}
