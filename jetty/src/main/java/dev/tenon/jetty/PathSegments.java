package dev.tenon.jetty;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.eclipse.jetty.util.URIUtil;

/** Splits a path before it decodes it, as the router does. */
final class PathSegments {
  private static final Pattern PLAIN = Pattern.compile("/|(/[\\w~-][\\w.~-]*|/\\.[\\w~-]+)+/?");

  private PathSegments() {}

  static List<String> of(String encoded) {
    List<String> segments = new ArrayList<>(4);
    for (StringTokenizer tokens = new StringTokenizer(encoded, "/"); tokens.hasMoreTokens(); ) {
      segments.add(URIUtil.decodePath(tokens.nextToken()));
    }
    return segments;
  }

  /** Whether it is one such as {@code /} or {@code /a/b}, with nothing to decode or resolve. */
  static boolean isPlain(String path) {
    return path.length() <= 1_000 && PLAIN.matcher(path).matches();
  }

  /** Returns a path without its last slash, so that another can follow it. */
  static String asPrefix(String path) {
    return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
  }
}
