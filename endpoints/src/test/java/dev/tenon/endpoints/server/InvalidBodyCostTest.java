package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Counts the bytes that the server's thread allocates, which bound both its memory and its work.
 */
class InvalidBodyCostTest {
  record Row(@NotBlank String a, @Positive int b, @Size(max = 1) String c) {}

  record Table(List<@Valid Row> rows) {}

  record Unmarked(List<Row> rows) {}

  record Words(List<@NotBlank String> rows) {}

  record Meter(Teardown teardown) {}

  record Routes() {
    @Post("/root")
    void root(@Body List<Row> rows) {}

    @Post("/valid")
    void valid(@Body List<@Valid Row> rows) {}

    @Post("/table")
    void table(@Body Table table) {}

    @Post("/unmarked")
    void unmarked(@Body Unmarked table) {}

    @Post("/words")
    void words(@Body Words words) {}
  }

  static Stream<Arguments> bodies() {
    String good = "{'a':'a','b':1,'c':'c'}";
    String broken = "{'a':' ','b':0,'c':'cc'}";
    return Stream.of(
        Arguments.of("/root", good, broken),
        Arguments.of("/valid", good, broken),
        Arguments.of("/table", good, broken),
        Arguments.of("/unmarked", good, broken),
        Arguments.of("/table", good, "{}"),
        Arguments.of("/table", good, "{'b':1}"),
        Arguments.of("/table", good, "{'b':'x'}"),
        Arguments.of("/words", "'a'", "''"),
        Arguments.of("/words", "'a'", "[]"));
  }

  @ParameterizedTest
  @MethodSource("bodies")
  void aBodyOfBadRowsCostsLessThanTwiceAValidOne(String path, String good, String bad)
      throws Exception {
    compare(path, body(path, good), body(path, bad), 100);
  }

  @Test
  void aBodyThatFailsAtItsEndCostsAboutWhatAGoodOneDoes() throws Exception {
    String good = body("/table", "{'a':'a','b':1,'c':'c'}");
    compare("/table", good, good.replace("]", ",{'a':'a','b':'x','c':'c'}]"), 1);
  }

  private static void compare(String path, String good, String bad, int problems) throws Exception {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    BlockingQueue<Long> costs = new LinkedBlockingQueue<>();
    Endpoints endpoints =
        new Endpoints()
            .controller(Routes.class)
            .requires(
                Meter.class,
                meter -> {
                  long before = threads.getCurrentThreadAllocatedBytes();
                  meter
                      .teardown()
                      .onComplete(
                          failure -> costs.add(threads.getCurrentThreadAllocatedBytes() - before));
                });
    try (App app = App.start(App.Kind.JETTY, App.with(endpoints).addScoped(Meter.class))) {
      assertThat(app.json(path, good).status()).isEqualTo(204);
      long valid = costs.take();
      assertThat(app.json(path, bad).problems()).hasSize(problems);
      long invalid = costs.take();
      System.out.println(
          path
              + " "
              + bad.substring(0, 32)
              + ": "
              + valid
              + " bytes if valid, "
              + invalid
              + " if not");
      assertThat(invalid).isLessThan(2 * valid);
    }
  }

  private static String body(String path, String row) {
    String rows =
        "[" + String.join(",", Collections.nCopies(250_000 / (row.length() + 1), row)) + "]";
    return path.matches("/(table|unmarked|words)") ? "{'rows':" + rows + "}" : rows;
  }
}
