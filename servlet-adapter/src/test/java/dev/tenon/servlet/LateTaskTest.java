package dev.tenon.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.servlet.AsyncContext;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A task that outlives its request, while the server uses that request's objects for the next. */
class LateTaskTest {
  private final Logger log = Logger.getLogger("dev.tenon.servlet");
  private final List<Throwable> logged = new CopyOnWriteArrayList<>();
  private final RuntimeException failure = new IllegalStateException("late");
  private final CompletableFuture<Void> nextBegan = new CompletableFuture<>();
  private final CompletableFuture<Thread> throwing = new CompletableFuture<>();
  @TempDir Path folder;

  @AfterEach
  void stopListening() {
    log.setFilter(null);
  }

  @ParameterizedTest
  @CsvSource({
    "TOMCAT, dispatch",
    "TOMCAT, timeout",
    "JETTY, dispatch",
    "JETTY, timeout",
    "JETTY_EE11, dispatch",
    "JETTY_EE11, timeout"
  })
  void itsFailureIsLoggedAndSparesTheNextRequest(WebServer.Kind kind, String end) throws Exception {
    log.setFilter(
        record -> {
          logged.add(record.getThrown());
          return false;
        });
    try (Container container = Container.builder().install(new ServletModule()).build();
        WebServer server =
            WebServer.start(
                kind,
                folder,
                false,
                (classes, context) -> {
                  WebServer.addScopeFilter(context, container);
                  WebServer.addServlet(
                      context, "/first", true, (q, r) -> begin(q.startAsync(), end));
                  WebServer.addServlet(context, "/target", true, (q, r) -> r.setStatus(202));
                  WebServer.addServlet(context, "/next", true, (q, r) -> letTheTaskFail());
                });
        var client = new BlockingClient(server.port())) {
      assertThat(client.post("/first").getStatus()).isEqualTo(end.equals("timeout") ? 500 : 202);
      assertThat(client.post("/next").getStatus()).isEqualTo(200);
      assertThat(logged).containsOnlyOnce(failure);
    }
  }

  private void begin(AsyncContext context, String end) {
    context.setTimeout(end.equals("timeout") ? 1 : 0);
    context.start(
        () -> {
          if (end.equals("dispatch")) {
            context.dispatch("/target");
          }
          nextBegan.join();
          throwing.complete(Thread.currentThread());
          throw failure;
        });
  }

  private void letTheTaskFail() throws Exception {
    nextBegan.complete(null);
    Thread worker = throwing.get(20, SECONDS);
    // The server gives no signal that it has dealt with the exception. But its thread then parks,
    // or leaves the task for other work, such as selecting.
    while ((worker.getState() == Thread.State.RUNNABLE || worker.getState() == Thread.State.BLOCKED)
        && Stream.of(worker.getStackTrace())
            .anyMatch(frame -> frame.getClassName().contains("AsyncContext"))) {
      Thread.onSpinWait();
    }
  }
}
