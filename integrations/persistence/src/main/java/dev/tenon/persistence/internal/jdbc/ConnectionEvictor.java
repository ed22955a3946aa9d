package dev.tenon.persistence.internal.jdbc;

import dev.tenon.internal.support.Log;
import java.sql.Connection;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Gets rid of a connection that may still hold a transaction, so that no later borrower can commit
 * it. JDBC's way is {@code abort}, which some drivers ignore, so the real connection is closed too.
 */
final class ConnectionEvictor {
  private ConnectionEvictor() {}

  /** Takes each step whatever the others throw, as the connection may be dead already. */
  static void evict(Connection connection, ConnectionSource source, @Nullable DataSource pool) {
    if (pool != null) {
      attempt(() -> tellHikari(connection, pool));
    }
    attempt(() -> connection.abort(Runnable::run));
    attempt(() -> connection.unwrap(Connection.class).close());
    attempt(() -> source.giveBack(connection));
  }

  // HikariCP would lend a closed connection again for half a second without a check.
  private static void tellHikari(Connection connection, DataSource pool) throws Exception {
    Class<?> hikari =
        Class.forName(
            "com.zaxxer.hikari.HikariDataSource", false, connection.getClass().getClassLoader());
    hikari.getMethod("evictConnection", Connection.class).invoke(pool.unwrap(hikari), connection);
  }

  private interface Step {
    void run() throws Exception;
  }

  private static void attempt(Step step) {
    try {
      step.run();
    } catch (Exception failure) {
      Log.PERSISTENCE.debug("A step of closing a broken connection failed.", failure);
    }
  }
}
