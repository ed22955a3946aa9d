package dev.tenon.jetty;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.handler.CrossOriginHandler;

/** Configures Jetty's CORS handler. */
final class CorsSupport {
  private CorsSupport() {}

  static Handler wrap(Handler next, List<String> origins) {
    CrossOriginHandler cors = new CrossOriginHandler();
    cors.setAllowedOriginPatterns(origins.stream().map(Pattern::quote).collect(Collectors.toSet()));
    cors.setAllowCredentials(true);
    cors.setAllowedMethods(Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"));
    // A browser reads the star as any header only when it sends no cookies.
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
}
