package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.*;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.endpoints.*;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.*;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShutdownTest {
  record Database(Consumer<String> log) implements AutoCloseable {
    @Override
    public void close() {
      log.accept("database closed");
    }
  }

  record Uploads(Database database, Teardown teardown) {
    Uploads {
      teardown.onComplete(failure -> database.log.accept(failure == null ? "commit" : "rollback"));
    }

    @Post("/slow")
    int slow(HttpServletRequest request, BackgroundTasks tasks) throws IOException {
      database.log.accept("reading");
      tasks.add(scope -> scope.get(Database.class).log.accept("task"));
      return request.getInputStream().readAllBytes().length;
    }

    @Get("/stubborn")
    void stubborn(Scope scope) {
      database.log.accept("stuck");
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException ignored) {
        var unused = catchThrowable(() -> scope.inChild(child -> child.get(Uploads.class)));
      }
    }

    @Get("/stuck")
    void stuck() throws InterruptedException {
      database.log.accept("stuck");
      new CountDownLatch(1).await();
    }
  }

  private static TenonServer.Builder server(Consumer<String> log) {
    return TenonServer.of(
        Container.builder()
            .addSingleton(Database.class, Factory.of(() -> new Database(log)))
            .install(new Endpoints().controller(Uploads.class).controller(Shop.class)));
  }

  static final class Service {
    public static void main(String[] arguments) {
      server(System.out::println).start();
    }
  }

  private final BlockingQueue<String> log = new LinkedBlockingQueue<>();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void closeFinishesWhatIsInFlightInOrder(boolean virtual) throws Exception {
    var jetty = new CompletableFuture<Server>();
    var builder = server(log::add).port(0).jetty((own, context, container) -> jetty.complete(own));
    try (var server = (virtual ? builder.virtualThreads() : builder).start();
        var upload = new Wire(server.uri());
        var idle = new Wire(server.uri());
        var unused = new Wire(server.uri());
        var stream = new Wire(server.uri());
        var socket = new Wire(server.uri())) {
      idle.request("GET /tags/a").answer();
      stream.request("GET /events").head();
      stream.chunk();
      socket.request("GET /socket", Wire.handshake("http://" + server.uri().getAuthority())).head();
      upload.request("POST /slow", "Content-Length: 4").send("ab");
      assertThat(log.take()).isEqualTo("reading");

      var closing = CompletableFuture.runAsync(server::close, task -> new Thread(task).start());
      assertThat(stream.chunk()).as("the stream's proper end").isEmpty();
      assertThat(socket.read(4)).as("a close with 1001").startsWith("\u0088").endsWith("\u0003é");
      assertThatThrownBy(() -> new Wire(server.uri())).isInstanceOf(ConnectException.class);
      Wire.Answer refusal = idle.request("GET /tags/a").answer();
      assertThat(refusal).hasToString("503 {\"detail\":\"Service Unavailable\"}");
      assertThat(refusal.headers()).containsEntry("Connection", "close");
      assertThat(jetty.get().getConnectors()[0].getConnectedEndPoints())
          .as("an upload may pause as long as ever")
          .extracting(EndPoint::getIdleTimeout)
          .doesNotContain(1_000L);
      assertThat(closing).isNotDone();

      Wire.Answer last = upload.send("cd").answer();
      assertThat(last).hasToString("200 4");
      assertThat(last.headers()).containsEntry("Connection", "close");
      server.join();
      assertThat(log).containsExactly("commit", "task", "database closed");
      closing.get();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRequestThatOutlastsTheTimeoutIsRolledBackFirstAndReported(boolean virtual)
      throws Exception {
    var builder = server(log::add).port(0).stopTimeout(Duration.ofMillis(50));
    var server = (virtual ? builder.virtualThreads() : builder).start();
    try (var wire = new Wire(server.uri())) {
      wire.request("GET /stuck");
      assertThat(log.take()).isEqualTo("stuck");
      Thread.currentThread().interrupt();
      assertThatIllegalStateException()
          .isThrownBy(server::close)
          .withMessageContaining("Requests cut off after PT0.05S (stopTimeout): 1.");
      assertThat(Thread.interrupted()).isTrue();
      assertThat(log).containsExactly("rollback", "database closed");
    }
  }

  private static Process launch(String port) throws IOException {
    var builder =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                System.getProperty("java.class.path"),
                Service.class.getName())
            .redirectErrorStream(true);
    builder.environment().put("PORT", port);
    return builder.start();
  }

  @Test
  void sigtermDoesTheSame() throws Exception {
    Process service = launch("0");
    try (BufferedReader output = service.inputReader(UTF_8)) {
      String first = output.readLine();
      assertThat(first).matches("Listening on http://127.0.0.1:\\d+");
      URI uri = URI.create(first.substring("Listening on ".length()));
      try (var upload = new Wire(uri);
          var stream = new Wire(uri)) {
        stream.request("GET /events").head();
        stream.chunk();
        upload.request("POST /slow", "Content-Length: 4").send("ab");
        assertThat(output.readLine()).isEqualTo("reading");
        service.toHandle().destroy();
        assertThat(stream.chunk()).isEmpty();
        assertThat(upload.send("cd").answer()).hasToString("200 4");
      }
      assertThat(output.lines()).containsExactly("commit", "task", "database closed");
    } finally {
      service.destroyForcibly();
    }
  }

  @Test
  void aPortThatCannotBeUsedIsOneLine() throws Exception {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (String port : List.of("" + taken.getLocalPort(), "eighty")) {
        Process service = launch(port);
        assertThat(service.inputReader(UTF_8).lines()).singleElement().asString().contains("PORT");
        assertThat(service.waitFor()).isEqualTo(1);
      }
    }
  }

  @Test
  void aRequestThatWasCutOffCommitsNothingWhenItReturnsAfterAll() throws Exception {
    var server = server(log::add).port(0).stopTimeout(Duration.ofMillis(50)).start();
    try (var wire = new Wire(server.uri())) {
      wire.request("GET /stubborn");
      assertThat(log.take()).isEqualTo("stuck");

      assertThatIllegalStateException().isThrownBy(server::close);
      assertThat(log)
          .as("the request, then its child")
          .containsExactly("rollback", "rollback", "database closed");
    }
  }

  record Messages(Database database, Teardown teardown, CompletableFuture<Void> mayReturn) {
    @SocketRoute("/messages")
    void handle(@Body String text) {
      teardown.onComplete(failure -> database.log.accept(failure == null ? "commit" : "rollback"));
      teardown.onClose(failure -> database.log.accept("closed"));
      database.log.accept("stuck");
      mayReturn.join();
    }
  }

  @Test
  void aMessageThatWasCutOffCommitsNothingWhenItReturnsAfterAll() throws Exception {
    CompletableFuture<Void> mayReturn = new CompletableFuture<>();
    ContainerBuilder services =
        Container.builder()
            .addInstance(Database.class, new Database(log::add))
            .addInstance(new Key<CompletableFuture<Void>>() {}, mayReturn)
            .install(new Endpoints().controller(Messages.class));
    try (var server = TenonServer.of(services).port(0).start();
        var socket = new Wire(server.uri())) {
      socket
          .request("GET /messages", Wire.handshake("http://" + server.uri().getAuthority()))
          .head();
      socket.send("\u0081\u0081\0\0\0\0a");
      assertThat(log.take()).isEqualTo("stuck");

      EndpointServlet.endConnections(server.container());
      mayReturn.complete(null);
      assertThat(List.of(log.take(), log.take())).containsExactly("rollback", "closed");
    }
  }
}
