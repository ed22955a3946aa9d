package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import jakarta.inject.Qualifier;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.RollbackException;
import jakarta.persistence.Table;
import jakarta.validation.constraints.PositiveOrZero;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JpaModuleTest extends OnEachDatabase {
  @Entity(name = "Item")
  @Table(name = "items")
  public static class Item {
    @Id int id;
    @PositiveOrZero int amount;

    protected Item() {}

    Item(int id) {
      this.id = id;
    }
  }

  private interface Work {
    void run(EntityManager entities) throws Exception;
  }

  private ContainerBuilder services(JpaModule module) {
    return Container.builder()
        .addSingleton(
            EntityManagerFactory.class,
            Factory.of(
                () ->
                    new PersistenceConfiguration("items")
                        .managedClass(Item.class)
                        .property("jakarta.persistence.nonJtaDataSource", pool)
                        .createEntityManagerFactory()))
        .install(module);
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
              entities.createQuery("from Item", Item.class).setMaxResults(1).getResultList());
    }
  }

  private static void insert(Connection connection, int id) throws SQLException {
    execute(connection, "insert into items values (" + id + ", 0)");
  }

  @Test
  void afterTheCommitAWriteIsRefusedAndAReadWorks() throws Exception {
    try (Container container = services(new JpaModule()).build();
        Scope scope = container.openScope()) {
      EntityManager entities = scope.get(EntityManager.class);
      entities.persist(new Item(1));
      scope.complete();

      assertThat(entities.createQuery("select id from Item", Integer.class).getResultList())
          .containsExactly(1);
      assertThatThrownBy(() -> entities.persist(new Item(2))).hasMessageContaining("would be lost");
      assertThatThrownBy(
              () -> entities.runWithConnection((Connection connection) -> insert(connection, 3)))
          .hasStackTraceContaining("would be lost");
      assertThatThrownBy(() -> entities.createQuery("delete from Item").executeUpdate())
          .hasMessageContaining("would be lost");
    }
    assertThat(storedIds()).containsExactly("1");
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
      int borrowed = container.inScope(scope -> pool.getHikariPoolMXBean().getActiveConnections());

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
          .createQuery("select id from Item order by id", Integer.class)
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
}
