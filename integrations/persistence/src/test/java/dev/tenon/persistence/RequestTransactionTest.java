package dev.tenon.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.servlet.BackgroundTasks;
import dev.tenon.servlet.ScopeFilter;
import dev.tenon.servlet.ServletModule;
import dev.tenon.testing.TestClient;
import dev.tenon.testing.TestEventStream;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.catalina.startup.Tomcat;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** When a request's transactions commit, and for how long they hold a connection. */
@ParameterizedClass
@ValueSource(strings = {"jetty", "tomcat"})
class RequestTransactionTest {
  /** What the handlers tell the test, and wait for. */
  static final class Stage {
    final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    final Semaphore mayGoOn = new Semaphore(0);
    final SubmissionPublisher<Event> feed = new SubmissionPublisher<>();
  }

  record Routes(Connection connection, Stage stage) {
    private int insert(int id) {
      try {
        OnEachDatabase.insert(connection, id);
        return id;
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    @Get("/large")
    byte[] large(BackgroundTasks tasks) {
      insert(1);
      tasks.add(scope -> stage.heard.add("task"));
      return new byte[32 << 20];
    }

    @Get("/failed")
    String failed(Scope scope) {
      insert(1);
      scope.fail(new TimeoutException());
      return "stored";
    }

    @Get("/lines")
    Stream<Integer> lines(@Query Optional<String> ending, Scope scope, BackgroundTasks tasks) {
      insert(1);
      return Stream.of(2, 3)
          .map(this::insert)
          .onClose(
              () -> {
                tasks.add(later -> stage.heard.add("task"));
                if (ending.isPresent()) {
                  // Only the commit can find this out.
                  assertThat(catchThrowable(connection::rollback)).isNull();
                }
              });
    }

    @Get("/entity")
    Stream<Integer> entity(EntityManager entities) {
      Item item = new Item(1);
      entities.persist(item);
      return Stream.of(5).map(amount -> item.amount = amount);
    }

    @Get("/plain")
    String plain(EntityManager entities, BackgroundTasks tasks) {
      entities.persist(new Item(1));
      tasks.add(scope -> stage.heard.add("task"));
      return "stored";
    }

    @Get("/produced")
    Flow.Publisher<Event> produced() {
      return subscriber -> {
        stage.feed.subscribe(subscriber);
        new Thread(
                () -> {
                  try (stage.feed) {
                    IntStream.rangeClosed(1, 500)
                        .forEach(id -> stage.feed.submit(new Event("" + insert(id))));
                  }
                })
            .start();
      };
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(1, 2, 3)
          .map(
              id -> {
                insert(id);
                stage.heard.add("wrote " + id);
                stage.mayGoOn.acquireUninterruptibly();
                return new Event(Integer.toString(id));
              })
          .onClose(() -> stage.heard.add("closed"));
    }

    @Get("/feed")
    Flow.Publisher<Event> feed() {
      insert(1);
      return stage.feed;
    }

    @Get("/slow")
    CompletionStage<List<String>> slow() {
      insert(1);
      CompletableFuture<List<String>> result = new CompletableFuture<>();
      OnEachDatabase.startWhenExecuting(
          () -> {
            try {
              return result.complete(
                  OnEachDatabase.query(
                      connection, "select sum(x * rand()) from system_range(1, 1000000000000)"));
            } finally {
              stage.heard.add("cancelled");
            }
          });
      return result;
    }
  }

  @Parameter String serverName;
  @TempDir Path folder;
  private final Stage stage = new Stage();
  private final HikariDataSource pool = new HikariDataSource();
  private Container container;
  private AutoCloseable server;
  private URI uri;
  private TestClient client;

  @BeforeEach
  void start() throws Exception {
    pool.setJdbcUrl(
        "jdbc:h2:mem:"
            + UUID.randomUUID()
            + ";INIT=create table if not exists items (id int primary key, amount int)");
    ContainerBuilder services =
        Jpa.HIBERNATE
            .services(pool)
            .addInstance(Stage.class, stage)
            .install(new JdbcModule())
            .install(new JpaModule())
            .install(new Endpoints().controller(Routes.class).asyncTimeout(Duration.ofMillis(200)));
    if (serverName.equals("jetty")) {
      TenonServer jetty = TenonServer.of(services).port(0).start();
      container = jetty.container();
      uri = jetty.uri();
      server = jetty;
    } else {
      startTomcat(services.install(new ServletModule()).build());
    }
    client = TestClient.of(uri);
  }

  private void startTomcat(Container built) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(folder.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat
        .addContext("", null)
        .addServletContainerInitializer(
            (classes, context) -> {
              var filter = context.addFilter("scopes", new ScopeFilter(built));
              filter.setAsyncSupported(true);
              filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
              EndpointServlet.register(context, built, "/*");
            },
            null);
    tomcat.start();
    container = built;
    uri = URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort());
    server =
        () -> {
          tomcat.stop();
          tomcat.destroy();
          built.close();
        };
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
    assertThat(borrowed()).isZero();
    pool.close();
  }

  private int borrowed() {
    return pool.getHikariPoolMXBean().getActiveConnections();
  }

  private List<String> stored(String column) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      return OnEachDatabase.query(connection, "select " + column + " from items order by id");
    }
  }

  @Test
  void aSlowReaderHoldsNoConnectionAndKeepsItsTasksWhenItLeaves() throws Exception {
    try (Socket reader = new Socket(uri.getHost(), uri.getPort())) {
      reader.getOutputStream().write("GET /large HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(UTF_8));
      assertThat(reader.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");
      assertThat(borrowed()).isZero();
      assertThat(stage.heard).isEmpty();
    }
    assertThat(stage.heard.take()).isEqualTo("task");
    assertThat(stored("id")).containsExactly("1");
  }

  @Test
  void aHandlerThatFailedItsScopeGetsNoSuccess() throws Exception {
    client.get("/failed").expect(500);
    assertThat(stored("id")).isEmpty();
  }

  @Test
  void aStreamsWritesAreStoredByItsLastByte() throws Exception {
    assertThat(client.get("/lines").expect(200).text()).isEqualTo("2\n3\n");
    assertThat(stored("id")).containsExactly("1", "2", "3");
    assertThat(stage.heard.take()).isEqualTo("task");
  }

  @Test
  void anEntityThatAStreamChangesIsStoredByItsLastByte() throws Exception {
    client.get("/entity").expect(200);
    assertThat(stored("amount")).containsExactly("5");
  }

  @Test
  void aStreamWhoseWorkCannotCommitIsCutOffAndLosesItsTasks() throws Exception {
    assertThatThrownBy(() -> client.get("/lines?ending=lost"))
        .hasCauseInstanceOf(IOException.class);
    assertThat(stored("id")).containsExactly("1");
    server.close();
    server = () -> {};
    assertThat(stage.heard).isEmpty();
  }

  @Test
  void eachEventFollowsItsCommitAndAStopDiscardsTheWorkOfTheNext() throws Exception {
    try (TestEventStream events = client.events("/events")) {
      assertThat(stage.heard.take()).isEqualTo("wrote 1");
      assertThat(stored("id")).isEmpty();
      stage.mayGoOn.release();
      assertThat(events.next().text()).isEqualTo("1");
      assertThat(stored("id")).containsExactly("1");

      assertThat(stage.heard.take()).isEqualTo("wrote 2");
      EndpointServlet.endConnections(container);
      stage.mayGoOn.release();
      assertThat(stage.heard.take()).isEqualTo("closed");
    }
    assertThat(stored("id")).containsExactly("1");
  }

  @Test
  void anIdleSubscriberHoldsNoConnection() throws Exception {
    try (TestEventStream events = client.events("/feed")) {
      assertThat(borrowed()).isZero();
      stage.feed.submit(new Event("news"));
      assertThat(events.next().text()).isEqualTo("news");
      assertThat(borrowed()).isZero();
    }
  }

  @Test
  void aTimeOutCancelsTheStatement() throws Exception {
    client.get("/slow").expect(503);
    assertThat(stage.heard.take()).isEqualTo("cancelled");
    assertThat(stored("id")).isEmpty();
  }

  @Test
  void aPlainRequestOrAJobFlushesOnce() throws Exception {
    Statistics counts =
        container.get(EntityManagerFactory.class).unwrap(SessionFactory.class).getStatistics();
    counts.setStatisticsEnabled(true);
    client.get("/plain").expect(200);
    assertThat(stage.heard.take()).isEqualTo("task");
    assertThat(counts.getFlushCount()).isOne();

    container.inScope(scope -> scope.get(EntityManager.class).find(Item.class, 1));
    assertThat(counts.getFlushCount()).isEqualTo(2);
  }

  @Test
  void aProducerThatRunsAheadOfItsEventsLosesNothing() throws Exception {
    assertThat(client.get("/produced").expect(200).text()).endsWith("data: 500\n\n");
    assertThat(stored("id")).hasSize(500);
  }
}
