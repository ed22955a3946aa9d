package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.TeardownException;
import jakarta.inject.Provider;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class JdbcModuleTest extends OnEachDatabase {
  private interface Work {
    void run(Connection connection) throws Exception;
  }

  private Container container(JdbcModule module) {
    return Container.builder().addInstance(DataSource.class, pool).install(module).build();
  }

  private void inTransaction(JdbcModule module, Work work) throws Exception {
    container(module)
        .inScope(
            scope -> {
              work.run(scope.get(Connection.class));
              return null;
            });
  }

  private void afterInsert(Work work) throws Exception {
    inTransaction(
        new JdbcModule(),
        connection -> {
          insert(connection, 1);
          work.run(connection);
        });
  }

  private static void insert(Connection connection, int id) throws SQLException {
    execute(connection, "insert into items values (" + id + ", 0)");
  }

  private static void catchDuplicate(Connection connection) {
    assertThatThrownBy(() -> insert(connection, 1)).isInstanceOf(SQLException.class);
  }

  @Test
  void commitsWithItsScopeEvenIfTheApplicationClosesIt() throws Exception {
    afterInsert(Connection::close);
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void rollsBackWithItsScope() throws Exception {
    assertThatThrownBy(
            () ->
                afterInsert(
                    connection -> {
                      throw new IOException("disk full");
                    }))
        .hasMessage("disk full");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void successAfterACaughtErrorMeansStored() throws Exception {
    if (kind == Kind.H2) {
      afterInsert(JdbcModuleTest::catchDuplicate);
      assertThat(storedIds()).containsExactly("1");
    } else {
      assertThatThrownBy(() -> afterInsert(JdbcModuleTest::catchDuplicate))
          .hasMessageContaining("cannot commit")
          .rootCause()
          .hasMessageContaining("duplicate key");
      assertThat(storedIds()).isEmpty();
    }
  }

  @Test
  void aCaughtConflictThatRolledTheTransactionBackFailsTheCompletion() throws Exception {
    execute("insert into items values (9, 0)");
    assertThatThrownBy(
            () ->
                inTransaction(
                    new JdbcModule().isolation(Connection.TRANSACTION_SERIALIZABLE),
                    connection -> {
                      insert(connection, 1);
                      query(connection, "select amount from items");
                      execute("update items set amount = 1 where id = 9");
                      assertThatThrownBy(
                              () -> execute(connection, "update items set amount = 2 where id = 9"))
                          .isInstanceOf(SQLException.class);
                    }))
        .hasMessageContaining("cannot commit");
    assertThat(storedIds()).containsExactly("9");
  }

  @Test
  void aTransactionThatASavepointRescuedCommits() throws Exception {
    afterInsert(
        connection -> {
          Savepoint before = connection.setSavepoint();
          catchDuplicate(connection);
          connection.rollback(before);
          insert(connection, 2);
        });
    assertThat(storedIds()).containsExactly("1", "2");
  }

  @Test
  void theApplicationsOwnRollbackFailsTheCompletion() {
    assertThatThrownBy(
            () ->
                afterInsert(
                    connection -> {
                      try (Statement statement = connection.createStatement()) {
                        statement.getConnection().rollback();
                      }
                    }))
        .hasMessageContaining("rollback() was called");
  }

  @Test
  void unwrappingToAConnectionDoesNotHideARollback() {
    assertThatThrownBy(
            () -> afterInsert(connection -> connection.unwrap(Connection.class).rollback()))
        .hasMessageContaining("rollback() was called");
  }

  @Test
  void theApplicationCannotCommitEarly() throws Exception {
    for (Work early :
        List.<Work>of(Connection::commit, connection -> connection.setAutoCommit(true))) {
      assertThatThrownBy(() -> afterInsert(early)).hasMessageContaining("commits with its scope");
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aConnectionKilledBeforeTheCommitFailsTheCompletion() throws Exception {
    assertThatThrownBy(() -> afterInsert(this::kill))
        .isInstanceOf(TeardownException.class)
        .hasCauseInstanceOf(SQLException.class);
    pool.getHikariPoolMXBean().softEvictConnections();
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void afterTheCommitAWriteIsRefusedAndAReadWorks() throws Exception {
    try (Scope scope = container(new JdbcModule()).openScope()) {
      Connection connection = scope.get(Connection.class);
      scope.complete();

      assertThat(query(connection, "select 1")).containsExactly("1");
      assertThatThrownBy(() -> insert(connection, 1)).hasMessageContaining("would be lost");
      try (Statement statement = connection.createStatement()) {
        assertThatThrownBy(() -> statement.executeUpdate("insert into items values (2, 0)"))
            .hasMessageContaining("would be lost");
      }
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aThreadThatWorksOnAfterTheScopeFailedStoresNothing() throws Exception {
    try (Container container = container(new JdbcModule())) {
      failUnderAWorker(container, Connection.class, JdbcModuleTest::insert);
    }
  }

  record Outbox(Teardown teardown, Provider<Connection> connection) {
    Outbox {
      teardown.onComplete(failure -> insert(connection.get(), 1));
    }
  }

  @Test
  void aConnectionThatAHookBorrowsCommitsWithTheCompletion() throws Exception {
    try (Container container =
            container(new JdbcModule()).toBuilder().addScoped(Outbox.class).build();
        Scope scope = container.openScope()) {
      scope.get(Outbox.class);
      scope.complete();

      assertThat(storedIds()).containsExactly("1");
    }
  }

  record Unused(Provider<Connection> connection) {}

  @Test
  void aScopeThatDoesNotUseItBorrowsNothing() {
    int borrowed =
        container(new JdbcModule()).toBuilder()
            .addScoped(Unused.class)
            .build()
            .inScope(
                scope -> {
                  scope.get(Unused.class);
                  return pool.getHikariPoolMXBean().getActiveConnections();
                });
    assertThat(borrowed).isZero();
  }

  @Test
  void aCleanScopeEndsWithItsCommitAsTheLastStatement() throws Exception {
    onPostgresOnly();
    try (Connection watcher = pool.getConnection()) {
      String id =
          container(new JdbcModule())
              .inScope(
                  scope -> query(scope.get(Connection.class), "select pg_backend_pid()").get(0));
      assertThat(query(watcher, "select query from pg_stat_activity where pid = " + id))
          .containsExactly("COMMIT");
    }
  }

  @Test
  void aQualifiedReadOnlyConnectionIsATransactionOfItsOwn() throws Exception {
    onPostgresOnly();
    Container both =
        container(new JdbcModule()).toBuilder()
            .alias(Key.named(DataSource.class, "replica"), DataSource.class)
            .install(new JdbcModule().named("replica").readOnly())
            .build();
    assertThatThrownBy(
            () ->
                both.inScope(
                    scope -> {
                      insert(scope.get(Connection.class), 1);
                      Connection replica = scope.get(Key.named(Connection.class, "replica"));
                      assertThat(query(replica, "select id from items")).isEmpty();
                      insert(replica, 2);
                      return null;
                    }))
        .hasMessageContaining("read-only");
  }

  @Test
  void aChildIsRetriedAfterASerializationFailure() throws Exception {
    onPostgresOnly();
    execute("insert into items values (1, 0)");
    var attempts = new AtomicInteger();
    String amount =
        container(new JdbcModule().isolation(Connection.TRANSACTION_SERIALIZABLE))
            .inScope(
                request -> {
                  while (true) {
                    try {
                      return request.inChild(
                          attempt -> {
                            Connection connection = attempt.get(Connection.class);
                            query(connection, "select amount from items");
                            if (attempts.incrementAndGet() == 1) {
                              execute("update items set amount = 10");
                            }
                            return query(
                                    connection,
                                    "update items set amount = amount + 1 returning amount")
                                .get(0);
                          });
                    } catch (SQLException conflict) {
                      assertThat(conflict.getSQLState()).isEqualTo("40001");
                    }
                  }
                });
    assertThat(List.of(amount, attempts.get())).containsExactly("11", 2);
  }

  @Test
  void aBadIsolationLevelIsRefused() {
    assertThatThrownBy(() -> new JdbcModule().isolation(3))
        .hasMessageContaining("no isolation level");
  }
}
