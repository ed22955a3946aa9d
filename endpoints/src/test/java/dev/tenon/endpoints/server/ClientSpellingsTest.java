package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.CommaSeparated;
import dev.tenon.endpoints.Cookie;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Request values as browsers and client libraries send them. */
class ClientSpellingsTest extends OnEachServer {
  record Photo(@NotBlank String title, @Default("1") int stars) {}

  static class Filter {
    @Query @Nullable String sort = "name";
  }

  static class Routes {
    @Post("/nullable")
    String nullable(
        @Query @Nullable @Size(min = 2) String q,
        @Header @Nullable Integer xCount,
        @Cookie @Nullable String theme,
        @Form @Nullable String note,
        @Form @Nullable Part file,
        @Bearer @Nullable String token,
        @Query @Nullable List<String> tags,
        Filter filter) {
      return Arrays.asList(q, xCount, theme, note, file, token, tags, filter.sort).toString();
    }

    @Post("/nullable-body")
    String body(@Body @Nullable Photo photo) {
      return String.valueOf(photo);
    }

    @Post("/lists")
    String lists(@Query List<Integer> ids, @Form List<String> tags, @Form List<Part> files) {
      return ids + " " + tags + " " + files.size();
    }

    @Get("/commas")
    String commas(@Query @CommaSeparated Set<Integer> ids, @Query List<String> names) {
      return ids + " " + names.size();
    }

    @Get("/cookies")
    String cookies(@Cookie Optional<String> first, @Cookie Optional<String> last) {
      return first.orElse("-") + " " + last.orElse("-");
    }

    @Get("/headers")
    String headers(
        @Header Optional<Instant> since, @Header List<String> items, @Header List<Instant> dates) {
      return since.map(Instant::toString).orElse("-") + " " + String.join("|", items) + " " + dates;
    }

    @Post("/photos")
    String photos(@Form Photo photo, @Form List<Photo> more, @Form Optional<Part> file) {
      return photo + " " + more.size() + " " + file.isPresent();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().maxBodyBytes(1_000).controller(Routes.class))
        .addScoped(Filter.class);
  }

  private App.Reply multipart(String path, String... namesAndValues) throws Exception {
    var body = new StringBuilder();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      body.append("--b\r\nContent-Disposition: form-data; name=\"" + namesAndValues[i] + "\"")
          .append(namesAndValues[i].startsWith("file") ? "; filename=\"blob\"" : "")
          .append("\r\n\r\n" + namesAndValues[i + 1].replace('\'', '"') + "\r\n");
    }
    return app.post(path, "multipart/form-data; boundary=b", (body + "--b--\r\n").getBytes(UTF_8));
  }

  @Test
  void aNullableValueMayBeLeftOut() throws Exception {
    for (int i = 0; i < 3; i++) {
      assertThat(app.form("/nullable", ""))
          .hasToString("200 [null, null, null, null, null, null, [], name]");
    }
    assertThat(app.form("/nullable?q=ab&sort=age", "note=n"))
        .hasToString("200 [ab, null, null, n, null, null, [], age]");
    assertThat(app.form("/nullable?q=a", "").problems()).containsExactly("size query.q");
    assertThat(app.json("/nullable-body", "")).hasToString("200 null");
  }

  @Test
  void theDocumentShowsWhatIsOptionalAndHowItIsSent() throws Exception {
    JsonNode paths = OpenApiTest.parsed(app).get("paths");
    JsonNode nullable = paths.at("/~1nullable/post");
    assertThat(nullable.get("parameters").valueStream())
        .hasSize(5)
        .noneMatch(each -> each.get("required").asBoolean());
    OpenApiTest.has(nullable, "/requestBody/required", "false");
    assertThat(nullable.get("security")).contains(App.JSON.createObjectNode());
    OpenApiTest.has(paths, "/~1nullable-body/post/requestBody/required", "false");
    OpenApiTest.has(paths, "/~1commas/get/parameters/0/explode", "false");
    JsonNode form = paths.at("/~1photos/post/requestBody/content/multipart~1form-data");
    OpenApiTest.has(form, "/encoding/photo/contentType", "'application/json'");
    OpenApiTest.has(form, "/schema/required", "['photo']");
    assertThat(form.at("/schema/properties/photo/$ref").asString()).contains("Photo");
  }

  @Test
  void aListMayHaveBrackets() throws Exception {
    assertThat(app.form("/lists?ids%5B%5D=1&ids%5B%5D=2", "tags[]=a&tags[]=b"))
        .hasToString("200 [1, 2] [a, b] 0");
    assertThat(app.form("/lists?ids%5B10%5D=3&ids%5B2%5D=2&ids%5B0%5D=1&ids2=9", ""))
        .hasToString("200 [1, 2, 3] [] 0");
    assertThat(multipart("/lists", "tags[1]", "b", "tags[0]", "a", "files[]", "x", "files[]", "y"))
        .hasToString("200 [] [a, b] 2");
    assertThat(app.form("/lists?ids%5B%5D=x", "").problems())
        .containsExactly("int_parsing query.ids.0");
  }

  @Test
  void commasDivideOnlyWhereThatIsAskedFor() throws Exception {
    assertThat(app.get("/commas?ids=1,2%2C3&ids=4.0,&names=a,b")).hasToString("200 [1, 2, 3, 4] 1");
  }

  static class OneValue {
    @Get
    void get(@Query @CommaSeparated String id) {}
  }

  @Test
  void commasNeedAList() {
    assertThatThrownBy(App.with(new Endpoints().controller(OneValue.class))::build)
        .hasMessageContaining("@CommaSeparated is for a List");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"a\":1,\"b\":[2]}", "a,b", "a b", "a\"b", "a\\b", "a=b==", "\"open"})
  void aCookieEndsOnlyAtASemicolon(String value) throws Exception {
    assertThat(
            app.get(
                    "/cookies",
                    "Cookie",
                    "bare; =x; a b=\"; first=" + value + "; last=\"z\"; first=later")
                .body())
        .isEqualTo(value + " z");
  }

  @Test
  void aFilterThatReplacesCookiesHasTheLastWord() throws Exception {
    jakarta.servlet.Filter hider =
        (request, response, chain) ->
            chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                  @Override
                  public jakarta.servlet.http.Cookie[] getCookies() {
                    return new jakarta.servlet.http.Cookie[] {
                      new jakarta.servlet.http.Cookie("last", "plain")
                    };
                  }
                },
                response);
    try (App filtered =
        App.start(
            kind,
            application().build(),
            null,
            context ->
                context.addFilter("hider", hider).addMappingForUrlPatterns(null, true, "/*"))) {
      assertThat(filtered.get("/cookies", "Cookie", "first=a,b; last=encrypted"))
          .hasToString("200 - plain");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Sun, 06 Nov 1994 08:49:37 GMT", "1994-11-06 08:49:37Z"})
  void aHeaderMayHaveAnHttpDate(String date) throws Exception {
    assertThat(app.get("/headers", "Since", date)).hasToString("200 1994-11-06T08:49:37Z  []");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Mon, 06 Nov 1994 08:49:37 GMT", "Sunday, 06-Nov-94 08:49:37 GMT"})
  void aBadOrObsoleteDateIsToldTheForm(String date) throws Exception {
    assertThat(app.get("/headers", "Since", date).body()).contains("an HTTP date, such as");
  }

  @Test
  void aHeadersListIsNotSplitInsideQuotesOrLinks() throws Exception {
    assertThat(
            app.get(
                    "/headers",
                    "Items",
                    "W/\"a,b\", \"c\\\",d\",, </x?a,b>; rel=\"p,q\", 5\", Mon, Tue")
                .body())
        .isEqualTo("- W/\"a,b\"|\"c\\\",d\"|</x?a,b>; rel=\"p,q\"|5\"|Mon|Tue []");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<5, >10", "5\", 7\""})
  void whatOnlyResemblesALinkOrAQuoteIsSplit(String items) throws Exception {
    assertThat(app.get("/headers", "Items", items).body())
        .isEqualTo("- " + items.replace(", ", "|") + " []");
  }

  @Test
  void aPartIsReadAndCheckedAsABodyIs() throws Exception {
    assertThat(
            multipart("/photos", "photo", "{'title':'a'}", "file", "x", "more", "[{'title':'b'}]"))
        .hasToString("200 Photo[title=a, stars=1] 1 true");
    assertThat(
            multipart(
                    "/photos",
                    "photo",
                    "{'title':' '}",
                    "more[]",
                    "{'title':'b'}",
                    "more[]",
                    "{'stars':'x'}")
                .problems())
        .containsExactly(
            "not_blank body.photo.title",
            "missing body.more.1.title",
            "int_parsing body.more.1.stars");
    assertThat(multipart("/photos", "photo", "{").problems())
        .containsExactly("json_invalid body.photo");
    assertThat(multipart("/photos", "file", "x").problems()).containsExactly("missing body.photo");
    assertThat(multipart("/photos", "photo", "{}", "photo", "{}").problems())
        .containsExactly("multiple_values body.photo");
    assertThat(multipart("/photos", "photo", "{'title':'" + "a".repeat(1_000) + "'}").status())
        .isEqualTo(413);
    assertThat(app.form("/photos", "photo=%7B%22title%22:%22a%22%7D"))
        .hasToString("200 Photo[title=a, stars=1] 0 false");
  }
}
