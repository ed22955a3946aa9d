package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServletRequest;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.Stream;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What arrives and leaves on the wire. */
class ProtocolTest {
  private final BlockingQueue<String> journal = new LinkedBlockingQueue<>();

  record Routes(BlockingQueue<String> journal) {
    @Get("/header")
    String header(@Query String name, HttpServletRequest request) {
      return request.getHeader(name);
    }

    @Get("/token")
    String token(@Bearer String token) {
      return token;
    }

    @Get("/ndjson")
    Flow.Publisher<String> ndjson(Response response) {
      response.header("Content-Type", "application/x-ndjson");
      var publisher = new SubmissionPublisher<String>();
      return subscriber -> {
        publisher.subscribe(subscriber);
        publisher.submit("first");
      };
    }

    @Get("/flushed")
    StreamedBody flushed(Response response) {
      response.header("Content-Type", "text/plain");
      return out -> {
        out.write("first".getBytes(UTF_8));
        out.flush();
        journal.take();
      };
    }

    @Get("/flood")
    Stream<Event> flood() {
      return Stream.generate(() -> new Event("x".repeat(100_000)))
          .onClose(() -> journal.add("dropped"));
    }
  }

  private TenonServer.Builder server() {
    return TenonServer.of(
            Container.builder()
                .install(
                    new Endpoints().controller(Routes.class).sendTimeout(Duration.ofMinutes(1)))
                .addInstance(new Key<BlockingQueue<String>>() {}, journal))
        .port(0);
  }

  @Test
  void tokensThatDifferOnlyInCaseStayApartOnOneConnection() throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      for (String token : List.of("abcDEF", "ABCdef", "abcdef", "abcDEF")) {
        assertThat(wire.request("GET /token", "Authorization: Bearer " + token).answer().body())
            .isEqualTo(token);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Cookie,sid=aB",
    "Content-Type,Application/Json",
    "Content-Type,text/plain; charset=Utf-8",
    "Cache-Control,No-Cache",
    "Accept-Encoding,Gzip",
    "Accept-Language,en-US",
    "User-Agent,Curl",
    "Connection,Keep-Alive"
  })
  void eachHeaderValueArrivesAsSent(String name, String value) throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      for (String sent :
          List.of(value, value.toLowerCase(Locale.ROOT), value.toUpperCase(Locale.ROOT), value)) {
        assertThat(wire.request("GET /header?name=" + name, name + ": " + sent).answer().body())
            .isEqualTo(sent);
      }
    }
  }

  @Test
  void gzipLeavesAStreamWithItsOwnContentTypeAlone() throws Exception {
    try (TenonServer server = server().gzip().start();
        Wire wire = new Wire(server.uri())) {
      assertThat(wire.request("GET /ndjson", "Accept-Encoding: gzip").head().headers())
          .doesNotContainKey("Content-Encoding");
      assertThat(wire.chunk()).isEqualTo("\"first\"\n");
    }
  }

  @Test
  void gzipSendsWhatIsFlushed() throws Exception {
    try (TenonServer server = server().gzip().start()) {
      HttpRequest request =
          HttpRequest.newBuilder(server.uri().resolve("/flushed"))
              .header("Accept-Encoding", "gzip")
              .build();
      try (InputStream body =
          new java.util.zip.GZIPInputStream(
              HttpClient.newHttpClient()
                  .send(request, HttpResponse.BodyHandlers.ofInputStream())
                  .body())) {
        assertThat(body.readNBytes(5)).asString(UTF_8).isEqualTo("first");
        journal.add("go on");
        assertThat(body.read()).isEqualTo(-1);
      }
    }
  }

  @Test
  void theSendTimeoutOutlastsTheConnectorsIdleTimeout() throws Exception {
    try (TenonServer server =
        server()
            .jetty(
                (jetty, context, container) ->
                    ((ServerConnector) jetty.getConnectors()[0]).setIdleTimeout(300))
            .start()) {
      try (Wire wire = new Wire(server.uri())) {
        wire.request("GET /flood").head();

        assertThat(journal.poll(2, SECONDS)).isNull();
      }
      assertThat(journal.poll(20, SECONDS)).isEqualTo("dropped");
    }
  }
}
