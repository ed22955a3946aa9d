package dev.tenon.servlet;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a body of unknown length chunked. On a connection that is to be closed, a server may end
 * such a body by closing, and an abort then looks the same. Announcing trailers is the portable way
 * to ask for chunks.
 */
final class Framing {
  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private boolean checked;
  private boolean forced;

  Framing(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
  }

  /** Call before anything that may commit the response. */
  void keepAbortVisible() {
    if (checked) {
      return;
    }
    checked = true;
    boolean closing =
        says(request.getHeader("Connection")) || says(response.getHeader("Connection"));
    if (closing
        && request.getProtocol().equals("HTTP/1.1")
        && !response.isCommitted()
        && response.getTrailerFields() == null) {
      forced = setTrailers(Map::of);
    }
  }

  /** Lets a response that is still uncommitted have a length after all. */
  void restore() {
    if (forced && !response.isCommitted()) {
      setTrailers(null);
    }
    forced = false;
    checked = false;
  }

  private static boolean says(@Nullable String connection) {
    return connection != null && connection.toLowerCase(Locale.ROOT).contains("close");
  }

  private boolean setTrailers(@Nullable Supplier<Map<String, String>> trailers) {
    try {
      response.setTrailerFields(trailers);
      return true;
    } catch (IllegalStateException unsupported) {
      return false;
    }
  }
}
