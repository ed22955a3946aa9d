package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.Status;
import jakarta.servlet.http.HttpServletResponse;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The headers of an endpoint's response, with a filter of the application's around it. */
@ParameterizedClass
@EnumSource(App.Kind.class)
record ResponseHeadersTest(App.Kind kind) {
  private static App app;

  record Routes() {
    @Get("/text")
    String text(@Query int size) {
      return "x".repeat(size);
    }

    @Get("/events")
    Stream<Event> events(Response response) {
      response.header("Cache-Control", "no-store");
      return Stream.of(new Event("a"));
    }

    @Get("/lines")
    Stream<Integer> lines() {
      return Stream.of(1);
    }

    @Get("/unchanged")
    @Status(304)
    void unchanged() {}

    @Get("/file")
    Download file(Response response) {
      response.header("ETag", "\"1\"");
      return Download.of(new byte[10], "a");
    }
  }

  @BeforeParameterizedClassInvocation
  static void start(App.Kind kind) throws Exception {
    app =
        App.start(
            kind,
            App.with(new Endpoints().controller(Routes.class)).build(),
            null,
            context -> {
              var timing =
                  context.addFilter(
                      "timing",
                      (request, response, chain) -> {
                        chain.doFilter(request, response);
                        if (!request.isAsyncStarted() && !response.isCommitted()) {
                          ((HttpServletResponse) response).setHeader("Server-Timing", "app;dur=1");
                        }
                      });
              timing.setAsyncSupported(true);
              timing.addMappingForUrlPatterns(null, true, "/*");
            });
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    app.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/text?size=0", "/text?size=5", "/text?size=4000", "/text", "/absent", "/file"})
  void aFilterCanAddAHeaderAfterASmallResponse(String path) throws Exception {
    App.Reply reply = app.get(path);

    assertThat(reply.header("Server-Timing")).isEqualTo("app;dur=1");
    assertThat(reply.header("Content-Length")).isEqualTo(Integer.toString(reply.body().length()));
  }

  @Test
  void aLargeResponseStaysWhole() throws Exception {
    assertThat(app.get("/text?size=100000").body()).hasSize(100_000);
  }

  @Test
  void anEventStreamKeepsTheHandlersCacheControl() throws Exception {
    assertThat(app.get("/events").headers().allValues("Cache-Control")).containsExactly("no-store");
  }

  @ParameterizedTest
  @CsvSource({"HEAD,/events,200", "HEAD,/lines,200", "GET,/unchanged,304", "GET,/file,304"})
  void aBodyThatIsLeftOutIsNotDeclaredEmpty(String method, String path, int status)
      throws Exception {
    App.Reply reply = app.call(method, path, "If-None-Match", "\"1\"");

    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.header("Content-Length")).isNull();
  }
}
