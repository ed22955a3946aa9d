package dev.tenon.persistence;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.Scope;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Gives each test an empty table {@code items} behind HikariCP, on H2, on SQLite, and on the
 * servers of {@code scripts/with-postgres} and {@code scripts/with-mariadb}.
 */
@ParameterizedClass
@EnumSource(OnEachDatabase.Kind.class)
abstract class OnEachDatabase {
  enum Kind {
    H2,
    POSTGRES,
    MARIADB,
    SQLITE
  }

  @Parameter Kind kind;
  @TempDir Path folder;
  String url;
  HikariDataSource pool;

  @BeforeEach
  void createTable() throws SQLException {
    url =
        switch (kind) {
          case H2 -> "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
          case POSTGRES -> System.getenv("TEST_POSTGRES_URL");
          case MARIADB -> System.getenv("TEST_MARIADB_URL");
          case SQLITE ->
              "jdbc:sqlite:" + folder.resolve("db") + "?journal_mode=wal&synchronous=off";
        };
    assumeTrue(url != null, "TEST_" + kind + "_URL is not set");
    pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(3);
    execute("drop table if exists items");
    execute("create table items (id int primary key, amount int)");
  }

  @AfterEach
  void everyConnectionIsBack() {
    if (pool != null) {
      int borrowed = borrowed();
      pool.close();
      assertThat(borrowed).isZero();
    }
  }

  int borrowed() {
    return pool.getHikariPoolMXBean().getActiveConnections();
  }

  static void insert(Connection connection, int id) throws SQLException {
    execute(connection, "insert into items values (" + id + ", 0)");
  }

  /** A query that runs for longer than any test may. */
  String endlessQuery() {
    return switch (kind) {
      case H2 -> "select sum(x * rand()) from system_range(1, 1000000000000)";
      case POSTGRES -> "select pg_sleep(1000)";
      case MARIADB -> "select sleep(1000) from seq_1_to_2";
      case SQLITE ->
          "with recursive n(x) as (select 1 union all select x from n) select count(*) from n";
    };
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
      assertThat(borrowed()).isZero();
    }
    assertThat(storedIds()).isEmpty();
  }

  /** Has the database end that connection's session. */
  void kill(Connection connection) throws SQLException {
    List<String> sql =
        switch (kind) {
          case H2 -> List.of("select session_id()", "select abort_session(%s)");
          case POSTGRES ->
              List.of("select pg_backend_pid()", "select pg_terminate_backend(%s, 10000)");
          default -> List.of("select connection_id()", "kill %s");
        };
    execute(sql.get(1).formatted(query(connection, sql.get(0)).get(0)));
  }

  record Worker(Thread thread, FutureTask<?> task) {
    void awaitEnd() throws InterruptedException {
      thread.join(20_000);
      assertThat(task).isDone();
    }
  }

  /** Returns when the work, on a thread of its own, is inside a driver's statement. */
  static Worker startWhenExecuting(Callable<?> work) {
    FutureTask<?> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    while (!task.isDone()
        && Stream.of(thread.getStackTrace()).noneMatch(OnEachDatabase::isStatement)) {
      Thread.onSpinWait();
    }
    assertThat(task).isNotDone();
    return new Worker(thread, task);
  }

  private static boolean isStatement(StackTraceElement frame) {
    return frame.getMethodName().matches("execute(Query|Update)")
        && frame.getClassName().matches("org\\.(h2|postgresql|mariadb|sqlite)\\..*");
  }
}
