package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.HttpException;
import jakarta.servlet.SessionTrackingMode;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The decoded segments of a request's path, below the servlet's mapping. One slash at the end is
 * ignored, and an escaped slash divides nothing.
 *
 * @param segments as the client sent them
 * @param serversView without what follows a semicolon in each, which servers drop before they
 *     choose filters and security constraints
 */
public record RequestPath(List<String> segments, List<String> serversView) {
  private static final Pattern PARAMETERS = Pattern.compile(";[^/]*");
  private static final Pattern SESSION_ID = Pattern.compile(";jsessionid=[^/;]*");

  /** A file's extension, which has a letter in it, unlike the end of a decimal number. */
  private static final Pattern EXTENSION = Pattern.compile("\\.\\d*+\\p{Alpha}\\p{Alnum}*+$");

  public static RequestPath of(HttpServletRequest request) {
    String raw = request.getRequestURI();
    boolean hasEscapedSlash = raw.contains("%2F") || raw.contains("%2f");
    if (!hasEscapedSlash && raw.indexOf(';') < 0) {
      List<String> segments = split(decoded(request));
      return new RequestPath(segments, segments);
    }
    List<String> base = split(base(request));
    List<String> bare = splitThenDecode(PARAMETERS.matcher(raw).replaceAll(""));
    if (bare.size() < base.size() || !bare.subList(0, base.size()).equals(base)) {
      throw new HttpException(404, "Not Found");
    }
    List<String> whole = splitThenDecode(withoutSessionId(raw, request));
    RequestPath path =
        new RequestPath(
            whole.subList(base.size(), whole.size()), bare.subList(base.size(), bare.size()));
    if (path.hidesExtension()
        || (!hasEscapedSlash && !path.serversView.equals(split(decoded(request))))) {
      throw ambiguousSemicolon();
    }
    return path;
  }

  /** The refusal of a path that means one thing to the server and another to the routes. */
  @SuppressWarnings("OrphanedFormatString") // A percent escape, not a format.
  public static HttpException ambiguousSemicolon() {
    return new HttpException(400, "A semicolon is ambiguous in this path. Write it as %3B.");
  }

  /**
   * Refuses a WebSocket's handshake whose URL a server cannot parse. The server would fail only
   * after the commit, with a message that quotes the query and any key in it.
   */
  public static void requireValidUri(HttpServletRequest request) {
    try {
      var unused =
          new URI(request.getRequestURI() + "?" + Objects.toString(request.getQueryString(), ""));
    } catch (URISyntaxException e) {
      throw new HttpException(400, "The URL has a character that must be percent-encoded.");
    }
  }

  /** A filter for {@code *.pdf} does not run for {@code a;b.pdf}. */
  private boolean hidesExtension() {
    int last = segments.size() - 1;
    if (last < 0 || segments.equals(serversView)) {
      return false;
    }
    int seen = last < serversView.size() ? serversView.get(last).length() : 0;
    return EXTENSION.matcher(segments.get(last).substring(seen)).find();
  }

  /** Where a server has sessions, the Servlet API reserves this parameter for their IDs. */
  private static String withoutSessionId(String raw, HttpServletRequest request) {
    Set<SessionTrackingMode> modes = request.getServletContext().getEffectiveSessionTrackingModes();
    return modes != null && !modes.isEmpty() ? SESSION_ID.matcher(raw).replaceAll("") : raw;
  }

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

  private static List<String> splitThenDecode(String raw) {
    List<String> segments = new ArrayList<>();
    for (String sent : split(raw)) {
      String segment = TextDecoder.unescape(sent.replace("+", "%2B"), UTF_8, "path");
      // The server may have resolved these, and shown its filters another path than this one.
      if (("/" + segment + "/").contains("/../") || ("/" + segment + "/").contains("/./")) {
        throw new HttpException(
            400,
            "A path with a semicolon or an escaped slash cannot hold . or .. between slashes.");
      }
      segments.add(segment);
    }
    return segments;
  }

  private static boolean isPrefixMapped(HttpServletRequest request) {
    return request.getHttpServletMapping().getMappingMatch()
        == jakarta.servlet.http.MappingMatch.PATH;
  }
}
