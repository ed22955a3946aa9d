package dev.tenon.jetty;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.CrossOriginHandler;
import org.eclipse.jetty.util.Callback;

/** Configures Jetty's CORS handler. */
final class CorsSupport {
  private CorsSupport() {}

  static Handler wrap(Handler next, List<String> origins) {
    CrossOriginHandler cors =
        new CrossOriginHandler() {
          @Override
          public boolean handle(Request request, Response response, Callback callback)
              throws Exception {
            if (request.getHeaders().contains(HttpHeader.ORIGIN)) {
              List<String> requested =
                  request.getHeaders().getCSV(HttpHeader.ACCESS_CONTROL_REQUEST_HEADERS, false);
              request.addHttpStreamWrapper(stream -> new WildcardExpander(stream, requested));
            }
            return super.handle(request, response, callback);
          }
        };
    cors.setAllowedOriginPatterns(origins.stream().map(Pattern::quote).collect(Collectors.toSet()));
    cors.setAllowCredentials(true);
    cors.setAllowedMethods(Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"));
    cors.setAllowedHeaders(
        Set.of(
            "*",
            "Authorization",
            "Content-Type",
            "If-Match",
            "If-None-Match",
            "Last-Event-ID",
            "Range",
            "X-Requested-With"));
    cors.setExposedHeaders(
        Set.of(
            "*",
            "Content-Disposition",
            "Content-Range",
            "ETag",
            "Location",
            "Retry-After",
            "WWW-Authenticate"));
    cors.setPreflightMaxAge(Duration.ofMinutes(10));
    // The endpoints judge a handshake, and also admit the server's own pages.
    cors.setDeliverNonAllowedOriginWebSocketUpgradeRequests(true);
    cors.setHandler(next);
    return cors;
  }

  /**
   * Spells out the headers that a star stands for. A browser reads it as any header only when it
   * sends no cookies.
   */
  private static final class WildcardExpander extends HttpStream.Wrapper {
    private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]{1,100}");
    private static final int MAX_NAMES = 50;

    private final List<String> requested;

    WildcardExpander(HttpStream stream, List<String> requested) {
      super(stream);
      this.requested = requested;
    }

    @Override
    public void prepareResponse(HttpFields.Mutable headers) {
      if (headers.contains(HttpHeader.ACCESS_CONTROL_ALLOW_ORIGIN)) {
        expand(headers, HttpHeader.ACCESS_CONTROL_ALLOW_HEADERS, requested.stream());
        expand(
            headers,
            HttpHeader.ACCESS_CONTROL_EXPOSE_HEADERS,
            List.copyOf(headers.getFieldNamesCollection()).stream()
                .filter(name -> !name.matches("(?i)Access-Control-.*|Set-Cookie")));
      }
      super.prepareResponse(headers);
    }

    private static void expand(HttpFields.Mutable headers, HttpHeader list, Stream<String> names) {
      Set<String> all = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      all.addAll(headers.getCSV(list, false));
      if (all.contains("*")) {
        names.filter(NAME.asMatchPredicate()).limit(MAX_NAMES).forEach(all::add);
        headers.put(list, String.join(",", all));
      }
    }
  }
}
