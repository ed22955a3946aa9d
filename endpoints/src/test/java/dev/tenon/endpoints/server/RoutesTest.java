package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which route a path finds, and the results that are not JSON. */
class RoutesTest extends RoutesFixture {

  @ParameterizedTest
  @CsvSource({
    "/abc,code abc",
    "/files/a,name a",
    "/files/a/b,literal",
    "/files/a/b/c%20d,rest a/b/c d",
    "/files/a/c/,rest a/c",
    "/files,code files",
    "/files/z/owners,rest z/owners"
  })
  void theMostSpecificRouteWins(String path, String expected) throws Exception {
    assertThat(app.get(path)).hasToString("200 " + expected);
  }

  @Test
  void aVariableDoesNotSwallowTheDocumentation() throws Exception {
    assertThat(app.get("/docs").body()).contains("SwaggerUIBundle");
    assertThat(app.get("/docs/oauth2-redirect.html").body()).contains("oauth2-redirect.js");
  }

  @Test
  void aRestPathTellsItsMethods() throws Exception {
    assertThat(app.call("POST", "/files/x/y").header("Allow")).isEqualTo("GET, HEAD");
  }

  @ParameterizedTest
  @CsvSource({"decode", "passthrough"})
  void anEscapedSlashDividesNothing(String mode) throws Exception {
    assertThat(app.get("/tags/x%2Fowners").status()).isEqualTo(400);
    try (App lax = App.start(kind, application(), mode)) {
      assertThat(lax.get("/tags/x%2Fowners")).hasToString("200 tag x/owners");
      assertThat(lax.get("/tags/a+%C3%A9%2fb/owners/")).hasToString("200 owners a+é/b");
      assertThat(lax.get("/tags/x%2F..%2Fy").status()).isEqualTo(400);
      assertThat(lax.get("%2Ftags/x").status()).isEqualTo(404);
    }
  }

  @ParameterizedTest
  @CsvSource({"210000", "1500000", "9000000"})
  void aTextFieldMayBeAsLargeAsTheForm(int size) throws Exception {
    String form =
        "--b\r\nContent-Disposition: form-data; name=\"text\"\r\n\r\n"
            + "x".repeat(size)
            + "\r\n--b--\r\n";
    App.Reply reply = app.post("/r/form", "multipart/form-data; boundary=b", form.getBytes(UTF_8));
    // Tomcat's own maxPostSize holds the text of a form to 2 MiB.
    assertThat(reply.toString())
        .startsWith(kind == App.Kind.TOMCAT && size > 2 << 20 ? "413" : "200 " + size);
  }

  record Malformed() {
    @Get("/{*rest}/x")
    void inTheMiddle() {}

    @Get("/a")
    @Status(200)
    Redirect notRedirecting() {
      return new Redirect("/");
    }
  }

  @Test
  void buildNamesWhatWouldGoWrong() {
    assertThatThrownBy(App.with(new Endpoints().controller(Malformed.class))::build)
        .hasMessageContainingAll("malformed path", "Redirect with the status 200");
  }
}
