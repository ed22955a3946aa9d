package dev.tenon.bench.http;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.server.Endpoints;
import java.util.concurrent.atomic.LongAdder;

/**
 * Tenon with one interceptor, which names the route in a header and counts the requests that end.
 */
final class TenonInterceptedApp extends TenonApp {
  final LongAdder ended = new LongAdder();

  @Override
  void customize(ContainerBuilder builder, Endpoints endpoints) {
    endpoints.intercept(
        exchange -> {
          String route = exchange.route().map(MatchedRoute::template).orElse("none");
          exchange.beforeHeaders(response -> response.setHeader("X-Route", route));
          exchange.onEnd((status, failure) -> ended.increment());
        });
  }
}
