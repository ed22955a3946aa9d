package dev.tenon.endpoints.internal.response;

import static java.util.Objects.requireNonNull;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Response;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Holds a response's status and headers, apart from the server's until the request has succeeded.
 */
public final class BufferedResponse implements Response {
  /** Leaves room for the server's own headers within the usual 8 KiB. */
  private static final int MAX_BYTES = 7_000;

  private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
  private static final Pattern HEADER_VALUE = Pattern.compile("[\\t\\x20-\\x7E\\xA0-\\xFF]*");
  private static final Pattern COOKIE_VALUE = Pattern.compile("[\\x21-\\x7E&&[^\",;\\\\]]*");
  private static final Pattern COOKIE_ATTRIBUTE = Pattern.compile("[\\x20-\\x7E&&[^;]]*");

  private record HeaderLine(String name, String value, boolean replaces) {}

  private final List<HeaderLine> headers = new ArrayList<>();
  private final List<Cookie> cookies = new ArrayList<>();
  private int status;
  private int size;

  @Override
  public synchronized Response status(int newStatus) {
    if (newStatus < 200 || newStatus > 599) {
      throw new IllegalArgumentException("A status is from 200 to 599, not " + newStatus + ".");
    }
    status = newStatus;
    return this;
  }

  @Override
  public synchronized Response header(String name, String value) {
    check(name, value);
    reserve(name + value);
    headers.add(new HeaderLine(name, value, /* replaces= */ false));
    return this;
  }

  @Override
  public synchronized Response setHeader(String name, String value) {
    check(name, value);
    for (Iterator<HeaderLine> lines = headers.iterator(); lines.hasNext(); ) {
      HeaderLine line = lines.next();
      if (line.name.equalsIgnoreCase(name)) {
        size -= cost(line.name + line.value);
        lines.remove();
      }
    }
    if (name.equalsIgnoreCase("Set-Cookie")) {
      cookies.forEach(cookie -> size -= cost(textOf(cookie)));
      cookies.clear();
    }
    reserve(name + value);
    headers.add(new HeaderLine(name, value, /* replaces= */ true));
    return this;
  }

  /** The last value given for a header, or null. */
  synchronized @Nullable String valueOf(String name) {
    for (int i = headers.size() - 1; i >= 0; i--) {
      if (headers.get(i).name.equalsIgnoreCase(name)) {
        return headers.get(i).value;
      }
    }
    return null;
  }

  // A bad value is a 400, since it nearly always comes from the request.
  private static void check(String name, String value) {
    if (!TOKEN.matcher(requireNonNull(name, "name")).matches()) {
      throw new IllegalArgumentException("A header's name must be a token, such as X-Request-Id.");
    }
    if (!HEADER_VALUE.matcher(requireNonNull(value, "value")).matches()) {
      throw new HttpException(
          400,
          "The value for the header "
              + name
              + " holds a line break or another character that a header cannot carry.");
    }
  }

  @Override
  public synchronized Response cookie(Cookie cookie) {
    Cookie copy = (Cookie) requireNonNull(cookie, "cookie").clone();
    if (!COOKIE_VALUE.matcher(Objects.requireNonNullElse(copy.getValue(), "")).matches()
        || !copy.getAttributes().values().stream().allMatch(COOKIE_ATTRIBUTE.asMatchPredicate())) {
      throw new HttpException(
          400, "The cookie " + copy.getName() + " holds a character that a cookie cannot carry.");
    }
    reserve(textOf(copy));
    cookies.add(copy);
    return this;
  }

  private static String textOf(Cookie cookie) {
    return cookie.getName() + cookie.getValue() + cookie.getAttributes();
  }

  private static int cost(String text) {
    return text.length() + 16;
  }

  // A server would find this out only after the commit.
  private void reserve(String text) {
    size += cost(text);
    if (size > MAX_BYTES) {
      throw new HttpException(
          400, "The response's headers and cookies would be larger than " + MAX_BYTES + " bytes.");
    }
  }

  /** Forgets everything, for the next message of a WebSocket. */
  public synchronized void clear() {
    headers.clear();
    cookies.clear();
    status = 0;
    size = 0;
  }

  synchronized List<Map.Entry<String, String>> headers() {
    return headers.stream().map(line -> Map.entry(line.name, line.value)).toList();
  }

  synchronized boolean isEmpty() {
    return size == 0;
  }

  synchronized int statusOr(int fallback) {
    return status != 0 ? status : fallback;
  }

  synchronized void sendHeaders(HttpServletResponse response) {
    for (HeaderLine header : headers) {
      if (header.name.equalsIgnoreCase("Content-Type")) {
        response.setContentType(header.value);
      } else if (header.replaces) {
        response.setHeader(header.name, header.value);
      } else {
        response.addHeader(header.name, header.value);
      }
    }
    for (Cookie cookie : cookies) {
      response.addCookie(cookie);
    }
  }
}
