package dev.tenon.bench.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.bench.resources.Resource;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SameAnswerTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private String call(App.Running app, String key, String path, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + app.port() + path))
            .header("X-Key", key);
    if (body != null) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
    }
    var answer = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return answer.statusCode() + " " + answer.body().replace('"', '\'');
  }

  @ParameterizedTest
  @CsvSource({
    "Hand,servlet",
    "Tenon,servlet",
    "Hand,endpoint",
    "Tenon,endpoint",
    "Spring,endpoint"
  })
  void toAGet(String contender, String work) throws Exception {
    App.Running app = App.of(contender).start(work);
    try (var server = app.server()) {
      assertThat(call(app, "wrong", App.PATH + "?n=7", null))
          .startsWith(work.equals("servlet") ? "200" : "403");
      assertThat(call(app, Resource.KEY, App.PATH + "?n=7", null))
          .isEqualTo(work.equals("servlet") ? "200 Handler" : "200 {'n':7,'by':'Handler'}");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Hand", "Tenon", "Javalin", "Helidon"})
  void onAHundredRoutes(String contender) throws Exception {
    assumeTrue(!contender.equals("Helidon") || Runtime.version().feature() >= 21);
    App.Running app = App.of(contender).start("routes");
    try (var server = app.server()) {
      for (int i = 0; i < 50; i++) {
        assertThat(call(app, Resource.KEY, "/things" + i, "{'name':'a','count':3}"))
            .isEqualTo("201 {'id':" + i + ",'name':'a','count':3}");
        assertThat(call(app, Resource.KEY, "/things" + i + "/7", null))
            .isEqualTo("200 {'id':7,'name':'Handler','count':" + i + "}");
      }
      for (String bad :
          List.of(
              "{'name':' ','count':3}",
              "{'count':3}",
              "{'name':'a','count':0}",
              "{'name':'" + "a".repeat(101) + "','count':3}")) {
        assertThat(call(app, Resource.KEY, "/things0", bad)).startsWith("422");
      }
      assertThat(call(app, "wrong", "/things0/7", null)).startsWith("403");
    }
  }

  @Test
  void withAnInterceptor() throws Exception {
    var contender = new TenonInterceptedApp();
    postOnce(contender);
    assertThat(contender.ended.sum()).isOne();
  }

  @Test
  void withOpenTelemetry() throws Exception {
    var contender = new TenonTracedApp();
    postOnce(contender);
    assertThat(contender.metrics.collectAllMetrics())
        .filteredOn(metric -> metric.getName().equals("http.server.request.duration"))
        .flatMap(metric -> metric.getHistogramData().getPoints())
        .singleElement()
        // Only a sampled span leaves an exemplar.
        .satisfies(point -> assertThat(point.getExemplars()).hasSize(1));
  }

  private void postOnce(App contender) throws Exception {
    App.Running app = contender.start("post");
    try (var server = app.server()) {
      assertThat(call(app, Resource.KEY, "/things0", "{'name':'a','count':3}"))
          .isEqualTo("201 {'id':0,'name':'a','count':3}");
    }
  }
}
