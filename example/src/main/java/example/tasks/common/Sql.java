package example.tasks.common;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Runs statements in the scope's transaction. */
public record Sql(Connection connection) {
  /** Reads one row. */
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** A statement failed. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failure(SQLException cause) {
      super(cause);
    }

    public boolean isDuplicate() {
      return getCause() instanceof SQLException cause && "23505".equals(cause.getSQLState());
    }
  }

  public <T> List<T> query(String sql, Row<T> reader, Object... arguments) {
    return run(
        sql,
        Statement.NO_GENERATED_KEYS,
        arguments,
        statement -> readAll(statement.executeQuery(), reader));
  }

  /** Returns the new row's {@code id}. */
  public long insert(String sql, Object... arguments) {
    return run(
        sql,
        Statement.RETURN_GENERATED_KEYS,
        arguments,
        statement -> {
          statement.executeUpdate();
          return readAll(statement.getGeneratedKeys(), row -> row.getLong("id")).get(0);
        });
  }

  /** Returns whether any row changed. */
  public boolean update(String sql, Object... arguments) {
    return run(sql, Statement.NO_GENERATED_KEYS, arguments, PreparedStatement::executeUpdate) > 0;
  }

  private interface Work<T> {
    T run(PreparedStatement statement) throws SQLException;
  }

  private <T> T run(String sql, int keys, Object[] arguments, Work<T> work) {
    try (PreparedStatement statement = connection.prepareStatement(sql, keys)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      return work.run(statement);
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  private static <T> List<T> readAll(ResultSet rows, Row<T> reader) throws SQLException {
    try (rows) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    }
  }
}
