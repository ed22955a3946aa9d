package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tenon.Container;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServlet;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BrowserPathsTest extends StaticFolderFixture {
  private static final String HTML = "Accept: text/html,application/xhtml+xml;q=0.9,*/*;q=0.8";

  static class Routes {
    @Get("/")
    String home() {
      return "home";
    }

    @Get("/bare")
    String bare() {
      return "route";
    }

    @Get("/api/users/{name}")
    Optional<String> user(
        @dev.tenon.endpoints.Path String name, dev.tenon.endpoints.Response response) {
      response.header("X-Total-Count", "1");
      return Optional.of(name).filter(known -> !known.equals("nobody"));
    }

    @Post("/api/users/{name}")
    String rename(@dev.tenon.endpoints.Path String name, @Body String text) {
      return name + text;
    }

    @SocketRoute("/api/rooms/{name}")
    String room(@dev.tenon.endpoints.Path String name) {
      return name;
    }
  }

  private static TenonServer.Builder server() {
    return TenonServer.of(Container.builder().install(new Endpoints().controller(Routes.class)))
        .port(0);
  }

  @Test
  void whatBrowsersSendReachesAPathValue() throws Exception {
    try (var server = server().staticFiles("/", folder()).start();
        var wire = new Wire(server.uri())) {
      assertThat(Wire.call(server, "GET /api/users/bot[1]")).hasToString("200 bot[1]");
      assertThat(Wire.call(server, "GET /api/users/a|b^{c}")).hasToString("200 a|b^{c}");
      assertThat(Wire.call(server, "GET /api/users/CORP%5Cada")).hasToString("200 CORP\\ada");
      assertThat(wire.request("POST /api/users/[%5c]", "Content-Length: 1").send("!").answer())
          .hasToString("200 [\\]!");
      assertThat(
              Wire.call(
                      server,
                      "GET /api/rooms/a[1]%5C?q={a|b}",
                      Wire.handshake("http://" + server.uri().getAuthority()))
                  .status())
          .isEqualTo(101);
      for (String refused : List.of("a%0Ab", "a%00", "a%7F", "a\\b", "a\"b", "<a>")) {
        assertThat(Wire.call(server, "GET /api/users/" + refused).status())
            .as(refused)
            .isEqualTo(400);
      }
    }
  }

  @Test
  void aBackslashNamesNoFile() throws Exception {
    Files.writeString(folder().resolve("a\\b.txt"), "secret");
    try (var server = server().staticFiles("/", root.resolve("public")).start()) {
      assertThat(Wire.call(server, "GET /a%5Cb.txt").status()).isEqualTo(404);
    }
  }

  @Test
  void aFolderWithoutAnIndexHidesNoRoute() throws Exception {
    var folder = folder();
    Files.createDirectory(folder.resolve("docs"));
    try (var server = server().staticFiles("/", folder).start()) {
      assertThat(Wire.call(server, "GET /")).hasToString("200 home");
      assertThat(Wire.call(server, "GET /bare")).hasToString("200 route");
      assertThat(Wire.call(server, "GET /bare/")).hasToString("200 route");
      assertThat(Wire.call(server, "GET /docs").body()).contains("swagger");
    }
  }

  @Test
  void otherMethodsBelowAFolderGetAnAnswer() throws Exception {
    try (var server = server().staticFiles("/", folder()).start()) {
      assertThat(Wire.call(server, "OPTIONS /a.txt").headers())
          .containsEntry("Allow", "GET, HEAD, OPTIONS");
      assertThat(Wire.call(server, "OPTIONS /none").status()).isEqualTo(404);
      assertThat(Wire.call(server, "OPTIONS /api/users/a").status()).isEqualTo(405);
      assertThat(Wire.call(server, "DELETE /a.txt").status()).isEqualTo(404);
      assertThat(Wire.call(server, "OPTIONS *").status()).isLessThan(500);
    }
  }

  @Test
  void textIsDeclaredAsUtf8() throws Exception {
    var folder = folder();
    Files.writeString(folder.resolve("app.js"), "é".repeat(9_000) + "x");
    Files.writeString(folder.resolve("app.webmanifest"), "{}");
    Files.writeString(folder.resolve("notes.md"), "é");
    try (var server = server().staticFiles("/", folder).start()) {
      Map.of(
              "a.txt",
              "text/plain;charset=utf-8",
              "app.js",
              "text/javascript;charset=utf-8",
              "site/",
              "text/html;charset=utf-8",
              "app.webmanifest",
              "application/manifest+json",
              "notes.md",
              "text/markdown;charset=utf-8")
          .forEach(
              (name, type) ->
                  assertThatCode(
                          () ->
                              assertThat(Wire.call(server, "GET /" + name).headers())
                                  .containsEntry("Content-Type", type))
                      .doesNotThrowAnyException());
    }
  }

  @Test
  void aSinglePageAnswersPagesAndNoApi() throws Exception {
    var site = folder().resolve("site");
    try (var server =
        server()
            .singlePageApp("/", site)
            .jetty(
                (jetty, context, container) ->
                    context.addServlet(new HttpServlet() {}, "/legacy/*"))
            .start()) {
      for (String page : List.of("/settings", "/people/ada.lovelace/edit?tab=1")) {
        Wire.Answer answer = Wire.call(server, "GET " + page, HTML);
        assertThat(answer).hasToString("200 page");
        assertThat(answer.headers())
            .containsEntry("Vary", "Accept")
            .containsEntry("Cache-Control", "no-cache");
      }
      for (String api : List.of("/api/users/nobody", "/api/typo", "/api")) {
        assertThat(Wire.call(server, "GET " + api, HTML).status()).as(api).isEqualTo(404);
      }
      assertThat(Wire.call(server, "GET /missing.js", "Accept: */*").status()).isEqualTo(404);
      assertThat(Wire.call(server, "POST /settings", HTML).status()).isEqualTo(404);
      assertThat(Wire.call(server, "GET /legacy/a", HTML).status()).isEqualTo(405);
      assertThat(Wire.call(server, "GET /docs", HTML).body()).contains("swagger");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> server().singlePageApp("/", root))
        .withMessageContaining("index.html");
  }

  @Test
  void aPageWithCookiesMaySendAndReadItsOwnHeaders() throws Exception {
    try (var server = server().cors("https://app.example").start()) {
      String[] preflight = {
        "Origin: https://app.example",
        "Access-Control-Request-Method: POST",
        "Access-Control-Request-Headers: x-xsrf-token,x-b"
      };
      assertThat(
              Wire.call(server, "OPTIONS /api/users/a", preflight)
                  .headers()
                  .get("Access-Control-Allow-Headers"))
          .contains("x-xsrf-token", "x-b");
      assertThat(
              Wire.call(server, "GET /api/users/a", preflight[0])
                  .headers()
                  .get("Access-Control-Expose-Headers"))
          .contains("X-Total-Count");
      preflight[0] = "Origin: https://other.example";
      assertThat(Wire.call(server, "OPTIONS /api/users/a", preflight).headers())
          .doesNotContainKey("Access-Control-Allow-Headers");
    }
  }
}
