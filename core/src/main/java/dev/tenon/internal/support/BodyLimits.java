package dev.tenon.internal.support;

import java.util.List;

/** Tells a server how much of a request's body an endpoint servlet may read. */
public interface BodyLimits {
  /** With the servlet's name appended, the servlet context attribute that holds its limits. */
  String ATTRIBUTE_PREFIX = "dev.tenon.endpoints.bodyLimits.";

  /** The limit for a route that may stream the body itself, through the servlet request. */
  long STREAMED = -1;

  /** Returns the limit in bytes for a request with these decoded path segments. */
  long limit(String method, List<String> path, boolean multipart);
}
