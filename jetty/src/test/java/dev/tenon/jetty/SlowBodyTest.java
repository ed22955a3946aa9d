package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Request bodies that take their time. */
class SlowBodyTest {
  private final Semaphore borrowed = new Semaphore(0);

  record Lease(Semaphore borrowed) {
    Lease {
      borrowed.release();
    }
  }

  @Requires(Lease.class)
  record Routes() {
    @Post("/size")
    int size(@Body byte[] body) {
      return body.length;
    }

    @Post("/file")
    String file(@Form Part file) throws IOException {
      return file.getSize() + " " + Arrays.hashCode(file.getInputStream().readAllBytes());
    }

    @Post("/first")
    String first(HttpServletRequest request) throws IOException {
      return Character.toString(request.getInputStream().read());
    }
  }

  @SuppressWarnings("serial")
  static final class FirstByte extends HttpServlet {
    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getOutputStream().write(request.getInputStream().read());
    }
  }

  private TenonServer.Builder server() {
    return TenonServer.of(
            Container.builder()
                .install(new Endpoints().controller(Routes.class).controller(Shop.class))
                .addInstance(Semaphore.class, borrowed)
                .addScoped(Lease.class))
        .port(0)
        .jetty((jetty, context, container) -> context.addServlet(new FirstByte(), "/servlet"));
  }

  private static Wire begin(TenonServer server, String path, int length, String start)
      throws IOException {
    return new Wire(server.uri()).request("POST " + path, "Content-Length: " + length).send(start);
  }

  @Test
  void moreStalledBodiesThanThreadsHoldNoThreadAndNoService() throws Exception {
    List<Wire> stalled = new ArrayList<>();
    try (TenonServer server = server().start()) {
      for (int i = 0; i < 250; i++) {
        stalled.add(begin(server, "/size", 3, "a"));
      }

      assertThat(Wire.call(server, "GET /tags/a")).hasToString("200 a");
      assertThat(borrowed.availablePermits()).isZero();
      for (Wire wire : stalled) {
        assertThat(wire.send("bc").answer()).hasToString("200 3");
        wire.close();
      }
    }
  }

  @Test
  void aBodyThatPausesGets408() throws Exception {
    try (TenonServer server = server().bodyTimeout(Duration.ofMillis(200)).start();
        Wire wire = begin(server, "/size", 900_000, "a".repeat(800_000))) {
      assertThat(wire.answer())
          .hasToString("408 {\"detail\":\"The body did not arrive in time.\"}");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Content-Length: 100000\r\n\r\n", "Transfer-Encoding: chunked\r\n\r\n1;"})
  void aBodyThatTricklesGets408(String framing) throws Exception {
    ScheduledExecutorService drip = Executors.newSingleThreadScheduledExecutor();
    try (TenonServer server = server().bodyTimeout(Duration.ofMillis(300)).start();
        Wire wire = new Wire(server.uri())) {
      wire.send("POST /size HTTP/1.1\r\nHost: x\r\n" + framing);
      var unused = drip.scheduleAtFixedRate(() -> sendIfOpen(wire, "a"), 0, 50, MILLISECONDS);

      assertThat(wire.head().status()).isEqualTo(408);
    } finally {
      drip.shutdownNow();
    }
  }

  @Test
  void pastTheTotalABodyGets503AndItsBytesAreFreed() throws Exception {
    try (TenonServer server = server().maxBufferedBytes(100_000).start()) {
      for (int i = 0; i < 3; i++) {
        try (Wire large = begin(server, "/size", 200_000, "a".repeat(76_000));
            Wire fits = new Wire(server.uri())) {
          Wire.Answer refusal = large.answer();
          assertThat(refusal.status()).isEqualTo(503);
          assertThat(refusal.headers()).containsKey("Retry-After");

          assertThat(
                  fits.request("POST /size", "Content-Length: 70000")
                      .send("a".repeat(70_000))
                      .answer())
              .hasToString("200 70000");
        }
      }
    }
  }

  @Test
  void anUploadThatSpillsToAFileArrivesWhole() throws Exception {
    byte[] content = new byte[3 << 20];
    new Random(1).nextBytes(content);
    String form =
        "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a\"\r\n\r\n"
            + new String(content, ISO_8859_1)
            + "\r\n--b--\r\n";

    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      wire.request(
              "POST /file",
              "Content-Type: multipart/form-data; boundary=b",
              "Content-Length: " + form.length())
          .send(form);

      assertThat(wire.answer())
          .hasToString("200 " + content.length + " " + Arrays.hashCode(content));
    }
  }

  @Test
  void expectContinueIsAnsweredAndTheConnectionServesOn() throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      assertThat(
              wire.request("POST /size", "Content-Length: 2", "Expect: 100-continue")
                  .head()
                  .status())
          .isEqualTo(100);
      assertThat(wire.send("ab").answer()).hasToString("200 2");
      assertThat(
              wire.request("POST /size", "Transfer-Encoding: chunked")
                  .send("1\r\na\r\n0\r\n\r\n")
                  .answer())
          .hasToString("200 1");
    }
  }

  @Test
  void aBodyThatIsDeclaredTooLargeGets413BeforeItIsSent() throws Exception {
    try (TenonServer server = server().start()) {
      assertThat(
              Wire.call(server, "POST /size", "Content-Length: 2000000", "Expect: 100-continue")
                  .status())
          .isEqualTo(413);
    }
  }

  @Test
  void aChunkedBodyGets413AtTheLimit() throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      wire.request("POST /size", "Transfer-Encoding: chunked")
          .send("200000\r\n" + "a".repeat((1 << 20) + 1));

      assertThat(wire.answer().status()).isEqualTo(413);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/servlet", "/first"})
  void whatStreamsItsInputGetsItAsItComes(String path) throws Exception {
    try (TenonServer server = server().start();
        Wire wire = begin(server, path, 100, "a")) {
      assertThat(wire.answer()).hasToString("200 a");
    }
  }

  private static void sendIfOpen(Wire wire, String text) {
    try {
      wire.send(text);
    } catch (IOException closed) {
      // The server has answered, and hung up.
    }
  }
}
