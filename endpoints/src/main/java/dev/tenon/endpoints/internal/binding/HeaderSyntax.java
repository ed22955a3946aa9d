package dev.tenon.endpoints.internal.binding;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits the lists of headers by RFC 9110, which the Servlet API does not do. */
final class HeaderSyntax {
  private static final Pattern LINK = Pattern.compile("<[^\\s<>]*+>");

  private HeaderSyntax() {}

  /** Splits at commas, since a proxy may join repeated headers; but not inside quotes or a link. */
  static List<String> split(List<String> headers) {
    List<String> items = new ArrayList<>();
    for (String header : headers) {
      for (int start = 0; start < header.length(); ) {
        int end = endOfItem(header, start);
        items.add(header.substring(start, end).strip());
        start = end + 1;
      }
    }
    items.removeIf(String::isEmpty);
    return items;
  }

  private static int endOfItem(String header, int start) {
    int at = start;
    while (at < header.length() && header.charAt(at) == ' ') {
      at++;
    }
    int first = at;
    if (header.startsWith("<", at)) {
      Matcher link = LINK.matcher(header).region(at, header.length());
      at = link.lookingAt() ? link.end() : at;
    }
    int comma = -1;
    boolean quoted = false;
    while (at < header.length() && (quoted || header.charAt(at) != ',')) {
      char next = header.charAt(at);
      comma = comma < 0 && next == ',' ? at : comma;
      // Within a word, as in 5", it opens nothing.
      quoted ^=
          next == '"'
              && (quoted || at == first || !Character.isLetterOrDigit(header.charAt(at - 1)));
      at += quoted && next == '\\' ? 2 : 1;
    }
    // A quote that never ends is an ordinary character.
    return quoted && comma >= 0 ? comma : Math.min(at, header.length());
  }
}
