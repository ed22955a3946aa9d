package dev.tenon.jetty;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import org.eclipse.jetty.util.URIUtil;

/** Splits a path before it decodes it, as the router does. */
final class PathSegments {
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
    return path.length() <= 1_000 && path.matches("/|(/[\\w~-][\\w.~-]*|/\\.[\\w~-]+)+/?");
  }
}
