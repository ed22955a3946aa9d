package dev.tenon.persistence;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.Scope;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Gives each test an empty table {@code items} behind HikariCP, on H2 and on the PostgreSQL of
 * {@code scripts/with-postgres}.
 */
@ParameterizedClass
@EnumSource(OnEachDatabase.Kind.class)
abstract class OnEachDatabase {
  enum Kind {
    H2,
    POSTGRES
  }

  @Parameter Kind kind;
  HikariDataSource pool;

  @BeforeEach
  void createTable() throws SQLException {
    String url =
        kind == Kind.H2
            ? "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1"
            : System.getenv("TEST_POSTGRES_URL");
    assumeTrue(url != null, "TEST_POSTGRES_URL is not set");
    pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(3);
    execute("drop table if exists items");
    execute("create table items (id int primary key, amount int)");
  }

  @AfterEach
  void everyConnectionIsBack() {
    if (pool != null) {
      int borrowed = pool.getHikariPoolMXBean().getActiveConnections();
      pool.close();
      assertThat(borrowed).isZero();
    }
  }

  void onPostgresOnly() {
    assumeTrue(kind == Kind.POSTGRES);
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      execute(connection, sql);
    }
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static List<String> query(Connection connection, String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  List<String> storedIds() throws SQLException {
    try (Connection connection = pool.getConnection()) {
      return query(connection, "select id from items order by id");
    }
  }

  interface Round<T> {
    void run(T service, int number) throws Exception;
  }

  /** Fails scopes as a time-out does, while another thread goes on until it is refused. */
  <T> void failUnderAWorker(Container container, Class<T> type, Round<T> round) throws Exception {
    for (int attempt = 0; attempt < 30; attempt++) {
      CountDownLatch working = new CountDownLatch(3);
      FutureTask<Void> worker;
      try (Scope scope = container.openScope()) {
        T service = scope.get(type);
        worker =
            new FutureTask<>(
                () -> {
                  for (int number = 0; ; number++) {
                    round.run(service, number);
                    working.countDown();
                  }
                });
        new Thread(worker).start();
        assertThat(working.await(20, SECONDS)).isTrue();
        scope.fail(new TimeoutException());

        assertThatThrownBy(() -> worker.get(20, SECONDS))
            .hasStackTraceContaining("transaction has ended");
      }
      assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
    }
    assertThat(storedIds()).isEmpty();
  }

  /** Has the database end that connection's session. */
  void kill(Connection connection) throws SQLException {
    String id =
        query(connection, kind == Kind.H2 ? "select session_id()" : "select pg_backend_pid()")
            .get(0);
    execute(
        kind == Kind.H2
            ? "select abort_session(" + id + ")"
            : "select pg_terminate_backend(" + id + ", 10000)");
  }
}
