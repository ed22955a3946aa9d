package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives access to the parts of a request that matched a route. */
public final class RouteRequest {
  private final HttpServletRequest request;
  private final List<String> variables;
  private final List<String> values;
  private final RequestLimits limits;
  private @Nullable Map<String, List<String>> query;
  private @Nullable RequestBody content;

  public RouteRequest(
      HttpServletRequest request,
      List<String> variables,
      List<String> values,
      RequestLimits limits) {
    this.request = request;
    this.variables = variables;
    this.values = values;
    this.limits = limits;
  }

  public List<String> path(String name) {
    return variables.contains(name) ? List.of(values.get(variables.indexOf(name))) : List.of();
  }

  public List<String> query(String name) {
    if (query == null) {
      query =
          TextDecoder.fields(
              Objects.requireNonNullElse(request.getQueryString(), ""), UTF_8, "query");
    }
    return query.getOrDefault(name, List.of());
  }

  public List<String> header(String name) {
    List<String> found = new ArrayList<>(1);
    for (Enumeration<String> all = request.getHeaders(name); all.hasMoreElements(); ) {
      found.add(TextDecoder.header(all.nextElement()));
    }
    return found;
  }

  /** Browsers send the most specific cookie of a name first. */
  public List<String> cookie(String name) {
    jakarta.servlet.http.Cookie[] cookies = request.getCookies();
    return cookies == null
        ? List.of()
        : Arrays.stream(cookies)
            .filter(cookie -> cookie.getName().equals(name))
            .limit(1)
            .map(cookie -> TextDecoder.header(cookie.getValue().replaceFirst("^\"(.*)\"$", "$1")))
            .toList();
  }

  /** The same request, with a WebSocket's message as its body. */
  public RouteRequest withMessage(byte[] message) {
    RouteRequest next = new RouteRequest(request, variables, values, limits);
    next.content = new RequestBody(request, limits, message);
    return next;
  }

  public RequestBody content() {
    if (content == null) {
      content = new RequestBody(request, limits);
    }
    return content;
  }
}
