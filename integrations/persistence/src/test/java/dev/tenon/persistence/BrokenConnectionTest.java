package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.TeardownException;
import dev.tenon.persistence.internal.jdbc.Views;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A driver that fails at one chosen call, under a real pool. */
class BrokenConnectionTest {
  private final String url = "jdbc:h2:mem:" + UUID.randomUUID();
  private final HikariDataSource pool = new HikariDataSource();
  private final AtomicReference<String> failingCall = new AtomicReference<>("");
  private Connection observer;
  private Container container;

  @BeforeEach
  void open() throws SQLException {
    observer = DriverManager.getConnection(url);
    OnEachDatabase.execute(observer, "create table items (id int primary key, amount int)");
    pool.setDataSource(
        Views.of(
            DataSource.class,
            (view, method, arguments) ->
                switch (method.getName()) {
                  case "getConnection" -> failing(DriverManager.getConnection(url));
                  case "getLoginTimeout" -> 0;
                  default -> null;
                }));
    pool.setMaximumPoolSize(1);
    container =
        Container.builder().addInstance(DataSource.class, pool).install(new JdbcModule()).build();
  }

  private Connection failing(Connection real) {
    return Views.of(
        Connection.class,
        (view, method, arguments) -> {
          if (method.getName().equals(failingCall.get())) {
            failingCall.set("");
            throw new SQLException("The connection is lost.");
          }
          return Views.forward(real, method, arguments);
        });
  }

  @AfterEach
  void close() throws SQLException {
    pool.close();
    observer.close();
  }

  private void insert(int id, String callThatFails, boolean failScope) throws SQLException {
    container.inScope(
        scope -> {
          OnEachDatabase.insert(scope.get(Connection.class), id);
          failingCall.set(callThatFails);
          if (failScope) {
            throw new IllegalStateException("the work failed");
          }
          return null;
        });
  }

  private List<String> storedIds() throws SQLException {
    return OnEachDatabase.query(observer, "select id from items order by id");
  }

  @ParameterizedTest
  @ValueSource(strings = {"setAutoCommit", "clearWarnings"})
  void anErrorAfterTheCommitLeavesASuccess(String call) throws SQLException {
    insert(1, call, /* failScope= */ false);
    assertThat(failingCall).hasValue("");

    insert(2, "", /* failScope= */ false);
    assertThat(storedIds()).containsExactly("1", "2");
  }

  @Test
  void aConnectionThatCannotRollBackIsNeverLentAgain() throws SQLException {
    assertThatThrownBy(() -> insert(1, "rollback", /* failScope= */ true))
        .hasMessage("the work failed");

    insert(2, "", /* failScope= */ false);
    assertThat(storedIds()).containsExactly("2");
  }

  @Test
  void aCommitThatFailedIsRolledBackBeforeTheNextScope() throws SQLException {
    assertThatThrownBy(() -> insert(1, "commit", /* failScope= */ false))
        .isInstanceOf(TeardownException.class);

    insert(2, "", /* failScope= */ false);
    assertThat(storedIds()).containsExactly("2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neitherOfTwoDatabasesCommitsIfOneHasFailed(boolean failedFirst) throws SQLException {
    Key<Connection> other = Key.named(Connection.class, "other");
    try (HikariDataSource second = new HikariDataSource()) {
      second.setJdbcUrl("jdbc:h2:mem:");
      try (Scope scope =
          container.toBuilder()
              .addInstance(Key.named(DataSource.class, "other"), second)
              .install(new JdbcModule().named("other"))
              .build()
              .openScope()) {
        scope.get(failedFirst ? other : Key.of(Connection.class));
        OnEachDatabase.insert(scope.get(Connection.class), 1);
        assertThatThrownBy(
                () -> OnEachDatabase.execute(scope.get(other), "call signal('40001', 'lost')"))
            .hasMessageContaining("lost");

        assertThatThrownBy(scope::complete).hasMessageContaining("cannot commit");
      }
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aFailureDoesNotWaitForACallThatCannotBeCancelled() throws Exception {
    try (Scope scope = container.openScope()) {
      Connection connection = scope.get(Connection.class);
      FutureTask<Void> waiter =
          new FutureTask<>(
              () -> {
                OnEachDatabase.insert(connection, 1);
                return null;
              });
      try (Connection onlyOne = pool.getConnection()) {
        new Thread(waiter).start();
        while (pool.getHikariPoolMXBean().getThreadsAwaitingConnection() == 0) {
          Thread.onSpinWait();
        }
        scope.fail(new TimeoutException());
        assertThat(waiter).isNotDone();
      }
      assertThatThrownBy(waiter::get).hasMessageContaining("has ended");
      assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
    }
  }
}
