package dev.tenon.endpoints.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.SocketRoute;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterceptorTest extends OnEachServer {
  private final BlockingQueue<String> ends = new LinkedBlockingQueue<>();

  record Tenant(@Header("X-Tenant") Optional<String> name) {}

  record TenantCheck(Tenant tenant) implements Interceptor {
    @Override
    public void intercept(Exchange exchange) {
      if (tenant.name().isEmpty()) {
        throw new HttpException(403, "No tenant");
      }
    }
  }

  static final class Routes {
    @Get("/items/{id}")
    String item(@Path int id, MatchedRoute route) {
      return route.method() + " " + route.template() + " " + route.handler().getName();
    }

    @Get("/later")
    CompletionStage<String> later() {
      return CompletableFuture.supplyAsync(
          () -> "later", CompletableFuture.delayedExecutor(20, MILLISECONDS));
    }

    @Get("/commit")
    String commit(Teardown teardown) {
      teardown.onComplete(
          failure -> {
            throw new IOException("commit");
          });
      return "stored";
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(new Event("one"));
    }

    @SocketRoute("/socket")
    String echo(@Body String message) {
      return message;
    }
  }

  static final class Private {
    @Get("/private")
    String get() {
      return "private";
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(
            new Endpoints()
                .controller(Routes.class)
                .group("", group -> group.controller(Private.class).intercept(TenantCheck.class))
                .intercept(
                    exchange -> {
                      exchange.beforeHeaders(
                          response -> response.addHeader("X-Status", "" + response.getStatus()));
                      exchange.onEnd(
                          (status, failure) ->
                              ends.add(
                                  status
                                      + " "
                                      + exchange
                                          .request()
                                          .getAttribute(MatchedRoute.TEMPLATE_ATTRIBUTE)
                                      + " "
                                      + (failure == null
                                          ? null
                                          : failure.getClass().getSimpleName())));
                    }))
        .addScoped(Tenant.class);
  }

  @ParameterizedTest
  @CsvSource({
    "/items/1,200 /items/{id} null",
    "/items/x,422 /items/{id} InvalidRequestException",
    "/nothing,404 null HttpException",
    "/later,200 /later null",
    "/commit,500 /commit IOException",
    "/events,200 /events null",
    "/private,403 /private HttpException",
    "/openapi.json,200 null null"
  })
  void itSetsHeadersAndSeesTheEnd(String path, String end) throws Exception {
    App.Reply reply = app.get(path);
    assertThat(ends.take()).isEqualTo(end);
    assertThat(reply.headers().allValues("X-Status"))
        .containsExactly("" + reply.status())
        .containsExactly(end.substring(0, 3));
  }

  @Test
  void aGroupsInterceptorReadsRequestValuesThroughScopedServices() throws Exception {
    assertThat(app.get("/private", "X-Tenant", "a")).hasToString("200 private");
    assertThat(ends.take()).startsWith("200");
  }

  @Test
  void theMatchedRouteIsInjectable() throws Exception {
    assertThat(app.get("/items/1")).hasToString("200 GET /items/{id} item");
    assertThat(ends.take()).startsWith("200");
  }

  @Test
  void aWebSocketsRequestEndsWithItsHandshake() throws Exception {
    try (var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(ends.take()).startsWith("101");
      assertThat(client.ask("hi")).isEqualTo("hi");
    }
  }

  @Requires(Tenant.class)
  static final class Payroll {}

  record Snooping(Payroll payroll) implements Interceptor {
    @Override
    public void intercept(Exchange exchange) {}
  }

  @Test
  void anInterceptorCannotTakeAGuardedService() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Private.class).intercept(Snooping.class))
                    .addScoped(Payroll.class)
                    .addScoped(Tenant.class)
                ::build)
        .hasMessageContaining("is an interceptor");
  }
}
