package dev.tenon.opentelemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.jetty.TenonServer;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenTelemetryModuleTest {
  private static final String TRACE = "0af7651916cd43dd8448eb211c80319c";
  private final InMemorySpanExporter spans = InMemorySpanExporter.create();
  private final InMemoryMetricReader metrics = InMemoryMetricReader.create();
  private final OpenTelemetrySdk sdk =
      OpenTelemetrySdk.builder()
          .setTracerProvider(
              SdkTracerProvider.builder()
                  .addSpanProcessor(SimpleSpanProcessor.create(spans))
                  .build())
          .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(metrics).build())
          .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
          .build();
  private final Map<String, String> traceAt = new ConcurrentHashMap<>();

  private SpanData spanOf(String path) throws Exception {
    return spanOf(
        server -> Shop.get(server, path, "traceparent", "00-" + TRACE + "-b7ad6b7169203331-01"));
  }

  /** Stopping the server waits for the request's end. */
  private SpanData spanOf(ThrowingConsumer<TenonServer> client) {
    try (TenonServer server =
        Shop.start(
            Container.builder().install(new OpenTelemetryModule(sdk)),
            place -> traceAt.put(place, Span.current().getSpanContext().getTraceId()))) {
      client.accept(server);
    }
    assertThat(spans.getFinishedSpanItems()).hasSize(1);
    return spans.getFinishedSpanItems().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "/items/7,GET /items/{id},200,UNSET",
    "/items/x,GET /items/{id},422,UNSET",
    "/nothing,GET,404,UNSET",
    "/items/0,GET /items/{id},500,ERROR"
  })
  void aServerSpanIsNamedForItsRouteAndContinuesTheTrace(
      String path, String name, long status, StatusCode code) throws Exception {
    SpanData span = spanOf(path);
    assertThat(
            List.<Object>of(
                span.getName(),
                span.getKind(),
                span.getTraceId(),
                span.getStatus().getStatusCode()))
        .containsExactly(name, SpanKind.SERVER, TRACE, code);
    assertThat(span.getAttributes().get(AttributeKey.longKey("http.response.status_code")))
        .isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "/keyed?page=2&api_key=s3cret&q=a%20b,page=2&api_key=REDACTED&q=a%20b",
    "/keyed?api%5Fkey=s3cret,api%5Fkey=REDACTED",
    "/keyed?api_key=s3cret&api_key=s3cret,api_key=REDACTED&api_key=REDACTED",
    "/keyed?API_KEY=s3cret,API_KEY=REDACTED",
    "/nothing?api_key=s3cret,api_key=REDACTED",
    "/items/0?api_key=s3cret,api_key=REDACTED",
    "/nothing;jsessionid=s3cret?a,a"
  })
  void aSpanShowsNoCredentialOfTheUrl(String target, String query) throws Exception {
    SpanData span = spanOf(target);
    assertThat(span.getAttributes().get(AttributeKey.stringKey("url.query"))).isEqualTo(query);
    assertThat(span.toString()).doesNotContain("s3cret");
  }

  @Test
  void theSpanOfAHandshakeShowsNoKey() {
    SpanData span =
        spanOf(
            server ->
                HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .buildAsync(
                        URI.create("ws://" + server.uri().getAuthority() + "/feed?ticket=s3cret"),
                        new WebSocket.Listener() {})
                    .join()
                    .abort());
    assertThat(span.getAttributes().get(AttributeKey.stringKey("url.query")))
        .isEqualTo("ticket=REDACTED");
  }

  @Test
  void aSecondModuleAddsNoSpanAndMustReportToTheSamePlace() throws Exception {
    ContainerBuilder twice =
        Container.builder()
            .install(new OpenTelemetryModule(sdk))
            .install(new OpenTelemetryModule(sdk));
    assertThatThrownBy(twice.copy().install(new OpenTelemetryModule(OpenTelemetry.noop()))::build)
        .hasMessageContaining("Two OpenTelemetryModules");
    try (TenonServer server = Shop.start(twice, place -> {})) {
      Shop.get(server, "/items/7");
    }
    assertThat(spans.getFinishedSpanItems()).hasSize(1);
  }

  @Test
  void theExceptionIsRecorded() throws Exception {
    assertThat(spanOf("/items/0").getEvents())
        .singleElement()
        .extracting(event -> event.getAttributes().get(AttributeKey.stringKey("exception.message")))
        .isEqualTo("broken");
  }

  @Test
  void theDurationIsMeasuredByRoute() throws Exception {
    spanOf("/items/7");
    MetricData duration =
        metrics.collectAllMetrics().stream()
            .filter(metric -> metric.getName().equals("http.server.request.duration"))
            .findFirst()
            .orElseThrow();
    assertThat(duration.getHistogramData().getPoints())
        .singleElement()
        .extracting(point -> point.getAttributes().get(AttributeKey.stringKey("http.route")))
        .isEqualTo("/items/{id}");
  }

  @Test
  void theContextFollowsTheRequestsWork() throws Exception {
    spanOf("/later");
    assertThat(traceAt)
        .isEqualTo(Map.of("async", TRACE, "commit", TRACE, "close", TRACE, "task", TRACE));
  }

  @Test
  void theAgentsSpanGetsTheRouteAndNoSecondOne() throws Exception {
    Map<Boolean, List<String>> jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .collect(Collectors.partitioningBy(jar -> jar.contains("opentelemetry-javaagent")));
    Process jvm =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-javaagent:" + jars.get(true).get(0),
                "-Dotel.traces.exporter=console",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none",
                "-cp",
                String.join(File.pathSeparator, jars.get(false)),
                Shop.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    assertThat(output.lines().filter(line -> line.contains(" SERVER ")))
        .as(output)
        .singleElement()
        .asString()
        .contains(
            "'GET /items/{id}'",
            "http.route=/items/{id}",
            "tracer: io.opentelemetry.",
            "url.query=api_key=REDACTED")
        .doesNotContain("s3cret");
  }

  @Test
  void anOverriddenModuleReportsNothing() throws Exception {
    OpenTelemetrySdk production =
        OpenTelemetrySdk.builder()
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(spans))
                    .build())
            .build();
    ContainerBuilder test =
        Container.builder()
            .install(new OpenTelemetryModule(production))
            .overrideAll(
                Container.builder().install(new OpenTelemetryModule(OpenTelemetry.noop())));
    try (TenonServer server = Shop.start(test, place -> {})) {
      Shop.get(server, "/items/7");
    }
    assertThat(spans.getFinishedSpanItems()).isEmpty();
  }
}
