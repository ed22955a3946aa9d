package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.endpoints.Html;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ResultTypesTest extends RoutesFixture {
  @Test
  void theDocumentDescribesRedirectsPagesDownloadsAndRestPaths() throws Exception {
    JsonNode paths = OpenApiTest.parsed(app).get("paths");
    assertThat(paths.at("/~1r~1see/post/responses/303/headers").has("Location")).isTrue();
    assertThat(paths.at("/~1r~1page/get/responses/200/content").has("text/html")).isTrue();
    assertThat(paths.at("/~1r~1file/get/responses/200/content").has("application/octet-stream"))
        .isTrue();
    assertThat(paths.propertyNames()).noneMatch(path -> path.contains("*"));
  }

  @Test
  void aRedirectCommits() throws Exception {
    log.clear();
    App.Reply reply = app.call("POST", "/r/see?to=/caf%C3%A9+x?a=%2520");
    assertThat(reply + reply.header("Location")).isEqualTo("303 /caf%C3%A9%20x?a=%20");
    assertThat(app.call("POST", "/r/see?to=/%0D%0ASet-Cookie:a=b").status()).isEqualTo(400);
    assertThat(log).containsExactly("commit", "rollback");
    assertThat(app.get("/r/moved").status()).isEqualTo(308);
  }

  @Test
  void htmlKeepsTextAsText() throws Exception {
    App.Reply reply = app.get("/r/page?name=%3Cb%3E'%22%26%7B%7D%C3%A9");
    assertThat(reply.body()).isEqualTo("<p title='&lt;b&gt;&#39;&quot;&amp;{}é'><br></p>");
    assertThat(reply.header("Content-Type")).isEqualToIgnoringCase("text/html;charset=utf-8");
    assertThatThrownBy(() -> Html.format("{}")).hasMessageContaining("1 places for 0");
  }

  @ParameterizedTest
  @CsvSource({
    "text/csv,text/csv;charset=utf-8,c3a9",
    "text/html,text/html;charset=utf-8,c3a9",
    "text/plain;charset=iso-8859-1,text/plain;charset=iso-8859-1,e9",
    "text/csv;charset=utf-16le,text/csv;charset=utf-16le,e900"
  })
  void textIsInTheCharsetThatIsDeclared(String type, String declared, String hex) throws Exception {
    var reply =
        HttpClient.newHttpClient()
            .send(
                app.request(
                    "GET", "/r/text?text=%C3%A9&type=" + type, HttpRequest.BodyPublishers.noBody()),
                HttpResponse.BodyHandlers.ofByteArray());
    assertThat(reply.headers().firstValue("Content-Type").orElseThrow())
        .isEqualToIgnoringCase(declared);
    assertThat(HexFormat.of().formatHex(reply.body())).isEqualTo(hex);
    assertThat(app.get("/r/text?text=%E2%82%AC&type=text/plain;charset=us-ascii").status())
        .isEqualTo(500);
  }

  @Test
  void setHeaderReplacesEarlierValues() throws Exception {
    assertThat(app.get("/r/replace").headers().allValues("X-A")).containsExactly("2", "3");
  }
}
