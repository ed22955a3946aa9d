package dev.tenon.endpoints;

import java.lang.reflect.Method;

/**
 * The route that a request matched. Injectable in that request's scope and its children; inject
 * {@code Optional<MatchedRoute>} where there may be none.
 */
public interface MatchedRoute {
  /**
   * The request attribute that holds {@link #template()} once a route has matched, whatever the
   * answer.
   */
  String TEMPLATE_ATTRIBUTE = "dev.tenon.route";

  /**
   * Returns the route's HTTP method. That is {@code GET} for a HEAD request, and for a WebSocket.
   */
  String method();

  /**
   * Returns the path as declared, such as {@code /items/{id}}, with its groups' prefixes but not
   * the servlet's.
   */
  String template();

  /** Returns the controller's method. */
  Method handler();
}
