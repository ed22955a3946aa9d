package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;

class CorsTest extends StaticFolderFixture {
  private static final String ALLOW = "Access-Control-Allow-Origin";

  @Test
  void anOriginIsTextAndHoldsForErrorsFilesAndSockets() throws Exception {
    try (var server =
        Shop.server()
            .cors("https://App.example:443", "http://[::1]:3000")
            .staticFiles("/assets", folder())
            .start()) {
      for (String path :
          List.of(
              "/tags/a",
              "/missing",
              "/long?size=a",
              "/broken",
              "/uncommitted",
              "/assets/a.txt",
              "/assets/bare/")) {
        assertThat(call(server, "GET " + path, "Origin: https://app.example").headers())
            .as(path)
            .containsEntry(ALLOW, "https://app.example")
            .containsEntry("Vary", "Origin");
      }
      assertThat(call(server, "GET /tags/a", "Origin: http://[::1]:3000").headers())
          .containsKey(ALLOW);
      Wire.Answer preflight =
          call(
              server,
              "OPTIONS /echo",
              "Origin: https://app.example",
              "Access-Control-Request-Method: PATCH");
      assertThat(preflight.status()).isEqualTo(200);
      assertThat(preflight.headers().get("Access-Control-Allow-Methods")).contains("PATCH");
      assertThat(preflight.headers().get("Access-Control-Allow-Headers")).contains("Authorization");
      for (String other :
          List.of(
              "https://appXexample",
              "https://app.example.org",
              "http://app.example",
              "https://app.example:444",
              "null")) {
        assertThat(call(server, "GET /tags/a", "Origin: " + other).headers())
            .doesNotContainKey(ALLOW);
        assertThat(
                call(
                        server,
                        "OPTIONS /echo",
                        "Origin: " + other,
                        "Access-Control-Request-Method: POST")
                    .headers())
            .doesNotContainKey(ALLOW);
        assertThat(call(server, "GET /socket", Wire.handshake(other)).status()).isEqualTo(403);
      }
      for (String allowed :
          List.of("https://app.example", "http://" + server.uri().getAuthority())) {
        assertThat(call(server, "GET /socket", Wire.handshake(allowed)).status()).isEqualTo(101);
      }
    }
  }

  @Test
  void aBadOriginIsRefusedWhereItIsWritten() {
    for (String origin :
        List.of("*", "https://*.example", "app.example", "https://app.example/", "")) {
      assertThatIllegalArgumentException().isThrownBy(() -> Shop.server().cors(origin));
    }
  }
}
