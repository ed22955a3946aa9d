package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Provides;
import dev.tenon.endpoints.Cookie;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Delete;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Patch;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Put;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Route;
import jakarta.inject.Provider;
import jakarta.servlet.http.Part;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routing, and the values that come as text. */
class ValuesTest extends OnEachServer {
  enum Colour {
    RED,
    GREEN
  }

  record Sku(String code) {}

  record Page(@Query @Default("1") @Min(1) int page, @Query @Default("10") @Max(100) int size) {}

  static class Client {
    @Header
    @Size(min = 2)
    String xToken;

    @Cookie Optional<String> theme;
  }

  record Tenant(String name, Client client) {}

  record Lazy(@Query int late) {}

  @Route("/items")
  record Items() {
    @Get("/{id}")
    long a(@Path long id) {
      return id;
    }

    @Get("/new")
    String z() {
      return "literal";
    }

    @Delete("/{name}")
    String delete(@Path String name) {
      return name;
    }

    @Get("/{a}/parts/{b}")
    String parts(@Path String b, @Path("a") String first) {
      return first + b;
    }

    @Get
    List<Object> list(Page page, @Query Optional<@Min(5) Integer> limit, @Query List<Integer> id) {
      return List.of(page, limit, id);
    }

    @Put
    String put() {
      return "put";
    }

    @Patch
    String patch() {
      return "patch";
    }
  }

  record Misc() {
    @Get("/")
    String root() {
      return "root";
    }

    @Get("/deep")
    Map<String, Object> deep(Tenant tenant, Page page, @Query @Max(3) int own) {
      return Map.of(
          "is", tenant.name + tenant.client.xToken + tenant.client.theme.orElse("") + own);
    }

    @Get("/types")
    String types(
        @Query Optional<Boolean> b,
        @Query Optional<Integer> i,
        @Query Optional<Double> d,
        @Query Optional<UUID> u,
        @Query Optional<Colour> c,
        @Query Optional<LocalDate> day,
        @Query Optional<Instant> at,
        @Query Optional<Sku> sku,
        @Query Optional<String> s,
        @Query Optional<BigDecimal> money) {
      return Stream.of(b, i, d, u, c, day, at, sku, s, money)
          .flatMap(Optional::stream)
          .map(String::valueOf)
          .collect(Collectors.joining());
    }

    @Get("/card")
    void card(
        @Query @org.hibernate.validator.constraints.LuhnCheck String card,
        @Query @jakarta.validation.constraints.DecimalMin("0.5") BigDecimal sum) {}

    @Get("/tags")
    List<String> tags(@Header List<String> tag) {
      return tag;
    }

    @Get("/lazy")
    int lazy(Provider<Lazy> lazy, @Query boolean use) {
      return use ? lazy.get().late() : 0;
    }

    @Post("/form")
    String form(
        @Form String name,
        @Form Optional<Integer> age,
        @Form @Default({"a", "b"}) Set<String> tag) {
      return name + age + tag;
    }

    @Post("/upload")
    String upload(@Form Part file, @Form Optional<Part> other, @Form String note)
        throws IOException {
      return file.getSubmittedFileName()
          + file.getInputStream().readAllBytes().length
          + other.isPresent()
          + note;
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(
            new Endpoints()
                .controller(Items.class)
                .controller(Misc.class)
                .maxUploadBytes(5_000)
                .convert(Sku.class, text -> text.startsWith("S") ? new Sku(text) : null))
        .addScoped(Page.class)
        .addScoped(Client.class)
        .addScoped(Lazy.class)
        .install(
            new Object() {
              @Provides
              Tenant tenant(@Query("t") @Size(max = 4) String name, Client client) {
                return new Tenant(name, client);
              }
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      GET    | /items/7            | 200 7
      GET    | /items/7/           | 200 7
      GET    | /items/new          | 200 literal
      DELETE | /items/new          | 200 new
      DELETE | /items/caf%C3%A9+%20x | 200 café+ x
      GET    | /items/new/parts/b  | 200 newb
      PUT    | /items              | 200 put
      PATCH  | /items              | 200 patch
      GET    | /                   | 200 root
      GET    | /items              | 200 [{'page':1,'size':10},null,[]]
      GET    | /items?page=&limit=&id= | 200 [{'page':1,'size':10},null,[]]
      GET    | /items?size=100&limit=5&id=2&id=1 | 200 [{'page':1,'size':100},5,[2,1]]
      GET    | /nothing            | 404 {'detail':'Not Found'}
      GET    | /lazy?use=no        | 200 0
      GET    | /lazy?use=ON&late=3 | 200 3
      GET    | /types?b=1&i=%2B5&d=1e2 | 200 true5100.0
      GET    | /types?b=Yes&c=green&day=2026-02-28&sku=S1 | 200 trueGREEN2026-02-28Sku[code=S1]
      GET    | /types?at=2026-01-01T02:00:00%2B02:00&money=0.10 | 200 2026-01-01T00:00:00Z0.10
      GET    | /types?s=a+b%26%F0%9F%98%80 | 200 a b&😀
      GET    | /types?s=%E9        | 400 {'detail':'The query is not valid UTF-8. Send UTF-8.'}
      """)
  void validValuesAreConverted(String method, String path, String expected) throws Exception {
    assertThat(app.call(method, path)).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /types?i=1.5            | int_parsing query.i
      /types?i=2147483648     | int_parsing query.i
      /types?i=1&i=2          | multiple_values query.i
      /types?d=NaN            | float_parsing query.d
      /types?d=1e999          | float_parsing query.d
      /types?d=1f             | float_parsing query.d
      /types?money=1e999999999 | decimal_parsing query.money
      /types?b=maybe          | bool_parsing query.b
      /types?u=1-1-1-1-1      | uuid_parsing query.u
      /types?c=blue           | enum query.c
      /types?day=2026-02-30   | date_parsing query.day
      /types?at=2026-01-01T00:00:00 | datetime_parsing query.at
      /types?sku=x            | value_error query.sku
      /items/x                | int_parsing path.id
      /items?id=1&id=x        | int_parsing query.id.1
      /items?limit=4          | greater_than_equal query.limit
      /lazy?use=1             | missing query.late
      """)
  void invalidValuesGet422(String path, String problem) throws Exception {
    assertThat(app.get(path).problems()).containsExactly(problem);
  }

  @Test
  void aWrongMethodIsToldTheRightOnesAndHeadHasNoBody() throws Exception {
    App.Reply refused = app.call("POST", "/items/new");
    assertThat(refused.status() + refused.header("Allow")).isEqualTo("405GET, HEAD, DELETE");
    App.Reply head = app.call("HEAD", "/items/new");
    assertThat(head + head.header("Content-Length")).isEqualTo("200 7");
  }

  @Test
  void valuesReachAnyDepth() throws Exception {
    for (int i = 0; i < 150; i++) {
      assertThat(app.get("/deep?t=acme&own=3", "X-TOKEN", "k" + i, "Cookie", "theme=dark; theme=x"))
          .hasToString("200 {'is':'acmek" + i + "dark3'}");
    }
    assertThat(app.raw("GET /deep?t=a&own=1", "x-token: Zoë\r\n\r\n")).endsWith("\"aZoë1\"}");
    assertThat(app.get("/tags", "Tag", "a, b", "Tag", "c")).hasToString("200 ['a','b','c']");
    assertThat(app.raw("GET /types?s=100%", "\r\n")).startsWith("HTTP/1.1 400");
    assertThat(app.get("/types?" + "x&".repeat(1_001)).toString())
        .contains("400", "more than 1000 fields");
  }

  @Test
  void oneResponseListsEveryProblemOfTheGraphAndEchoesNothing() throws Exception {
    App.Reply reply = app.get("/deep?t=SECRET&page=0&size=SECRET&own=4");
    assertThat(reply.problems())
        .containsExactly(
            "missing header.x-token",
            "size query.t",
            "greater_than_equal query.page",
            "int_parsing query.size",
            "less_than_equal query.own");
    assertThat(reply.toString())
        .startsWith(
            "422 {'detail':[{'type':'missing','loc':['header','x-token'],'msg':'Field required'}")
        .doesNotContain("SECRET");
  }

  @Test
  void constraintMessagesAreWholeAndEchoNothing() throws Exception {
    assertThat(app.get("/card?card=12345&sum=0").body())
        .contains("must satisfy @LuhnCheck", "greater than or equal to 0.5")
        .doesNotContain("12345");
  }

  @Test
  void formFieldsAreReadInEitherEncoding() throws Exception {
    assertThat(app.form("/form", "name=Zo%C3%AB+B&age="))
        .hasToString("200 Zoë BOptional.empty[a, b]");
    assertThat(
            app.post(
                "/form",
                "application/x-www-form-urlencoded; charset=ISO-8859-1",
                "name=Zo%EB&age=3&tag=x".getBytes(UTF_8)))
        .hasToString("200 ZoëOptional[3][x]");
    assertThat(app.form("/form?name=query", "age=x").problems())
        .containsExactly("missing body.name", "int_parsing body.age");
    assertThat(app.post("/form", "application/json", "{}".getBytes(UTF_8)).status()).isEqualTo(415);
  }

  private static byte[] multipart(int size) {
    return ("--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.txt\"\r\n\r\n"
            + "x".repeat(size)
            + "\r\n--b\r\nContent-Disposition: form-data; name=\"other\"; filename=\"\"\r\n\r\n"
            + "\r\n--b\r\nContent-Disposition: form-data; name=\"note\"\r\n\r\né\r\n--b--\r\n")
        .getBytes(UTF_8);
  }

  @Test
  void aRefusalThatLeavesTheBodyUnreadEndsTheConnectionOpenly() throws Exception {
    String type = "multipart/form-data; boundary=b";
    assertThat(app.post("/upload", type, multipart(100)).header("Connection")).isNull();
    assertThat(app.form("/form", "age=x").header("Connection")).isNull();
    assertThat(app.post("/upload", type, Arrays.copyOf(multipart(100), 120)).header("Connection"))
        .isEqualTo("close");
    assertThat(app.raw("POST /nowhere", "Content-Length: 3\r\n\r\n"))
        .startsWith("HTTP/1.1 404")
        .contains("Connection: close");
  }

  @Test
  void aServletWithoutMultipartConfigurationIsTheServersError() throws Exception {
    Container container = application().build();
    try (App own =
        App.start(
            kind,
            container,
            null,
            context ->
                context
                    .addServlet("bare", new EndpointServlet(container))
                    .addMapping("/api/bare/*"))) {
      assertThat(own.post("/bare/upload", "multipart/form-data; boundary=b", multipart(1)).status())
          .isEqualTo(500);
    }
  }

  @Test
  void uploadsArriveWithinTheirLimit() throws Exception {
    String type = "multipart/form-data; boundary=b";
    assertThat(app.post("/upload", type, multipart(4_000))).hasToString("200 a.txt4000falseé");
    assertThat(app.post("/upload", type, Arrays.copyOf(multipart(100), 120)).status())
        .isEqualTo(400);
    assertThat(app.post("/upload", "multipart/form-data", multipart(1)).status()).isEqualTo(400);
    assertThat(
            app.raw("POST /upload", "Content-Type: " + type + "\r\nContent-Length: 6000\r\n\r\n"))
        .startsWith("HTTP/1.1 413");
    String start = new String(multipart(30_000), UTF_8).substring(0, 0x7000);
    assertThat(
            app.raw(
                "POST /upload",
                "Content-Type: "
                    + type
                    + "\r\nTransfer-Encoding: chunked\r\n\r\n7000\r\n"
                    + start
                    + "\r\n"))
        .startsWith("HTTP/1.1 413");
  }
}
