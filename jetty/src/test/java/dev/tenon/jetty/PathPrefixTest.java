package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathPrefixTest {
  @TempDir Path folder;

  @Test
  void everythingIsServedBelowThePrefixAlone() throws Exception {
    Files.writeString(Files.createDirectory(folder.resolve("help")).resolve("index.html"), "help");
    Files.writeString(folder.resolve("index.html"), "app");
    try (TenonServer server =
        Shop.server().pathPrefix("/api/").singlePageApp("/", folder).start()) {
      assertThat(server.uri()).hasPath("/api/");
      assertThat(call(server, "GET /api/tags/a%2Fb")).hasToString("200 a/b");
      assertThat(call(server, "GET /api/help/")).hasToString("200 help");
      assertThat(call(server, "GET /api/help").headers().get("Location")).isEqualTo("/api/help/");
      assertThat(call(server, "GET /api/page", "Accept: text/html")).hasToString("200 app");
      assertThat(call(server, "GET /api/tags/a", "Accept: text/html")).hasToString("200 a");
      assertThat(call(server, "GET /api/docs/swagger-ui.css").status()).isEqualTo(200);
      assertThat(call(server, "GET /api/openapi.json").body())
          .contains("\"servers\":[{\"url\":\"/api\"}]");
      for (String outside : List.of("/tags/a", "/help/", "/docs", "/apitags/a")) {
        assertThat(call(server, "GET " + outside)).hasToString("404 {\"detail\":\"Not Found\"}");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/tags/a, , /api/tags/a",
    "/api/tags/a, , /api/tags/a",
    "/apiary, , /api/apiary",
    "tags/a, , tags/a",
    "https://other.example/a, , https://other.example/a",
    "/tags/a, /shop/, /shop/api/tags/a",
    "/api/tags/a, /shop, /shop/api/tags/a",
    "/shop/api/tags/a, /shop, /shop/api/tags/a",
    "/tags/a, //other.example, /api/tags/a",
    "/tags/a, '/a\"<b>', /api/tags/a"
  })
  void aRedirectFromTheRootGetsThePrefixes(String to, String forwarded, String location)
      throws Exception {
    try (TenonServer server = Shop.server().pathPrefix("/api").behindProxy().start()) {
      String header = forwarded == null ? "X-Other: 1" : "X-Forwarded-Prefix: " + forwarded;

      assertThat(call(server, "GET /api/go?to=" + to, header).headers())
          .containsEntry("Location", location);
    }
  }

  @Test
  void theDocumentNamesEachRequestsForwardedPrefix() throws Exception {
    try (TenonServer server = Shop.server().behindProxy().start()) {
      for (String prefix : List.of("/one", "/two")) {
        assertThat(call(server, "GET /openapi.json", "X-Forwarded-Prefix: " + prefix).body())
            .contains("\"servers\":[{\"url\":\"" + prefix + "\"}]");
      }
    }
  }

  @Test
  void theForwardedPrefixIsIgnoredWithoutAProxy() throws Exception {
    try (TenonServer server = Shop.server().start()) {
      assertThat(call(server, "GET /go?to=/a", "X-Forwarded-Prefix: /shop").headers())
          .containsEntry("Location", "/a");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"api", "/a/../b", "/*", "//a", ""})
  void aPrefixIsAPlainPath(String prefix) {
    assertThatThrownBy(() -> Shop.server().pathPrefix(prefix)).hasMessageContaining("like /api");
  }
}
