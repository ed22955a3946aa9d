package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.Test;

class StreamTransportTest extends TransportFixture {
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
