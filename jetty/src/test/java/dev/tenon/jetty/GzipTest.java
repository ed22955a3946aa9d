package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class GzipTest extends StaticFolderFixture {
  private static final String GZIP = "Accept-Encoding: gzip";

  @Test
  void gzipLeavesStreamsShortAnswersAndRequestsAlone() throws Exception {
    try (var server = Shop.server().gzip().staticFiles("/assets", folder()).start();
        var stream = new Wire(server.uri());
        var post = new Wire(server.uri())) {
      assertThat(unzip(call(server, "GET /long", GZIP))).isEqualTo("x".repeat(5000));
      assertThat(unzip(call(server, "GET /assets/long.txt", GZIP))).isEqualTo("y".repeat(5000));
      assertThat(call(server, "GET /assets/long.txt", GZIP, "Range: bytes=0-1999").body())
          .isEqualTo("y".repeat(2000));
      assertThat(call(server, "GET /long").body()).hasSize(5000);
      assertThat(call(server, "GET /long?size=2", GZIP)).hasToString("200 xx");
      assertThat(call(server, "GET /uncommitted", GZIP).status()).isEqualTo(500);
      assertThat(call(server, "GET /lines", GZIP).body()).startsWith("0\n1\n");
      assertThat(stream.request("GET /events", GZIP).head().headers())
          .doesNotContainKey("Content-Encoding");
      assertThat(stream.chunk()).contains("first");
      assertThat(
              post.request(
                      "POST /echo",
                      "Content-Encoding: gzip",
                      "Content-Type: text/plain",
                      "Content-Length: 1")
                  .send("x")
                  .answer()
                  .status())
          .isEqualTo(415);
    }
  }

  private static String unzip(Wire.Answer answer) throws IOException {
    assertThat(answer.headers()).containsEntry("Content-Encoding", "gzip");
    try (var in =
        new GZIPInputStream(new ByteArrayInputStream(answer.body().getBytes(ISO_8859_1)))) {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }
}
