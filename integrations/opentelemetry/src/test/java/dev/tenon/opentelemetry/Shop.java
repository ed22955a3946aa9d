package dev.tenon.opentelemetry;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.servlet.BackgroundTasks;
import io.opentelemetry.api.GlobalOpenTelemetry;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An application that reports each place where a request's work runs. */
final class Shop {
  record Reporter(Consumer<String> sink) {
    void at(String place) {
      sink.accept(place);
    }
  }

  static final class Routes {
    @Get("/items/{id}")
    List<Integer> item(@Path int id, Reporter reporter) {
      reporter.at("handler");
      if (id == 0) {
        throw new IllegalStateException("broken");
      }
      return List.of(id);
    }

    @Get("/keyed")
    void keyed(@ApiKey(value = "api_key", in = ApiKey.In.QUERY) String key) {}

    @SocketRoute("/feed")
    void feed(@ApiKey(value = "ticket", in = ApiKey.In.QUERY) String ticket) {}

    @Get("/later")
    CompletionStage<String> later(
        Scope scope, Teardown teardown, BackgroundTasks tasks, Reporter reporter) {
      teardown.onComplete(failure -> reporter.at("commit"));
      teardown.onClose(failure -> reporter.at("close"));
      tasks.add(own -> reporter.at("task"));
      return CompletableFuture.supplyAsync(
          () -> {
            reporter.at("async");
            return "done";
          },
          task -> new Thread(scope.wrap(task)).start());
    }

    @Get("/events")
    Stream<Event> events(Reporter reporter) {
      return Stream.of("event").peek(reporter::at).map(Event::new);
    }

    @SocketRoute("/socket")
    void message(@Body String text, Reporter reporter) {
      reporter.at(text);
    }
  }

  private Shop() {}

  static TenonServer start(ContainerBuilder services, Consumer<String> sink) {
    return TenonServer.of(
            services
                .addInstance(Reporter.class, new Reporter(sink))
                .install(new Endpoints().controller(Routes.class)))
        .port(0)
        .start();
  }

  static int get(TenonServer server, String path, String... headers) throws Exception {
    var request =
        HttpRequest.newBuilder(server.uri().resolve(path)).version(HttpClient.Version.HTTP_1_1);
    return HttpClient.newHttpClient()
        .send(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }

  /** For a JVM with the agent. */
  public static void main(String[] arguments) throws Exception {
    try (TenonServer server =
        start(
            Container.builder().install(new OpenTelemetryModule(GlobalOpenTelemetry.get())),
            place -> {})) {
      System.out.println("status " + get(server, "/items/7?api_key=s3cret"));
    }
  }
}
