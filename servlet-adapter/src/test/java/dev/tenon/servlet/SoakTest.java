package dev.tenon.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.Provides;
import dev.tenon.Scoped;
import dev.tenon.Teardown;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.eclipse.jetty.http.HttpTester;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A bounded mix of every ending on loopback, checked against a real database. {@code scripts/soak}
 * runs it at full size.
 */
class SoakTest {
  private static final int REQUESTS = Integer.getInteger("soak.requests", 3_000);
  private static final int CONNECTIONS = 64;

  private enum Ending {
    OK,
    ASYNC,
    EXCEPTION,
    FAILED_COMMIT,
    ASYNC_FAILED_COMMIT,
    TIMEOUT,
    ABORT,
    ASYNC_ABORT
  }

  private final AtomicInteger opened = new AtomicInteger();
  private final Semaphore closed = new Semaphore(0);
  private final AtomicInteger mixUps = new AtomicInteger();
  private final BitSet acknowledged = new BitSet(REQUESTS);

  record Visitor(int id, Ending ending) {}

  /**
   * Tomcat looks for time-outs once a second, and each holds a connection meanwhile, so they are
   * rare.
   */
  private static Ending ending(int id) {
    int roll = new SplittableRandom(id).nextInt(1_000);
    if (roll >= 990) {
      return Ending.ASYNC_ABORT;
    }
    return roll < 2
        ? Ending.TIMEOUT
        : roll < 20
            ? Ending.ABORT
            : roll < 100
                ? Ending.EXCEPTION
                : roll < 150
                    ? Ending.FAILED_COMMIT
                    : roll < 200
                        ? Ending.ASYNC_FAILED_COMMIT
                        : roll < 400 ? Ending.ASYNC : Ending.OK;
  }

  @Provides
  @Scoped
  Visitor visitor(HttpServletRequest request, Teardown teardown) {
    opened.incrementAndGet();
    teardown.onClose(failure -> closed.release());
    int id = Integer.parseInt(request.getQueryString());
    return new Visitor(id, ending(id));
  }

  @Provides
  @Scoped
  Connection connection(DataSource pool, Visitor visitor, Teardown teardown) throws SQLException {
    Connection connection = pool.getConnection();
    connection.setAutoCommit(false);
    teardown.onComplete(
        failure -> {
          if (visitor.ending.name().endsWith("FAILED_COMMIT")) {
            throw new SQLException("commit");
          }
          if (failure == null) {
            connection.commit();
          } else {
            connection.rollback();
          }
        });
    return connection;
  }

  private void handle(Container container, HttpServletRequest request, HttpServletResponse response)
      throws Exception {
    Visitor visitor = container.currentScope().get(Visitor.class);
    try (var insert =
        container
            .currentScope()
            .get(Connection.class)
            .prepareStatement("insert into writes values (?)")) {
      insert.setInt(1, visitor.id);
      insert.execute();
    }
    response.getOutputStream().print(visitor.id);
    switch (visitor.ending) {
      case OK, FAILED_COMMIT -> response.getOutputStream().close();
      case EXCEPTION -> throw new IllegalStateException("boom");
      case TIMEOUT -> request.startAsync().setTimeout(300);
      case ABORT -> flood(response);
      case ASYNC_ABORT -> {
        AsyncContext context = request.startAsync();
        new Thread(
                () -> {
                  try {
                    flood(response);
                  } catch (IOException gone) {
                    context.complete();
                  }
                })
            .start();
      }
      case ASYNC, ASYNC_FAILED_COMMIT -> {
        AsyncContext context = request.startAsync();
        context.start(
            () -> {
              if (!container.currentScope().get(Visitor.class).equals(visitor)) {
                mixUps.incrementAndGet();
              }
              context.complete();
            });
      }
    }
  }

  private static void flood(HttpServletResponse response) throws IOException {
    for (int i = 0; i < 10_000; i++) {
      response.getOutputStream().print(Exits.BIG);
    }
  }

  private void drive(WebServer server, int from, int to) throws Exception {
    var next = new AtomicInteger(from);
    Callable<Void> loop =
        () -> {
          try (var client = new BlockingClient(server.port())) {
            for (int id; (id = next.getAndIncrement()) < to; ) {
              if (ending(id).name().endsWith("ABORT")) {
                server.walkAway("/?" + id);
                continue;
              }
              HttpTester.Response response;
              try {
                response = client.post("/?" + id);
              } catch (IOException e) {
                throw new AssertionError("No answer to " + ending(id) + " request " + id, e);
              }
              assertThat(response.getStatus())
                  .as("%s", ending(id))
                  .isEqualTo(ending(id).compareTo(Ending.ASYNC) <= 0 ? 200 : 500);
              if (response.getStatus() == 200) {
                assertThat(response.getContent()).isEqualTo("" + id);
                synchronized (acknowledged) {
                  acknowledged.set(id);
                }
              }
            }
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      for (Future<Void> result :
          threads.invokeAll(Collections.nCopies(CONNECTIONS, loop), 10, TimeUnit.MINUTES)) {
        result.get();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(closed.tryAcquire(to - from, 30, SECONDS)).as("every scope closed").isTrue();
  }

  /**
   * Moves the rows out of the in-memory database, so that they do not count as growth of the heap.
   */
  private static long collect(DataSource pool, BitSet stored) throws SQLException {
    try (var connection = pool.getConnection();
        var statement = connection.createStatement()) {
      try (var rows = statement.executeQuery("select id from writes")) {
        while (rows.next()) {
          stored.set(rows.getInt(1));
        }
      }
      statement.execute("truncate table writes");
    }
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
  }

  @ParameterizedTest
  @EnumSource(WebServer.Kind.class)
  @Timeout(1_500)
  void nothingLeaksAndNothingIsLost(WebServer.Kind kind, @TempDir Path folder) throws Exception {
    Logger.getLogger("").setLevel(Level.OFF);
    try (var pool = new HikariDataSource()) {
      pool.setJdbcUrl(
          "jdbc:h2:mem:" + kind + ";INIT=create table if not exists writes (id int primary key)");
      pool.setMaximumPoolSize(8);
      Container container =
          Container.builder()
              .install(new ServletModule())
              .install(this)
              .addInstance(DataSource.class, pool)
              .build();
      try (WebServer server =
          WebServer.start(
              kind,
              folder,
              false,
              (classes, context) -> {
                WebServer.addScopeFilter(context, container);
                WebServer.addServlet(context, "/", true, (q, r) -> handle(container, q, r));
              })) {
        var stored = new BitSet(REQUESTS);
        var heap = new ArrayList<Long>();
        for (int quarter = 0; quarter < 4; quarter++) {
          drive(server, REQUESTS * quarter / 4, REQUESTS * (quarter + 1) / 4);
          heap.add(collect(pool, stored));
        }
        System.out.printf(
            "soak %s: %d scopes opened and closed, %d writes acknowledged, %d stored, heap after each quarter %s MiB%n",
            kind, opened.get(), acknowledged.cardinality(), stored.cardinality(), heap);
        assertThat(opened).hasValue(REQUESTS);
        assertThat(closed.availablePermits() + mixUps.get()).isZero();
        assertThat(stored).isEqualTo(acknowledged);
        assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        assertThat(heap.get(3) - heap.get(0)).isLessThan(12);
      }
    } finally {
      Logger.getLogger("").setLevel(Level.INFO);
    }
  }
}
