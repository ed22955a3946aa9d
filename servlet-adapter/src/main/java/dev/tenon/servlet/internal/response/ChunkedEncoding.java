package dev.tenon.servlet.internal.response;

import dev.tenon.servlet.internal.server.ServerKind;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a body of unknown length chunked. On a connection that is to be closed, a server may end
 * such a body by closing, and an abort then looks the same.
 */
final class ChunkedEncoding {
  private static final String ENCODING = "Transfer-Encoding";

  private ChunkedEncoding() {}

  /** Asks for chunks if they are needed, and returns whether it did. */
  static boolean force(HttpServletRequest request, HttpServletResponse response, ServerKind kind) {
    if (!(closes(request.getHeader("Connection")) || closes(response.getHeader("Connection")))
        || !request.getProtocol().equals("HTTP/1.1")
        || response.isCommitted()
        || response.getTrailerFields() != null
        || response.containsHeader(ENCODING)) {
      return false;
    }
    if (kind.chunksForTrailers()) {
      response.setTrailerFields(Map::of);
    } else {
      response.setHeader(ENCODING, "chunked");
    }
    return true;
  }

  /** Lets a response that is still uncommitted have a length after all. */
  static void undo(HttpServletResponse response, ServerKind kind) {
    if (kind.chunksForTrailers()) {
      response.setTrailerFields(null);
    } else {
      response.setHeader(ENCODING, null);
    }
  }

  private static boolean closes(@Nullable String connection) {
    return connection != null && connection.toLowerCase(Locale.ROOT).contains("close");
  }
}
