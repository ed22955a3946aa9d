package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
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
  private @Nullable Map<String, String> cookies;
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
    return query(new FieldName(name, /* isList= */ false));
  }

  public List<String> query(FieldName name) {
    if (query == null) {
      String sent = Objects.requireNonNullElse(request.getQueryString(), "");
      query = TextDecoder.fields(TextDecoder.requireIntact(sent, "query"), UTF_8, "query");
    }
    return name.valuesIn(query);
  }

  public List<String> header(String name) {
    List<String> found = new ArrayList<>(1);
    for (Enumeration<String> all = request.getHeaders(name); all.hasMoreElements(); ) {
      found.add(TextDecoder.header(all.nextElement(), "header", name));
    }
    return found;
  }

  public List<String> cookie(String name) {
    if (cookies == null) {
      cookies = request instanceof Cookies.Kept kept ? kept.cookies() : Cookies.of(request);
    }
    String value = cookies.get(name);
    return value == null ? List.of() : List.of(TextDecoder.header(value, "cookie", name));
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
