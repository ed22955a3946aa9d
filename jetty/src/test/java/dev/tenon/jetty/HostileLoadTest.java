package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.PasswordForm;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** A server in a JVM of its own with a 256 MB heap, under clients that stay within the limits. */
class HostileLoadTest {
  private static final int MIB = 1 << 20;

  private static Process process;
  private static URI uri;

  record Point(@Min(0) int x, int y) {}

  /** Its completion hook reports what the request's thread has used so far. */
  record Meter(Teardown teardown) {
    static final BlockingQueue<String> COSTS = new LinkedBlockingQueue<>();

    Meter {
      var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
      long bytes = threads.getCurrentThreadAllocatedBytes();
      long nanos = threads.getCurrentThreadCpuTime();
      teardown.onComplete(
          failure ->
              COSTS.add(
                  (threads.getCurrentThreadAllocatedBytes() - bytes)
                      + " "
                      + (threads.getCurrentThreadCpuTime() - nanos)));
    }
  }

  @Requires(Meter.class)
  record Bodies() {
    @Post("/bytes")
    void bytes(@Body byte[] body) {}

    @Post("/text")
    void text(@Body String body) {}

    @Post("/list")
    void list(@Body List<@Valid Point> body) {}

    @Post("/set")
    void set(@Body Set<Point> body) {}

    @Post("/map")
    void map(@Body Map<String, @Valid Point> body) {}

    @Post("/nested")
    void nested(@Body Map<String, List<@NotBlank String>> body) {}

    @Post("/decimals")
    void decimals(@Body List<@Digits(integer = 6, fraction = 2) BigDecimal> body) {}

    @Post("/untyped")
    void untyped(@Body Object body) {}

    @Post("/tree")
    void tree(@Body JsonNode body) {}

    @Post("/form")
    void form(@Form String a) {}

    @Post("/login")
    void login(@PasswordForm Credentials credentials) {}
  }

  record Costs() {
    @Get("/cost")
    String next() throws InterruptedException {
      return Meter.COSTS.take();
    }
  }

  public static void main(String[] args) throws IOException {
    try (TenonServer server =
        TenonServer.of(
                Container.builder()
                    .install(
                        new Endpoints()
                            .controller(Bodies.class)
                            .controller(Costs.class)
                            .controller(Shop.class))
                    .addScoped(Meter.class))
            .port(0)
            .start()) {
      var unused = System.in.read();
    }
  }

  @BeforeAll
  static void start() throws IOException {
    process =
        new ProcessBuilder(
                java.nio.file.Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                HostileLoadTest.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    uri = URI.create(process.inputReader(UTF_8).readLine().substring("Listening on ".length()));
  }

  @AfterAll
  static void stop() {
    process.destroyForcibly();
  }

  @Test
  void aThousandStalledUploadsLeaveOtherRequestsAnswered() throws IOException {
    List<Wire> stalled = new ArrayList<>();
    String part = "a".repeat(400_000);
    try {
      for (int i = 0; i < 1_000; i++) {
        stalled.add(new Wire(uri).request("POST /echo", "Content-Length: " + MIB).send(part));
      }

      try (Wire wire = new Wire(uri)) {
        assertThat(wire.request("GET /tags/a").answer()).hasToString("200 a");
        assertThat(
                wire.request("POST /echo", "Content-Length: " + part.length())
                    .send(part)
                    .answer()
                    .body())
            .isEqualTo(part);
      }
      assertThat(stalled.get(0).send("a".repeat(MIB - part.length())).answer().body()).hasSize(MIB);
    } finally {
      for (Wire wire : stalled) {
        wire.close();
      }
    }
  }

  private static String collidingName(int i) {
    return Integer.toBinaryString(i | 1 << 15).replace("0", "Aa").replace("1", "BB");
  }

  private static String fill(
      int size, String start, IntFunction<String> element, String separator, String end) {
    StringBuilder body = new StringBuilder(start).append(element.apply(0));
    for (int i = 1; body.length() + element.apply(i).length() + 10 < size; i++) {
      body.append(separator).append(element.apply(i));
    }
    return (body + end).replace('\'', '"');
  }

  private static Arguments body(String path, String name, int status, IntFunction<String> ofSize) {
    return Arguments.of(path, name, status, ofSize);
  }

  static Stream<Arguments> bodies() {
    return Stream.of(
        body("/bytes", "bytes", 204, "a"::repeat),
        body("/text", "text", 204, "a"::repeat),
        body(
            "/list",
            "records",
            204,
            size -> fill(size, "[", i -> "{'x':" + i + ",'y':1}", ",", "]")),
        body(
            "/set",
            "distinct hashes",
            204,
            size -> fill(size, "[", i -> "{'x':" + i + ",'y':1}", ",", "]")),
        body(
            "/set",
            "equal hashes",
            422,
            size -> fill(size, "[", i -> "{'x':" + i + ",'y':" + -31 * i + "}", ",", "]")),
        body(
            "/map",
            "keys with equal hashes",
            204,
            size -> fill(size, "{", i -> "'" + collidingName(i) + "':{'x':1,'y':1}", ",", "}")),
        body(
            "/nested",
            "errors under long keys",
            422,
            size ->
                fill(
                    size,
                    "{",
                    i -> "'" + i + "k".repeat(30_000) + "':[" + "'',".repeat(500) + "'']",
                    ",",
                    "}")),
        body("/decimals", "large exponents", 422, size -> fill(size, "[", i -> "1e999", ",", "]")),
        body(
            "/untyped",
            "small exponents",
            204,
            size -> fill(size, "[", i -> "1.2345678901234567e-300", ",", "]")),
        body(
            "/tree",
            "deep arrays",
            204,
            size -> fill(size, "[", i -> "[".repeat(60) + "]".repeat(60), ",", "]")),
        body("/form", "escapes", 204, size -> fill(size, "a=", i -> "%C3%A9", "", "")),
        body(
            "/login",
            "scopes with equal hashes",
            204,
            size ->
                fill(
                    size,
                    "username=a&password=b&scope=",
                    HostileLoadTest::collidingName,
                    "+",
                    "")));
  }

  /** Prints the CPU times too, which {@code -Dbodies.rounds=20} makes steady enough to compare. */
  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("bodies")
  void memoryGrowsLinearlyUpToTheSizeLimit(
      String path, String name, int status, IntFunction<String> ofSize) throws IOException {
    long[] bytes = {Long.MAX_VALUE, Long.MAX_VALUE};
    List<List<Long>> nanos = List.of(new ArrayList<>(), new ArrayList<>());
    try (Wire wire = new Wire(uri)) {
      for (int turn = 0; turn < 2 * Integer.getInteger("bodies.rounds", 2); turn++) {
        String body = ofSize.apply(turn % 2 == 0 ? MIB / 4 : MIB);
        String type =
            path.equals("/form") || path.equals("/login")
                ? "application/x-www-form-urlencoded"
                : "application/json";
        assertThat(
                wire.request(
                        "POST " + path, "Content-Type: " + type, "Content-Length: " + body.length())
                    .send(body)
                    .answer()
                    .status())
            .isEqualTo(status);

        String[] cost = wire.request("GET /cost").answer().body().split(" ", -1);
        bytes[turn % 2] = Math.min(bytes[turn % 2], Long.parseLong(cost[0]));
        nanos.get(turn % 2).add(Long.parseLong(cost[1]));
      }
    }

    nanos.forEach(Collections::sort);
    int middle = nanos.get(0).size() / 2;
    System.out.printf(
        "body %s, %s: %d and %d kB, %.1f and %.1f ms%n",
        path,
        name,
        bytes[0] / 1_000,
        bytes[1] / 1_000,
        nanos.get(0).get(middle) / 1e6,
        nanos.get(1).get(middle) / 1e6);
    assertThat(bytes[1]).as("bytes allocated for four times the body").isLessThan(5 * bytes[0]);
  }
}
