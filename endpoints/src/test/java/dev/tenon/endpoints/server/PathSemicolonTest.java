package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Delete;
import dev.tenon.endpoints.Path;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers drop what follows a semicolon in a path, and routes do not. */
class PathSemicolonTest extends OnEachServer {
  static class Routes {
    @Delete("/tags/{tag}")
    String tag(@Path String tag) {
      return tag;
    }

    @Delete("/tags/{tag}/owners")
    String owners(@Path String tag) {
      return "owners of " + tag;
    }

    @Delete("/tags/unused")
    String unused() {
      return "the literal";
    }

    @Delete("/files/{*rest}")
    String file(@Path String rest) {
      return rest;
    }

    @Delete("/admin/users")
    String admin() {
      return "admin";
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class));
  }

  @ParameterizedTest
  @CsvSource({
    "/tags/a;b,a;b",
    "/tags/a%3Bb,a;b",
    "/tags/a;,a;",
    "/tags/a;b=1;c+%C3%A9/,a;b=1;c+é",
    "/tags/1.5;2.5,1.5;2.5",
    "/tags/a;b/owners,owners of a;b",
    "/files/a;b/c;d,a;b/c;d",
    "/files/a.pdf;b,a.pdf;b",
    "/tags/unused%3Bb,unused;b"
  })
  void aSemicolonIsPartOfTheValue(String path, String value) throws Exception {
    assertThat(app.call("DELETE", path)).hasToString("200 " + value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/tags/unused;b",
        "/tags/;b",
        "/tags/;b/owners",
        "/tags/a/..;/b",
        "/tags/.;b/owners",
        "/files/a;b.pdf"
      })
  void aPathThatTheServerTookForAnotherIsRefused(String path) throws Exception {
    assertThat(app.call("DELETE", path).status()).isEqualTo(400);
  }

  @Test
  void aSessionIdIsDroppedOnlyWhereTheServerHasSessions() throws Exception {
    assertThat(app.call("DELETE", "/tags/a;jsessionid=1"))
        .hasToString(kind == App.Kind.TOMCAT ? "200 a" : "200 a;jsessionid=1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"decode", "passthrough"})
  void noSemicolonLeadsPastAFilter(String slashes) throws Exception {
    Filter deny = (request, response, chain) -> ((HttpServletResponse) response).setStatus(403);
    try (App guarded =
        App.start(
            kind,
            application().build(),
            slashes,
            context ->
                context
                    .addFilter("deny", deny)
                    .addMappingForUrlPatterns(
                        null, true, "/api/admin/*", "/api/files/private/*", "*.pdf"))) {
      assertThat(guarded.call("DELETE", "/files/a;b")).hasToString("200 a;b");
      for (String path :
          List.of(
              "/admin;x/users",
              "/admin/users;x",
              "/;x/admin/users",
              ";x/admin/users",
              "/tags/..;/admin/users",
              "/tags;/../admin/users",
              "/files/private;x/a",
              "/files/;/private/a",
              "/files/a;%2F..%2Fprivate/a",
              "/files/a/..;/private/a",
              "/files/a.pdf;x",
              "/files/a;.pdf",
              "/files/a;x.pdf/")) {
        assertThat(guarded.call("DELETE", path).status()).as(path).isIn(400, 403, 404);
      }
    }
  }
}
