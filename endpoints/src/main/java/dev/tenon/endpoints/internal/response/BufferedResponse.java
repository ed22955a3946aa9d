package dev.tenon.endpoints.internal.response;

import static java.util.Objects.requireNonNull;

import dev.tenon.Scope;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Response;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a response's status and headers, apart from the server's until the request has succeeded.
 *
 * <p>They are handed over twice: before the commit, since the server may refuse one, and after it,
 * for those that hooks have added. No reference to the server's response is kept, as the server
 * reuses it.
 */
public final class BufferedResponse implements Response {
  /** Leaves room for the server's own headers within the usual 8 KiB. */
  private static final int MAX_BYTES = 7_000;

  private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
  private static final Pattern HEADER_VALUE = Pattern.compile("[\\t\\x20-\\x7E\\xA0-\\xFF]*");
  private static final Pattern COOKIE_VALUE = Pattern.compile("[\\x21-\\x7E&&[^\",;\\\\]]*");
  private static final Pattern COOKIE_ATTRIBUTE = Pattern.compile("[\\x20-\\x7E&&[^;]]*");

  private enum Stage {
    OPEN,
    /** The body is written, so its type is settled. */
    WRITTEN,
    SENT,
    /** The application has sent the servlet response itself, which a hook cannot know. */
    BYPASSED
  }

  private record HeaderLine(String name, String value, boolean replaces, boolean afterFailure) {}

  private record CookieLine(Cookie cookie, boolean afterFailure) {}

  // These two hold what the server has not been given yet.
  private final List<HeaderLine> headers = new ArrayList<>();
  private final List<CookieLine> cookies = new ArrayList<>();
  private int status;
  private int size;
  private Stage stage = Stage.OPEN;

  /** The scope whose hooks may be running. */
  private @Nullable Scope followed;

  /** The server's headers before any of these were added; null until then. */
  private @Nullable Map<String, List<String>> earlier;

  @Override
  public synchronized Response status(int newStatus) {
    if (newStatus < 200 || newStatus > 599) {
      throw new IllegalArgumentException("A status is from 200 to 599, not " + newStatus + ".");
    }
    checkNotSent();
    if (stage == Stage.WRITTEN && newStatus >= 400 && !hasFailed()) {
      throw new IllegalStateException(
          "A hook cannot set the status "
              + newStatus
              + ", since the work would still commit. Throw an HttpException from onComplete.");
    }
    status = newStatus;
    return this;
  }

  @Override
  public synchronized Response header(String name, String value) {
    check(name, value);
    reserve(name + value);
    headers.add(new HeaderLine(name, value, /* replaces= */ false, hasFailed()));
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
      cookies.forEach(line -> size -= cost(textOf(line.cookie)));
      cookies.clear();
    }
    reserve(name + value);
    headers.add(new HeaderLine(name, value, /* replaces= */ true, hasFailed()));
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

  private boolean hasFailed() {
    return followed != null && ((ScopeDetails) followed).hasFailed();
  }

  private void checkNotSent() {
    if (stage == Stage.BYPASSED) {
      reportBypassed();
    }
    if (stage == Stage.SENT) {
      throw new IllegalStateException(
          "The response's headers have left. Use Response in the handler, a dependency, or a hook that was added before the handler returned.");
    }
  }

  // A bad value is a 400, since it nearly always comes from the request.
  private void check(String name, String value) {
    checkNotSent();
    if (stage == Stage.WRITTEN && "Content-Type".equalsIgnoreCase(name)) {
      throw new IllegalStateException(
          "The body is written already. Set Content-Type in the handler or a dependency.");
    }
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
    checkNotSent();
    Cookie copy = (Cookie) requireNonNull(cookie, "cookie").clone();
    if (!COOKIE_VALUE.matcher(Objects.requireNonNullElse(copy.getValue(), "")).matches()
        || !copy.getAttributes().values().stream().allMatch(COOKIE_ATTRIBUTE.asMatchPredicate())) {
      throw new HttpException(
          400, "The cookie " + copy.getName() + " holds a character that a cookie cannot carry.");
    }
    reserve(textOf(copy));
    cookies.add(new CookieLine(copy, hasFailed()));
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

  /** Forgets everything, for an error page or the next message of a WebSocket. */
  public synchronized void clear() {
    headers.clear();
    cookies.clear();
    status = 0;
    size = 0;
    stage = Stage.OPEN;
    followed = null;
    earlier = null;
  }

  /** Returns the headers and the cookies as lines, for a response that is not a servlet's. */
  synchronized List<Map.Entry<String, String>> headers() {
    return Stream.concat(
            headers.stream().map(line -> Map.entry(line.name, line.value)),
            cookies.stream()
                .map(line -> Map.entry("Set-Cookie", HeaderValueEncoder.cookie(line.cookie))))
        .toList();
  }

  synchronized int statusOr(int fallback) {
    return status != 0 ? status : fallback;
  }

  /** Has what is set after this scope has failed go out with the error. */
  public synchronized void follow(Scope scope) {
    followed = scope;
  }

  /** Runs a scope's completion, and gives the server what was set before it and by its hooks. */
  public void sendAround(Scope scope, Runnable completion, HttpServletResponse response) {
    int before;
    synchronized (this) {
      sendHeaders(response);
      before = status;
      stage = Stage.WRITTEN;
      followed = scope;
    }
    completion.run();
    synchronized (this) {
      if (status != before) {
        response.setStatus(status);
      }
      sendHeaders(response);
      markSent();
    }
  }

  synchronized void markSent() {
    stage = stage == Stage.BYPASSED ? stage : Stage.SENT;
  }

  synchronized void markBypassed() {
    if (stage != Stage.SENT) {
      stage = Stage.BYPASSED;
      if (!headers.isEmpty() || !cookies.isEmpty()) {
        reportBypassed();
      }
    }
  }

  // To throw would roll back a request that the client has seen succeed.
  private static void reportBypassed() {
    Log.ENDPOINTS.error(
        "What was set through Response is not sent, since the handler has sent the servlet response's headers itself. Return a result, such as a StreamedBody.");
  }

  /**
   * Drops what was meant for a success, also from the server's response, and lets hooks add more.
   */
  synchronized void prepareForError(HttpServletResponse response) {
    if (earlier != null) {
      ServletHeaders.restore(earlier, response);
      earlier = null;
    }
    headers.removeIf(line -> !line.afterFailure);
    cookies.removeIf(line -> !line.afterFailure);
    size = headers().stream().mapToInt(line -> cost(line.getKey() + line.getValue())).sum();
    stage = Stage.WRITTEN;
  }

  /** Gives the server the headers and cookies that it does not have yet. */
  public synchronized void sendHeaders(HttpServletResponse response) {
    if (headers.isEmpty() && cookies.isEmpty()) {
      return;
    }
    if (earlier == null) {
      earlier = ServletHeaders.of(response);
    }
    for (HeaderLine header : headers) {
      if (header.name.equalsIgnoreCase("Content-Type")) {
        response.setContentType(header.value);
      } else if (header.replaces) {
        response.setHeader(header.name, header.value);
      } else {
        response.addHeader(header.name, header.value);
      }
    }
    for (CookieLine line : cookies) {
      response.addCookie(line.cookie);
    }
    headers.clear();
    cookies.clear();
  }
}
