package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Reads cookies as browsers send them: only a semicolon ends one. Servers keep to RFC 6265's
 * grammar for setting cookies, and so drop those with JSON, a comma or a space, and sometimes all
 * that follow.
 */
public final class Cookies {
  private Cookies() {}

  /**
   * Returns the first value of each name, since browsers send the most specific cookie first. Each
   * character is one byte, as in a header: only a cookie that a route reads must be valid UTF-8.
   */
  public static Map<String, String> of(HttpServletRequest request) {
    Map<String, String> cookies = new HashMap<>();
    if (areReplaced(request)) {
      for (jakarta.servlet.http.Cookie cookie :
          Objects.requireNonNullElse(request.getCookies(), new jakarta.servlet.http.Cookie[0])) {
        String value = unquote(Objects.requireNonNullElse(cookie.getValue(), ""));
        cookies.putIfAbsent(cookie.getName(), new String(value.getBytes(UTF_8), ISO_8859_1));
      }
      return cookies;
    }
    for (String header : Collections.list(request.getHeaders("Cookie"))) {
      for (String pair : header.split(";", -1)) {
        int equals = pair.indexOf('=');
        if (equals > 0) {
          cookies.putIfAbsent(
              pair.substring(0, equals).trim(), unquote(pair.substring(equals + 1).trim()));
        }
      }
    }
    return cookies;
  }

  /** A filter that decrypts or removes cookies has the last word. */
  private static boolean areReplaced(ServletRequest request) {
    try {
      return request instanceof HttpServletRequestWrapper wrapper
          && (wrapper.getClass().getMethod("getCookies").getDeclaringClass()
                  != HttpServletRequestWrapper.class
              || areReplaced(wrapper.getRequest()));
    } catch (NoSuchMethodException e) {
      throw new LinkageError("getCookies", e);
    }
  }

  private static String unquote(String value) {
    boolean quoted = value.length() >= 2 && value.startsWith("\"") && value.endsWith("\"");
    return quoted
        ? value.substring(1, value.length() - 1).replaceAll("\\\\([\"\\\\])", "$1")
        : value;
  }

  /** A request that has kept its cookies, as the server's own object is gone. */
  public interface Kept {
    Map<String, String> cookies();
  }
}
