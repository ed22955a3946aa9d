package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Provides;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.WiringException;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import jakarta.inject.Qualifier;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.RollbackException;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.context.spi.TenantSchemaMapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for each provider. */
abstract class JpaModuleContract extends OnEachDatabase {
  private final Jpa jpa;

  JpaModuleContract(Jpa jpa) {
    this.jpa = jpa;
  }

  private interface Work {
    void run(EntityManager entities) throws Exception;
  }

  private ContainerBuilder services(JpaModule module) {
    return jpa.services(pool).install(module);
  }

  private void afterPersist(JpaModule module, Work work) throws Exception {
    try (Container container = services(module).build()) {
      container.inScope(
          scope -> {
            EntityManager entities = scope.get(EntityManager.class);
            entities.persist(new Item(1));
            entities.flush();
            work.run(entities);
            return null;
          });
    }
  }

  private void afterPersist(Work work) throws Exception {
    afterPersist(new JpaModule(), work);
  }

  @Test
  void commitsWithItsScope() throws Exception {
    afterPersist(entities -> entities.persist(new Item(2)));
    assertThat(storedIds()).containsExactly("1", "2");
  }

  @Test
  void rollsBackWithItsScope() throws Exception {
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities -> {
                      throw new IOException("disk full");
                    }))
        .hasMessage("disk full");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aCaughtFlushFailureFailsTheCompletion() throws Exception {
    execute("insert into items values (2, 0)");
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities -> {
                      entities.persist(new Item(2));
                      assertThatThrownBy(entities::flush).isInstanceOf(PersistenceException.class);
                    }))
        .isInstanceOf(RollbackException.class)
        .hasMessageContaining("cannot commit");
    assertThat(storedIds()).containsExactly("2");
  }

  @Test
  void aCaughtErrorOfPlainSqlFailsTheCompletion() {
    onPostgresOnly();
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities ->
                        entities.runWithConnection(
                            (Connection connection) ->
                                assertThatThrownBy(
                                        () ->
                                            execute(connection, "insert into items values (1, 0)"))
                                    .isInstanceOf(SQLException.class))))
        .hasMessageContaining("cannot commit");
  }

  @Test
  void aRollbackOfTheConnectionFailsTheCompletion() throws Exception {
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities ->
                        entities.runWithConnection(
                            (Connection connection) -> connection.rollback())))
        .isInstanceOf(RollbackException.class)
        .hasMessageContaining("rollback() was called");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void noNewTransactionCanHideARollback() {
    Work restart =
        entities -> {
          EntityTransaction transaction = entities.unwrap(EntityManager.class).getTransaction();
          transaction.rollback();
          assertThatThrownBy(transaction::begin).hasMessageContaining("scope.inChild");
        };

    assertThatThrownBy(() -> afterPersist(restart)).isInstanceOf(RollbackException.class);
  }

  @Test
  void aThreadThatWorksOnAfterTheScopeFailedStoresAndKeepsNothing() throws Exception {
    try (Container container = services(new JpaModule()).build()) {
      failUnderAWorker(
          container,
          EntityManager.class,
          (entities, id) ->
              entities.runWithConnection((Connection connection) -> insert(connection, id)));
      failUnderAWorker(
          container,
          EntityManager.class,
          (entities, id) ->
              entities
                  .createQuery("select i from Item i", Item.class)
                  .setMaxResults(1)
                  .getResultList());
    }
  }

  @Test
  void workAfterTheCommitHasATransactionOfItsOwn() throws Exception {
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope()) {
      EntityManager entities = scope.get(EntityManager.class);
      Item item = new Item(1);
      entities.persist(item);
      scope.complete();
      assertThat(borrowed()).isZero();

      item.amount = 7;
      scope.complete();
      assertThat(storedAmounts()).containsExactly("7");

      entities.persist(new Item(2));
      entities.runWithConnection((Connection connection) -> insert(connection, 3));
      assertThat(storedIds()).containsExactly("1");
      scope.complete();
      assertThat(borrowed()).isZero();

      item.amount = 8;
    }
    assertThat(storedAmounts()).containsExactly("8", "0", "0");
  }

  private List<String> storedAmounts() throws SQLException {
    try (Connection connection = pool.getConnection()) {
      return query(connection, "select amount from items order by id");
    }
  }

  @Test
  void afterTheApplicationsRollbackNothingAutoCommits() throws Exception {
    Work goOn =
        entities -> {
          entities.getTransaction().rollback();
          entities.runWithConnection((Connection connection) -> insert(connection, 2));
        };

    assertThatThrownBy(() -> afterPersist(goOn)).hasMessageContaining("transaction has ended");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void theApplicationCannotCommitEarly() throws Exception {
    assertThatThrownBy(() -> afterPersist(entities -> entities.getTransaction().commit()))
        .hasMessageContaining("scope.inChild");
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities ->
                        entities.callWithConnection(
                            (Connection connection) -> {
                              connection.commit();
                              return 0;
                            })))
        .hasStackTraceContaining("scope.inChild");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void onlyTheScopeClosesTheEntityManager() throws Exception {
    List<EntityManager> used = new ArrayList<>();
    afterPersist(
        entities -> {
          used.add(entities);
          entities.close();
        });

    assertThat(storedIds()).containsExactly("1");
    assertThat(used.get(0).isOpen()).isFalse();
  }

  @Test
  void plainSqlThatASavepointRescuedCommits() throws Exception {
    afterPersist(
        entities ->
            entities.runWithConnection(
                (Connection connection) -> {
                  Savepoint before = connection.setSavepoint();
                  assertThatThrownBy(() -> execute(connection, "insert into items values (1, 0)"))
                      .isInstanceOf(SQLException.class);
                  connection.rollback(before);
                }));

    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void aScopeThatDoesNotUseItBorrowsNothing() {
    try (Container container =
        services(new JpaModule()).eager(EntityManagerFactory.class).build()) {
      int borrowed =
          container.inScope(
              scope -> {
                scope.get(EntityManager.class);
                scope.complete();
                return borrowed();
              });

      assertThat(borrowed).isZero();
    }
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Archive {}

  @Test
  void eachQualifiedModuleHasItsOwnTransaction() throws Exception {
    Key<EntityManagerFactory> factory = Key.of(EntityManagerFactory.class);
    ContainerBuilder builder =
        services(new JpaModule().named("reports"))
            .install(new JpaModule().qualifiedBy(Archive.class))
            .alias(factory.named("reports"), factory)
            .alias(factory.qualifiedBy(Archive.class), factory);
    try (Container container = builder.build()) {
      container.inScope(
          scope -> {
            EntityManager reports = scope.get(Key.named(EntityManager.class, "reports"));
            reports.persist(new Item(1));
            reports.flush();
            assertThat(scope.get(Key.of(EntityManager.class, Archive.class)).find(Item.class, 1))
                .isNull();
            return null;
          });
    }
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void aConnectionKilledBeforeTheCommitFailsTheCompletion() throws Exception {
    assumeTrue(kind != Kind.SQLITE, "SQLite has no sessions");
    assertThatThrownBy(
            () ->
                afterPersist(
                    entities ->
                        entities.runWithConnection((Connection connection) -> kill(connection))))
        .isInstanceOf(PersistenceException.class);
    pool.getHikariPoolMXBean().softEvictConnections();
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void theIsolationLevelAndReadOnlyReachTheDatabase() throws Exception {
    onPostgresOnly();
    afterPersist(
        new JpaModule().isolation(Connection.TRANSACTION_SERIALIZABLE),
        entities ->
            assertThat(entities.createNativeQuery("show transaction_isolation").getSingleResult())
                .isEqualTo("serializable"));
    assertThatThrownBy(() -> afterPersist(new JpaModule().readOnly(), entities -> {}))
        .hasMessageContaining("read-only");
  }

  static final class Routes {
    @Post("/items/{id}")
    void add(@Path int id, @Query @Default("0") int amount, EntityManager entities) {
      Item item = new Item(id);
      item.amount = amount;
      entities.persist(item);
    }

    @Get("/items")
    Stream<Integer> all(Scope request) {
      Scope reading = request.openChild();
      return reading
          .get(EntityManager.class)
          .createQuery("select i.id from Item i order by i.id", Integer.class)
          .getResultStream()
          .onClose(reading::complete);
    }
  }

  private static String call(TenonServer server, String method, String path) throws Exception {
    var response =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(server.uri().resolve(path))
                    .method(method, HttpRequest.BodyPublishers.noBody())
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  @Test
  void behindEndpointsAViolationAtCommitIsHandledAndAQueryStreams() throws Exception {
    assumeTrue(jpa == Jpa.HIBERNATE && kind != Kind.SQLITE, "the exception is Hibernate's");
    Endpoints endpoints =
        new Endpoints()
            .controller(Routes.class)
            .onError(
                org.hibernate.exception.ConstraintViolationException.class,
                (failure, response) -> {
                  response.status(409);
                  return "taken";
                })
            .onError(
                jakarta.validation.ConstraintViolationException.class,
                (failure, response) -> {
                  response.status(400);
                  return "invalid";
                });
    try (TenonServer server =
        TenonServer.of(services(new JpaModule()).install(endpoints)).port(0).start()) {
      assertThat(
              List.of(
                  call(server, "POST", "/items/1"),
                  call(server, "POST", "/items/2"),
                  call(server, "POST", "/items/1"),
                  call(server, "POST", "/items/3?amount=-1"),
                  call(server, "GET", "/items")))
          .containsExactly("204 ", "204 ", "409 taken", "400 invalid", "200 1\n2\n");
    }
  }

  private Container withJdbc() {
    return services(new JpaModule()).install(new JdbcModule()).build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jdbcSharesTheTransactionWhicheverComesFirst(boolean jdbcFirst) throws Exception {
    execute("insert into items values (9, 0)");
    try (Container container = withJdbc();
        Scope scope = container.openScope()) {
      if (jdbcFirst) {
        insert(scope.get(Connection.class), 1);
      }
      EntityManager entities = scope.get(EntityManager.class);
      insert(scope.get(Connection.class), 2);
      assertThat(entities.find(Item.class, 2)).isNotNull();
      assertThat(borrowed()).isOne();
      entities.persist(new Item(9));

      assertThatThrownBy(scope::complete).isInstanceOf(PersistenceException.class);
      assertThat(storedIds()).containsExactly("9");
      Item cached = container.inScope(next -> next.get(EntityManager.class).find(Item.class, 2));
      assertThat(cached).isNull();
    }
  }

  @Test
  void modulesThatShareATransactionNeedTheSameOptions() {
    assertThatThrownBy(services(new JpaModule()).install(new JdbcModule().readOnly())::build)
        .isInstanceOf(WiringException.class)
        .hasMessageContaining("same options");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherDatabaseDoesNotCommitIfThisOneCannotFlush(boolean otherFirst) throws Exception {
    execute("insert into items values (9, 0)");
    try (HikariDataSource other = new HikariDataSource()) {
      other.setJdbcUrl("jdbc:h2:mem:;INIT=create table items (id int, amount int)");
      other.setMaximumPoolSize(1);
      Key<Connection> reports = Key.named(Connection.class, "reports");
      try (Container container =
              services(new JpaModule())
                  .addInstance(Key.named(DataSource.class, "reports"), other)
                  .install(new JdbcModule().named("reports"))
                  .build();
          Scope scope = container.openScope()) {
        Key<?> first = otherFirst ? reports : Key.of(EntityManager.class);
        scope.get(first);
        scope.get(EntityManager.class).persist(new Item(9));
        insert(scope.get(reports), 1);

        assertThatThrownBy(scope::complete).isInstanceOf(PersistenceException.class);
      }
      try (Connection connection = other.getConnection()) {
        assertThat(query(connection, "select id from items")).isEmpty();
      }
    }
  }

  @Test
  void aFactoryWithAPoolOfItsOwnWorks() throws Exception {
    try (Container container =
        Container.builder()
            .addSingleton(
                EntityManagerFactory.class,
                Factory.of(() -> jpa.factory(Map.of(PersistenceConfiguration.JDBC_URL, url))))
            .install(new JpaModule())
            .build()) {
      // More scopes than either provider's pool has connections.
      for (int id = 1; id <= 70; id++) {
        try (Scope scope = container.openScope()) {
          scope.get(EntityManager.class).persist(new Item(id));
          scope.get(EntityManager.class).flush();
          if (id % 2 == 0) {
            scope.complete();
          } else {
            scope.fail(new IOException());
          }
        }
      }
    }
    assertThat(storedIds()).hasSize(35);
  }

  @Test
  void aFailureCancelsTheQueryThatIsRunning() throws Exception {
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope()) {
      EntityManager entities = scope.get(EntityManager.class);
      entities.persist(new Item(1));
      entities.flush();
      var worker =
          startWhenExecuting(() -> entities.createNativeQuery(endlessQuery()).getResultList());
      scope.fail(new TimeoutException());

      worker.awaitEnd();
    }
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void aCursorThatTheCommitClosedNeverLooksFinished() throws Exception {
    assumeTrue(jpa == Jpa.HIBERNATE, "EclipseLink reads all rows at once");
    execute("insert into items values (1, 0), (2, 0)");
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope()) {
      Stream<Item> items =
          scope
              .get(EntityManager.class)
              .createQuery("select i from Item i", Item.class)
              .getResultStream();
      scope.complete();

      assertThatThrownBy(items::toList)
          .hasStackTraceContaining("closed when its transaction committed");
    }
  }

  record Steps(EntityManager entities, Teardown teardown) {}

  @Test
  void eachAfterCommitActionCommitsOrRollsBackByItself() throws Exception {
    try (Container container = services(new JpaModule()).addScoped(Steps.class).build();
        Scope scope = container.openScope()) {
      Steps steps = scope.get(Steps.class);
      steps.entities.persist(new Item(1));
      steps.teardown.afterCommit(
          () -> {
            steps.entities.persist(new Item(2));
            throw new IOException("the broker is down");
          });
      steps.teardown.afterCommit(() -> steps.entities.persist(new Item(3)));
      scope.complete();

      assertThat(storedIds()).containsExactly("1", "3");
    }
  }

  @Test
  void aTenantsFactoryOutlivesTheScopeThatPickedIt() throws Exception {
    try (EntityManagerFactory tenant = jpa.factory(pool);
        Container container =
            Container.builder()
                .addScoped(EntityManagerFactory.class, Factory.of(() -> tenant))
                .addScoped(DataSource.class, Factory.of(() -> pool))
                .install(new JpaModule())
                .install(new JdbcModule())
                .build()) {
      for (int id = 1; id <= 2; id++) {
        try (Scope scope = container.openScope()) {
          scope.get(EntityManager.class).persist(new Item(id));
          insert(scope.get(Connection.class), -id);
          scope.complete();
        }
      }
    }
    assertThat(storedIds()).containsExactly("-2", "-1", "1", "2");
  }

  static final class Unmarked {
    @Provides
    EntityManager open(EntityManagerFactory factory) {
      return factory.createEntityManager();
    }
  }

  @Test
  void anUnmarkedMethodThatOpensAnEntityManagerIsRefused() {
    assertThatThrownBy(jpa.services(pool).install(new Unmarked())::build)
        .hasMessageContaining("Mark it @Scoped");
  }

  @Test
  void moreScopesThanConnectionsCanBeOpenAfterTheirCommits() throws Exception {
    List<Scope> open = new ArrayList<>();
    try (Container container = services(new JpaModule()).build()) {
      for (int id = 1; id <= 40; id++) {
        Scope scope = container.openScope();
        open.add(scope);
        scope.get(EntityManager.class).persist(new Item(id));
        scope.complete();
      }
      open.forEach(Scope::close);
    }
    assertThat(storedIds()).hasSize(40);
  }

  @Test
  void anEntityLoadsLazilyAfterTheCommit() throws Exception {
    execute("insert into items values (1, 7)");
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope()) {
      Item item = scope.get(EntityManager.class).getReference(Item.class, 1);
      scope.complete();

      assertThat(item.amount()).isEqualTo(7);
      scope.complete();
      assertThat(borrowed()).isZero();
    }
  }

  @Test
  void aCommitThroughTheProvidersOwnApiIsRefused() throws Exception {
    assumeTrue(jpa == Jpa.HIBERNATE);
    assertThatThrownBy(
            () ->
                afterPersist(entities -> entities.unwrap(Session.class).getTransaction().commit()))
        .hasStackTraceContaining("commits with its scope");
    assertThat(storedIds()).isEmpty();
  }

  @Test
  void anEntityThatAnActionChangesIsStored() throws Exception {
    try (Container container = services(new JpaModule()).addScoped(Steps.class).build()) {
      container.inScope(
          scope -> {
            Item item = new Item(1);
            scope.get(EntityManager.class).persist(item);
            scope.get(Steps.class).teardown.afterCommit(() -> item.amount = 7);
            return null;
          });
    }
    assertThat(storedAmounts()).containsExactly("7");
  }

  @Test
  void aFailureCancelsTheFlushOfACompletion() throws Exception {
    assumeTrue(
        kind == Kind.POSTGRES || kind == Kind.MARIADB,
        "the others cannot cancel a wait for a lock");
    execute("insert into items values (1, 0)");
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope();
        Connection rival = pool.getConnection()) {
      rival.setAutoCommit(false);
      execute(rival, "update items set amount = 1");
      scope.get(EntityManager.class).find(Item.class, 1).amount = 2;
      var completion = startWhenExecuting(Executors.callable(scope::complete));
      // A cancel misses a statement that has not reached the server.
      while (!completion.task().isDone()) {
        scope.fail(new TimeoutException());
      }
      assertThatThrownBy(completion.task()::get).hasStackTraceContaining("transaction has ended");
    }
  }

  @Test
  void hibernatesSchemaForATenantIsUsed() throws Exception {
    assumeTrue(jpa == Jpa.HIBERNATE && kind == Kind.POSTGRES);
    execute("create schema if not exists tenant; drop table if exists tenant.items");
    execute("create table tenant.items (id int primary key, amount int)");
    CurrentTenantIdentifierResolver<String> resolver =
        new CurrentTenantIdentifierResolver<>() {
          @Override
          public String resolveCurrentTenantIdentifier() {
            return "tenant";
          }

          @Override
          public boolean validateExistingCurrentSessions() {
            return false;
          }
        };
    Map<String, ?> properties =
        Map.of(
            "jakarta.persistence.nonJtaDataSource", pool,
            "hibernate.tenant_identifier_resolver", resolver,
            "hibernate.multi_tenant.schema_mapper", (TenantSchemaMapper<String>) tenant -> tenant);
    try (Container container =
            services(new JpaModule())
                .addSingleton(EntityManagerFactory.class, Factory.of(() -> jpa.factory(properties)))
                .install(new JdbcModule())
                .build();
        Scope scope = container.openScope()) {
      insert(scope.get(Connection.class), 1);
      scope.get(EntityManager.class).persist(new Item(2));
      scope.complete();

      assertThat(query(scope.get(Connection.class), "select id from tenant.items"))
          .containsExactly("2");
    }
    assertThat(storedIds()).containsExactly("1");
  }

  @Test
  void aFailureBeforeTheCommitOfAChangedEntityIsNotTooLate() throws Exception {
    Exception timeout = new TimeoutException();
    try (Container container = services(new JpaModule()).addScoped(Steps.class).build();
        Scope scope = container.openScope()) {
      Steps steps = scope.get(Steps.class);
      Item item = new Item(1);
      steps.entities.persist(item);
      scope.complete();

      item.amount = 7;
      steps.teardown.onComplete(
          failure -> CompletableFuture.runAsync(() -> scope.fail(timeout)).join());
      assertThatThrownBy(scope::complete).hasCause(timeout);
    }
    assertThat(storedAmounts()).containsExactly("0");
  }
}
