package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Post;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.NotBlank;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Bodies within the size limit that could cost far more than their size. */
class BodyLimitsTest extends OnEachServer {
  record Point(int x, int y) {}

  record Name(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Name {}
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.StringIdGenerator.class)
  static class Linked {
    public int n;
  }

  record Numbers(
      @Nullable @Digits(integer = 6, fraction = 2) BigDecimal decimal,
      @Nullable Number number,
      @Nullable Object any,
      @Nullable JsonNode node,
      @Nullable Double real,
      @Nullable List<BigDecimal> list,
      @Nullable Map<BigDecimal, String> keys,
      @Nullable Duration duration,
      @Nullable String text) {}

  record Routes() {
    @Post("/rows")
    void rows(@Body Map<String, Map<String, List<Integer>>> rows) {}

    @Post("/words")
    void words(@Body Map<String, List<@NotBlank String>> rows) {}

    @Post("/points")
    int points(@Body Set<Point> points) {
      return points.size();
    }

    @Post("/lists")
    void lists(@Body Map<String, LinkedHashSet<Object>> lists) {}

    @Post("/names")
    void names(@Body Map<Name, Integer> names) {}

    @Post("/linked")
    void linked(@Body List<Linked> linked) {}

    @Post("/numbers")
    void numbers(@Body Numbers numbers) {}

    @Post("/upload")
    String upload(@Form String a) {
      return a;
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class));
  }

  private static String join(int count, IntFunction<String> each) {
    return IntStream.range(0, count).mapToObj(each).collect(Collectors.joining(","));
  }

  private static String collidingPoints(int count) {
    return "[" + join(count, i -> "{'x':" + i + ",'y':" + -31 * i + "}") + "]";
  }

  /** All of these have one hash code. */
  private static String collidingName(int i) {
    return Integer.toBinaryString(i | 1 << 13).replace("0", "Aa").replace("1", "BB");
  }

  @ParameterizedTest
  @CsvSource({"/rows,\"x\"", "/rows,null", "/words,\"\""})
  void longKeysDoNotMultiplyInA422(String path, String element) throws Exception {
    String key = "{'" + "k".repeat(40_000) + "':";
    int depth = path.equals("/rows") ? 2 : 1;

    App.Reply reply =
        app.json(path, key.repeat(depth) + "[" + join(500, i -> element) + "]" + "}".repeat(depth));

    assertThat(reply.problems())
        .isNotEmpty()
        .allMatch(problem -> problem.contains("k".repeat(199) + "…"));
    assertThat(reply.body().length()).isLessThan(20_000);
  }

  @Test
  void aSetWhoseElementsAllCollideIsRefused() throws Exception {
    assertThat(app.json("/points", collidingPoints(40_000)).problems())
        .containsExactly("too_many_collisions body");
  }

  @Test
  void soAreUntypedElementsKeysAndIds() throws Exception {
    Map<String, String> bodies =
        Map.of(
            "/lists", "{'a':[" + join(8_000, i -> "[" + i + "," + -31 * i + "]") + "]}",
            "/names", "{" + join(8_000, i -> "'" + collidingName(i) + "':1") + "}",
            "/linked", "[" + join(8_000, i -> "{'@id':'" + collidingName(i) + "'}") + "]");

    for (var body : bodies.entrySet()) {
      assertThat(app.json(body.getKey(), body.getValue()).problems())
          .as(body.getKey())
          .containsExactly("too_many_collisions body");
    }
  }

  @Test
  void aThousandCollidingElementsAndALargeOrdinarySetAreRead() throws Exception {
    assertThat(app.json("/points", collidingPoints(1_000))).hasToString("200 1000");
    assertThat(
            app.json(
                "/points",
                "[" + join(50_000, i -> "{'x':" + i % 50 + ",'y':" + i / 50 + "}") + "]"))
        .hasToString("200 50000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'decimal':1e2147483647}       | body.decimal
      {'decimal':'1e2147483647'}     | body.decimal
      {'decimal':' 1E-99999999 '}    | body.decimal
      {'number':1e-99999999}         | body.number
      {'number':'1.0e-99999999'}     | body.number
      {'any':{'a':[1,1E+1000]}}      | body.any.a.1
      {'node':[1e1000]}              | body.node.0
      {'real':'1e-99999999'}         | body.real
      {'list':[1,'1e1000']}          | body.list.1
      {'keys':{'1e99999999':''}}     | body.keys
      {'duration':1e-99999999}       | body.duration
      """)
  void anExponentPast999IsRefusedForEachType(String body, String location) throws Exception {
    assertThat(app.json("/numbers", body).problems())
        .singleElement()
        .asString()
        .endsWith(" " + location);
  }

  @Test
  void exponentsWithinTheLimitAndInTextAreRead() throws Exception {
    assertThat(
            app.json("/numbers", "{'list':[1e999,'1e-0999'],'keys':{'1e3':''},'text':'\\'1e99999'}")
                .status())
        .isEqualTo(204);
  }

  @ParameterizedTest
  @ValueSource(strings = {"config", "exceeded"})
  void aCharsetsNameDoesNotChooseTheStatus(String name) throws Exception {
    String part =
        "--b\r\nContent-Disposition: form-data; name=\"a\"\r\nContent-Type: text/plain; charset="
            + name
            + "\r\n\r\n1\r\n--b--\r\n";

    assertThat(
            app.post("/upload", "multipart/form-data; boundary=b", part.getBytes(UTF_8)).status())
        .isEqualTo(415);
  }

  @ParameterizedTest
  @CsvSource({
    "/upload,multipart/form-data; boundary=b",
    "/upload,application/x-www-form-urlencoded",
    "/points,application/json"
  })
  void aBodyThatIsCutShortGets400(String path, String type) throws Exception {
    try (var socket = new java.net.Socket(InetAddress.getLoopbackAddress(), app.port())) {
      socket
          .getOutputStream()
          .write(
              ("POST /shop/api"
                      + path
                      + " HTTP/1.1\r\nHost: x\r\nContent-Type: "
                      + type
                      + "\r\nContent-Length: 500\r\n\r\n--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n1")
                  .getBytes(UTF_8));
      socket.shutdownOutput();

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 400");
    }
  }
}
