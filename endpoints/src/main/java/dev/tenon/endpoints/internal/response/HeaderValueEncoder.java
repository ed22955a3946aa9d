package dev.tenon.endpoints.internal.response;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.Cookie;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.IntPredicate;

/** Writes users' text into the headers that hold a URL or a file name. */
final class HeaderValueEncoder {
  private static final int MAX_NAME = 200;

  private HeaderValueEncoder() {}

  /**
   * Control characters are left for {@link BufferedResponse} to refuse. A browser would read a
   * backslash as a slash.
   */
  static String location(String address) {
    return escape(address, c -> c < 0x80 && "\t \"<>\\^`{|}".indexOf(c) < 0);
  }

  /** The last part of a name, without what could hide its extension or leave a folder. */
  static String fileName(String given) {
    String name =
        given
            .substring(Math.max(given.lastIndexOf('/'), given.lastIndexOf('\\')) + 1)
            .replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]", "")
            .strip();
    if (name.codePointCount(0, name.length()) > MAX_NAME) {
      name = name.substring(name.offsetByCodePoints(name.length(), -MAX_NAME));
    }
    return name.matches("\\.*") ? "download" : name;
  }

  /** By RFC 6266: a plain name for every client, and the exact one for those that can read it. */
  static String attachment(String name) {
    String plain = name.replaceAll("[^ -~]|[\"%;]", "_");
    return "attachment; filename=\""
        + plain
        + "\""
        + (plain.equals(name)
            ? ""
            : "; filename*=UTF-8''"
                + escape(
                    name,
                    c -> c < 0x80 && (Character.isLetterOrDigit(c) || ".-_".indexOf(c) >= 0)));
  }

  private static String escape(String text, IntPredicate held) {
    StringBuilder escaped = new StringBuilder();
    for (byte each : text.getBytes(UTF_8)) {
      if (held.test(each & 0xFF)) {
        escaped.append((char) each);
      } else {
        escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(each));
      }
    }
    return escaped.toString();
  }

  /**
   * The value of {@code Set-Cookie}. A flag is "true" or empty, by the version of the Servlet API.
   */
  static String cookie(Cookie cookie) {
    StringBuilder line =
        new StringBuilder(cookie.getName() + "=" + Objects.toString(cookie.getValue(), ""));
    cookie
        .getAttributes()
        .forEach(
            (name, value) -> {
              if (!name.matches("(?i)Secure|HttpOnly|Partitioned")) {
                line.append("; ").append(name).append('=').append(value);
              } else if (!value.equals("false")) {
                line.append("; ").append(name);
              }
            });
    return line.toString();
  }
}
