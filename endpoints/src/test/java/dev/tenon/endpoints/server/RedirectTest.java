package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedirectTest extends RoutesFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "//other.example",
        "///other.example",
        "/\\other.example",
        "\\/other.example",
        "\\\\other.example",
        " //other.example",
        "\t//other.example",
        "\1//other.example",
        "/\t/other.example",
        "/\r\n/other.example"
      })
  void whatABrowserReadsAsAnotherHostIsRefusedAndRolledBack(String target) throws Exception {
    log.clear();
    App.Reply reply = app.call("POST", "/r/see?to=" + URLEncoder.encode(target, UTF_8));
    assertThat(reply.toString()).startsWith("400").contains("cannot begin with //");
    assertThat(reply.header("Location")).isNull();
    assertThat(log).containsExactly("rollback");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/a//b", "next", "?to=//a", "https://other.example/"})
  void aPathOrAFullUrlIsSentAsItIs(String target) throws Exception {
    assertThat(app.call("POST", "/r/see?to=" + URLEncoder.encode(target, UTF_8)).header("Location"))
        .isEqualTo(target);
  }
}
