package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.TeardownException;
import jakarta.inject.Provider;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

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
    if (kind != Kind.POSTGRES) {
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
    assumeTrue(kind == Kind.H2 || kind == Kind.POSTGRES, "the others would wait for a lock");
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
    assumeTrue(kind != Kind.SQLITE, "SQLite has no sessions");
    assertThatThrownBy(() -> afterInsert(this::kill))
        .isInstanceOf(TeardownException.class)
        .hasCauseInstanceOf(SQLException.class);
    pool.getHikariPoolMXBean().softEvictConnections();
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void workAfterTheCommitHasATransactionOfItsOwn() throws Exception {
    try (Scope scope = container(new JdbcModule()).openScope()) {
      Connection connection = scope.get(Connection.class);
      insert(connection, 1);
      scope.complete();
      assertThat(borrowed()).isZero();

      insert(connection, 2);
      assertThat(storedIds()).containsExactly("1");
      scope.complete();
      assertThat(borrowed()).isZero();

      insert(connection, 3);
      scope.fail(new IOException("the stream broke"));
      assertThat(borrowed()).isZero();
      assertThatThrownBy(() -> insert(connection, 4)).hasMessageContaining("has ended");
    }
    assertThat(storedIds()).containsExactly("1", "2");
  }

  @Test
  void aThreadThatWorksOnAfterTheScopeFailedStoresNothing() throws Exception {
    try (Container container = container(new JdbcModule())) {
      failUnderAWorker(container, Connection.class, OnEachDatabase::insert);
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

  record Unused(Connection connection) {}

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

  @Test
  void workAfterTheLastCompletionCommitsWhenTheScopeCloses() throws Exception {
    Connection connection;
    try (Scope scope = container(new JdbcModule()).openScope()) {
      connection = scope.get(Connection.class);
      scope.complete();
      insert(connection, 1);
    }
    assertThat(storedIds()).containsExactly("1");
    assertThatThrownBy(() -> insert(connection, 2)).hasMessageContaining("has ended");
  }

  @Test
  void aHookThatRunsAfterTheCommitStillStoresItsWrite() throws Exception {
    try (Container container =
            container(new JdbcModule()).toBuilder().addScoped(Outbox.class).build();
        Scope scope = container.openScope()) {
      scope.get(Outbox.class);
      insert(scope.get(Connection.class), 2);
      scope.complete();

      assertThat(storedIds()).containsExactly("1", "2");
    }
  }

  record Steps(Connection connection, Teardown teardown) {}

  private Scope openSteps() {
    return container(new JdbcModule()).toBuilder().addScoped(Steps.class).build().openScope();
  }

  @Test
  void eachAfterCommitActionCommitsOrRollsBackByItself() throws Exception {
    try (Scope scope = openSteps()) {
      Steps steps = scope.get(Steps.class);
      insert(steps.connection, 1);
      steps.teardown.afterCommit(() -> insert(steps.connection, 1 + storedIds().size()));
      steps.teardown.afterCommit(
          () -> {
            insert(steps.connection, 3);
            throw new IOException("the broker is down");
          });
      steps.teardown.afterCommit(() -> insert(steps.connection, 4));
      scope.complete();

      assertThat(storedIds()).containsExactly("1", "2", "4");
      assertThat(borrowed()).isZero();
    }
  }

  @Test
  void whatACloseStepLeftHalfDoneIsRolledBack() throws Exception {
    Scope scope = openSteps();
    Steps steps = scope.get(Steps.class);
    insert(steps.connection, 1);
    steps.teardown.onClose(
        failure -> {
          insert(steps.connection, 2);
          throw new IllegalStateException("halfway");
        });
    scope.complete();

    assertThatThrownBy(scope::close).hasMessage("halfway");
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void theCommitClosesStatementsAndTheirRowsNeverLookFinished() throws Exception {
    try (Scope scope = container(new JdbcModule()).openScope()) {
      PreparedStatement statement = scope.get(Connection.class).prepareStatement("select 1");
      ResultSet rows = statement.executeQuery();
      assertThat(rows.getStatement()).isSameAs(statement);
      assertThat(rows.unwrap(ResultSet.class)).isSameAs(rows);
      scope.complete();

      assertThat(borrowed()).isZero();
      assertThat(rows.isClosed()).isTrue();
      assertThatThrownBy(rows::next).hasMessageContaining("closed when its transaction committed");
      assertThatThrownBy(statement::executeQuery).hasMessageContaining("child scope");
      rows.close();
      statement.close();
    }
  }

  @Test
  void aResultSetPassesOnEachKindOfValue() throws Exception {
    afterInsert(
        connection -> {
          try (Statement statement = connection.createStatement();
              ResultSet rows =
                  statement.executeQuery("select 5000000000 as big, 1.5, null from items")) {
            rows.setFetchSize(7);
            assertThat(rows.next()).isTrue();
            assertThat(rows.getLong("big")).isEqualTo(5_000_000_000L);
            assertThat(rows.getDouble(2)).isEqualTo(1.5);
            assertThat(rows.getFloat(2)).isEqualTo(1.5f);
            assertThat(rows.getObject(3)).isNull();
            assertThat(rows.wasNull()).isTrue();
            assertThat(rows.findColumn("big")).isOne();
          }
        });
  }

  @Test
  void theIsolationLevelChangesOnlyBeforeTheFirstStatement() throws Exception {
    int other =
        kind == Kind.SQLITE
            ? Connection.TRANSACTION_READ_UNCOMMITTED
            : Connection.TRANSACTION_SERIALIZABLE;
    assertThatThrownBy(() -> afterInsert(connection -> connection.setTransactionIsolation(other)))
        .hasMessageContaining("cannot change");
    assertThatThrownBy(
            () ->
                inTransaction(
                    new JdbcModule(),
                    connection -> {
                      connection.setTransactionIsolation(other);
                      insert(connection, 1);
                      connection.setTransactionIsolation(other);
                      throw new IOException("level " + connection.getTransactionIsolation());
                    }))
        .hasMessage("level " + other);
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void sqlThatWouldEndTheTransactionIsRefused() throws Exception {
    for (String sql :
        List.of("commit", " /* now */ ROLLBACK work", "begin;", "start transaction")) {
      assertThatThrownBy(() -> afterInsert(connection -> execute(connection, sql)))
          .hasMessageContaining("commits with its scope");
      assertThatThrownBy(
              () -> afterInsert(connection -> connection.prepareStatement(sql).execute()))
          .isInstanceOf(SQLException.class);
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aChangeOfTheSchemaCommitsNoEarlierWrite() throws Exception {
    assertThatThrownBy(
            () ->
                afterInsert(
                    connection -> {
                      execute(connection, "create index by_amount on items (amount)");
                      throw new IOException("later");
                    }))
        .hasMessageContaining(kind == Kind.H2 || kind == Kind.MARIADB ? "would commit" : "later");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aSavepointInSqlRescuesTheTransactionToo() throws Exception {
    afterInsert(
        connection -> {
          execute(connection, "savepoint before_it");
          try (Statement batch = connection.createStatement()) {
            batch.addBatch("insert into items values (3, 0)");
            batch.addBatch("insert into items values (1, 0)");
            assertThatThrownBy(batch::executeBatch).isInstanceOf(SQLException.class);
          }
          execute(connection, "rollback to savepoint before_it");
          insert(connection, 2);
        });
    assertThat(storedIds()).containsExactly("1", "2");
  }

  @Test
  void aSchemaThatTheScopeChoseHoldsAfterItsCommitAndForNoOtherScope() throws Exception {
    assumeTrue(kind == Kind.H2 || kind == Kind.POSTGRES, "the others have no schemas");
    execute("create schema if not exists \"tenant\"");
    Container container = container(new JdbcModule());
    try (Scope scope = container.openScope()) {
      Connection connection = scope.get(Connection.class);
      connection.setSchema("tenant");
      scope.complete();
      assertThat(container.inScope(other -> other.get(Connection.class).getSchema()).toString())
          .isEqualToIgnoringCase("public");
      assertThat(connection.getSchema()).isEqualTo("tenant");
    }
  }

  @Test
  void readOnlyRefusesWritesAndEndsWithTheScope() throws Exception {
    inTransaction(
        new JdbcModule().readOnly(), connection -> query(connection, "select id from items"));
    assertThatThrownBy(
            () -> inTransaction(new JdbcModule().readOnly(), connection -> insert(connection, 2)))
        .hasMessageMatching("(?is).*read.?only.*");
    afterInsert(connection -> {});
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void inImmediateModeOnlyAnOpenWriterHoldsTheLock() throws Exception {
    assumeTrue(kind == Kind.SQLITE);
    try (HikariDataSource immediate = new HikariDataSource()) {
      immediate.setJdbcUrl(url + "&transaction_mode=immediate&busy_timeout=1");
      ContainerBuilder builder = Container.builder().addInstance(DataSource.class, immediate);
      Container readers = builder.build().toBuilder().install(new JdbcModule().readOnly()).build();
      Container writers = builder.install(new JdbcModule()).build();
      try (Scope first = writers.openScope();
          Scope second = writers.openScope()) {
        insert(first.get(Connection.class), 1);
        List<String> seen =
            readers.inScope(scope -> query(scope.get(Connection.class), "select id from items"));
        assertThat(seen).isEmpty();
        assertThatThrownBy(() -> insert(second.get(Connection.class), 2))
            .hasMessageContaining("SQLITE_BUSY");

        first.complete();
        insert(second.get(Connection.class), 3);
        second.complete();
      }
    }
    assertThat(storedIds()).containsExactly("1", "3");
  }

  @Test
  void aFailureCancelsTheStatementThatIsRunning() throws Exception {
    try (Scope scope = container(new JdbcModule()).openScope()) {
      Connection connection = scope.get(Connection.class);
      insert(connection, 1);
      var worker = startWhenExecuting(() -> query(connection, endlessQuery()));
      scope.fail(new TimeoutException());

      worker.awaitEnd();
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aStatementThatIsInUseOutlivesACommitAndKeepsTheConnectionUntilItCloses() throws Exception {
    try (Scope scope = container(new JdbcModule()).openScope()) {
      Connection connection = scope.get(Connection.class);
      FutureTask<PreparedStatement> producer =
          new FutureTask<>(() -> connection.prepareStatement("insert into items values (?, 0)"));
      new Thread(producer).start();
      try (PreparedStatement ofAnotherThread = producer.get()) {
        scope.complete();
        ofAnotherThread.setInt(1, 1);
        ofAnotherThread.executeUpdate();
      }
      try (Statement ofAStream = connection.createStatement()) {
        scope.complete();
        ofAStream.executeUpdate("insert into items values (2, 0)");
        assertThat(storedIds()).containsExactly("1");
        scope.complete();
        assertThat(borrowed()).isOne();
      }
      assertThat(borrowed()).isZero();
      assertThat(storedIds()).containsExactly("1", "2");
    }
  }

  @Test
  void aLargeObjectOrTheDriversOwnApiKeepsTheConnection() throws Exception {
    onPostgresOnly();
    try (Scope scope = container(new JdbcModule()).openScope();
        Statement statement = scope.get(Connection.class).createStatement();
        ResultSet row = statement.executeQuery("select lo_from_bytea(0, 'hello')")) {
      row.next();
      Blob blob = row.getBlob(1);
      scope.complete();
      assertThat(blob.getBinaryStream()).hasContent("hello");
    }
    try (Scope scope = container(new JdbcModule()).openScope()) {
      CopyManager copy = scope.get(Connection.class).unwrap(PGConnection.class).getCopyAPI();
      scope.complete();
      assertThat(borrowed()).isOne();
      copy.copyIn("copy items from stdin", new StringReader("1\t0\n"));
    }
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void noOtherStatementCommitsAnEarlierWriteEither() throws Exception {
    List<String> statements =
        switch (kind) {
          case H2 ->
              List.of(
                  "analyze",
                  "create local temporary table a (id int)",
                  "create local temporary table b (id int) transactional");
          case MARIADB ->
              List.of(
                  "analyze table items",
                  "lock tables items write",
                  "create temporary table a (id int)");
          default -> List.of("analyze", "create temporary table a (id int)");
        };
    for (String sql : statements) {
      assertThatThrownBy(
              () ->
                  afterInsert(
                      connection -> {
                        execute(connection, sql);
                        throw new IOException("later");
                      }))
          .hasMessageMatching("later|.*would commit.*");
      assertThat(storedIds()).as(sql).isEmpty();
    }
  }

  @Test
  void optionsKeepWhatTheDataSourceSetUp() throws Exception {
    onPostgresOnly();
    try (HikariDataSource tenant =
        new HikariDataSource() {
          @Override
          public Connection getConnection() throws SQLException {
            Connection connection = super.getConnection();
            execute(connection, "set search_path = tenant");
            return connection;
          }
        }) {
      tenant.setJdbcUrl(url);
      tenant.setAutoCommit(false);
      Container container =
          Container.builder()
              .addInstance(DataSource.class, tenant)
              .install(new JdbcModule().readOnly())
              .build();
      List<String> path =
          container.inScope(scope -> query(scope.get(Connection.class), "show search_path"));
      assertThat(path).containsExactly("tenant");
    }
  }

  @Test
  void theModuleCanOverrideAConnectionOfTheApplicationsOwn() throws Exception {
    try (Scope scope =
        Container.builder()
            .addInstance(DataSource.class, pool)
            .addScoped(Connection.class, Factory.of(DataSource.class, DataSource::getConnection))
            .overrideAll(Container.builder().install(new JdbcModule()))
            .build()
            .openScope()) {
      insert(scope.get(Connection.class), 1);
      scope.fail(new IOException());
    }
    assertThat(storedIds()).isEmpty();
  }
}
