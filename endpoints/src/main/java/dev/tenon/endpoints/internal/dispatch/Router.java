package dev.tenon.endpoints.internal.dispatch;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.routes.PathTemplate;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Matches requests in a tree of path segments. At each segment a literal is tried before a
 * variable. A route that ends in {@code {*rest}} is tried only if no other matches.
 */
public final class Router {
  private final Map<String, Router> literals = new HashMap<>();
  private final Map<String, RouteHandler> byHttpMethod = new HashMap<>();
  private @Nullable Router variable;
  private @Nullable Router rest;

  public void add(RouteHandler handler) {
    Router node = this;
    for (String segment : handler.endpoint.path().segments()) {
      if (PathTemplate.isRest(segment)) {
        node.rest = node.rest != null ? node.rest : new Router();
        node = node.rest;
      } else if (PathTemplate.isVariable(segment)) {
        node.variable = node.variable != null ? node.variable : new Router();
        node = node.variable;
      } else {
        node = node.literals.computeIfAbsent(segment, unused -> new Router());
      }
    }
    node.byHttpMethod.put(handler.endpoint.httpMethod(), handler);
    if (handler.endpoint.httpMethod().equals("GET")) {
      node.byHttpMethod.put("HEAD", handler);
    }
  }

  /**
   * The handler of a path's segments, with its variables' values added to {@code values}; or null.
   */
  public @Nullable RouteHandler find(String verb, List<String> path, List<String> values) {
    RouteHandler handler = find(verb, path, 0, values, /* withRest= */ false);
    return handler != null ? handler : find(verb, path, 0, values, /* withRest= */ true);
  }

  private @Nullable RouteHandler find(
      String verb, List<String> path, int at, List<String> values, boolean withRest) {
    RouteHandler handler;
    if (at == path.size()) {
      handler = byHttpMethod.get(verb);
    } else {
      String segment = path.get(at);
      Router literal = literals.get(segment);
      handler = literal == null ? null : literal.find(verb, path, at + 1, values, withRest);
      if (handler == null && variable != null && !segment.isEmpty()) {
        handler = variable.find(verb, path, at + 1, values, withRest);
        if (handler != null) {
          values.add(0, segment);
        }
      }
    }
    if (handler == null && withRest && rest != null) {
      handler = rest.byHttpMethod.get(verb);
      if (handler != null) {
        values.add(String.join("/", path.subList(at, path.size())));
      }
    }
    return handler;
  }

  /** The 404 or 405 for a request that {@link #find} had no handler for. */
  public HttpException noRouteError(List<String> path) {
    String allowed = String.join(", ", allowedMethods(path));
    if (allowed.isEmpty() && has(RouteDefinition.SOCKET, path)) {
      return new HttpException(
          426, "This URL takes WebSocket connections only.", Map.of("Upgrade", "websocket"));
    }
    return allowed.isEmpty()
        ? new HttpException(404, "Not Found")
        : new HttpException(405, "Method Not Allowed", Map.of("Allow", allowed));
  }

  /** Whether a route of any method has this path. */
  public boolean matches(List<String> path) {
    return !allowedMethods(path).isEmpty() || has(RouteDefinition.SOCKET, path);
  }

  private List<String> allowedMethods(List<String> path) {
    return Stream.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
        .filter(verb -> has(verb, path))
        .toList();
  }

  private boolean has(String verb, List<String> path) {
    return find(verb, path, new ArrayList<>()) != null;
  }

  /** Whether the path of some route begins with these literal segments. */
  public boolean hasRouteBelow(List<String> prefix) {
    Router node = this;
    for (int i = 0; node != null && i < prefix.size(); i++) {
      node = node.literals.get(prefix.get(i));
    }
    return node != null;
  }
}
