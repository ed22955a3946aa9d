package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ErrorFormatTest {
  record Problem(int code) {}

  static final class Routes {
    @Get("/items/{id}")
    int item(@Path int id) {
      return 1 / (id - 1);
    }
  }

  private static TenonServer server;

  @BeforeAll
  static void start() {
    Filter refusing =
        (request, response, chain) -> {
          switch (((HttpServletRequest) request).getRequestURI()) {
            case "/sent" -> ((HttpServletResponse) response).sendError(403);
            case "/thrown" -> throw new HttpException(429, "Slow down");
            case "/broken" -> throw new IllegalStateException("secret");
            default -> chain.doFilter(request, response);
          }
        };
    Endpoints endpoints =
        new Endpoints()
            .controller(Routes.class)
            .onError(
                HttpException.class,
                Problem.class,
                (failure, response) -> new Problem(failure.status()));
    server =
        TenonServer.of(Container.builder().install(endpoints))
            .port(0)
            .jetty(
                (jetty, context, container) ->
                    context.addFilter(refusing, "/*", EnumSet.of(DispatcherType.REQUEST)))
            .start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static HttpResponse<String> get(String path) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://" + server.uri().getAuthority() + path))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  @ParameterizedTest
  @CsvSource({
    "/nothing,404",
    "/items/x,422",
    "/items/1,500",
    "/sent,403",
    "/thrown,429",
    "/broken,500",
    "/a/%2e%2e/b,400"
  })
  void everyErrorHasTheApplicationsFormat(String path, int status) throws Exception {
    HttpResponse<String> response = get(path);
    assertThat(response.statusCode() + response.body())
        .isEqualTo(status + "{\"code\":" + status + "}");
    assertThat(response.headers().firstValue("Content-Type")).contains("application/json");
  }

  @Test
  void theDocumentDescribesThatFormat() throws Exception {
    JsonNode responses =
        new JsonMapper()
            .readTree(get("/openapi.json").body())
            .at("/paths/~1items~1{id}/get/responses");
    assertThat(List.of("422", "default"))
        .allSatisfy(
            status ->
                assertThat(
                        responses
                            .get(status)
                            .at("/content/application~1json/schema/$ref")
                            .asString())
                    .endsWith("/Problem"));
  }
}
