package dev.tenon.bench.database;

import java.sql.Connection;
import javax.sql.DataSource;

/** Reads on the pool's own connection. */
public final class PlainReader extends Reader {
  @Override
  Transactions transactionsOn(DataSource pool) {
    return query -> {
      try (Connection connection = pool.getConnection()) {
        connection.setAutoCommit(false);
        Object result = query.run(connection);
        connection.commit();
        return result;
      }
    };
  }
}
