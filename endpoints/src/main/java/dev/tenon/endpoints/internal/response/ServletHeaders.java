package dev.tenon.endpoints.internal.response;

import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Saves and restores a response's headers, since the Servlet API can only reset them all. */
final class ServletHeaders {
  private ServletHeaders() {}

  static Map<String, List<String>> of(HttpServletResponse response) {
    Map<String, List<String>> headers = new LinkedHashMap<>();
    response
        .getHeaderNames()
        .forEach(name -> headers.put(name, List.copyOf(response.getHeaders(name))));
    return headers;
  }

  /** Resets the response, but for the headers that filters had set. */
  static void restore(Map<String, List<String>> headers, HttpServletResponse response) {
    response.reset();
    headers.forEach(
        (name, values) -> {
          for (int i = 0; i < values.size() && !name.matches("(?i)Content-(Type|Length)"); i++) {
            if (i == 0) {
              response.setHeader(name, values.get(i));
            } else {
              response.addHeader(name, values.get(i));
            }
          }
        });
  }
}
