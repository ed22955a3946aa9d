package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;

/** Reads the path of a request, below the servlet's mapping. */
public final class RequestPath {
  private RequestPath() {}

  /**
   * The path as the server decoded and normalized it, so that routes agree with its filters and
   * security constraints.
   */
  public static String decoded(HttpServletRequest request) {
    String below = request.getPathInfo();
    if (below != null) {
      return below;
    }
    return isPrefixMapped(request) ? "/" : request.getServletPath();
  }

  /** The context path and the servlet's prefix. */
  public static String base(HttpServletRequest request) {
    return request.getServletContext().getContextPath()
        + (isPrefixMapped(request) ? request.getServletPath() : "");
  }

  /**
   * The decoded segments. One slash at the end is ignored, and an escaped slash divides nothing.
   */
  public static List<String> segments(HttpServletRequest request) {
    String raw = request.getRequestURI();
    return raw.contains("%2F") || raw.contains("%2f")
        ? splitThenDecode(raw, split(base(request)))
        : split(decoded(request));
  }

  private static List<String> split(String path) {
    List<String> segments = new ArrayList<>(4);
    for (int start = 1; start < path.length(); ) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      segments.add(path.substring(start, end));
      start = end + 1;
    }
    return segments;
  }

  private static List<String> splitThenDecode(String raw, List<String> base) {
    List<String> segments = new ArrayList<>();
    for (String sent : split(raw)) {
      String segment =
          TextDecoder.unescape(sent.split(";", 2)[0].replace("+", "%2B"), UTF_8, "path");
      // The server may have resolved these, and shown its filters another path than this one.
      if (("/" + segment + "/").contains("/../") || ("/" + segment + "/").contains("/./")) {
        throw new HttpException(
            400, "A path with an escaped slash cannot hold . or .. between slashes.");
      }
      segments.add(segment);
    }
    if (segments.size() < base.size() || !segments.subList(0, base.size()).equals(base)) {
      throw new HttpException(404, "Not Found");
    }
    return segments.subList(base.size(), segments.size());
  }

  private static boolean isPrefixMapped(HttpServletRequest request) {
    return request.getHttpServletMapping().getMappingMatch()
        == jakarta.servlet.http.MappingMatch.PATH;
  }
}
