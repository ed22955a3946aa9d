package dev.tenon.endpoints.internal.routes;

import dev.tenon.endpoints.HttpException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A tree of path segments. At each one a literal is tried before a variable. */
public final class Router {
  private final Map<String, Router> literals = new HashMap<>();
  private final Map<String, Handler> byVerb = new HashMap<>();
  private @Nullable Router variable;

  public void add(Handler handler) {
    Router node = this;
    for (String segment : handler.endpoint.path().segments()) {
      if (Template.isVariable(segment)) {
        node.variable = node.variable != null ? node.variable : new Router();
        node = node.variable;
      } else {
        node = node.literals.computeIfAbsent(segment, unused -> new Router());
      }
    }
    node.byVerb.put(handler.endpoint.verb(), handler);
    if (handler.endpoint.verb().equals("GET")) {
      node.byVerb.put("HEAD", handler);
    }
  }

  /**
   * The handler of a decoded path, with its variables' values added to {@code values}; or null. One
   * slash at the end is ignored.
   */
  public @Nullable Handler find(String verb, String path, List<String> values) {
    return find(verb, path, 1, values);
  }

  private @Nullable Handler find(String verb, String path, int start, List<String> values) {
    if (start >= path.length()) {
      return byVerb.get(verb);
    }
    int slash = path.indexOf('/', start);
    String segment = path.substring(start, slash < 0 ? path.length() : slash);
    int next = start + segment.length() + 1;
    Router literal = literals.get(segment);
    Handler handler = literal == null ? null : literal.find(verb, path, next, values);
    if (handler == null && variable != null && !segment.isEmpty()) {
      handler = variable.find(verb, path, next, values);
      if (handler != null) {
        values.add(0, segment);
      }
    }
    return handler;
  }

  /** The 404 or 405 for a request that {@link #find} had no handler for. */
  public HttpException refusal(String path) {
    String allowed =
        Stream.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
            .filter(verb -> find(verb, path, new ArrayList<>()) != null)
            .collect(Collectors.joining(", "));
    return allowed.isEmpty()
        ? new HttpException(404, "Not Found")
        : new HttpException(405, "Method Not Allowed", Map.of("Allow", allowed));
  }
}
