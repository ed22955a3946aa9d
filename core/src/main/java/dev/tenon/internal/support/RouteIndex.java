package dev.tenon.internal.support;

import java.util.List;

/** Tells a server which paths are an endpoint servlet's. Each is a list of decoded segments. */
public interface RouteIndex {
  /** Names the request attribute that holds the path which a proxy has removed. */
  String FORWARDED_PREFIX_ATTRIBUTE = "dev.tenon.forwardedPrefix";

  /** With the servlet's name appended, the servlet context attribute that holds its index. */
  String ATTRIBUTE_PREFIX = "dev.tenon.endpoints.routes.";

  /** Whether a route of any method, or the documentation, has this path. */
  boolean matches(List<String> path);

  /** Whether the path of some route begins with these literal segments. */
  boolean hasRouteBelow(List<String> prefix);
}
