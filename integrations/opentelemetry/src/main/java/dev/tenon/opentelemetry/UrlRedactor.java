package dev.tenon.opentelemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.InjectionPoint;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.ApiKey;
import java.net.URLDecoder;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes credentials out of a URL. It hides the keys of all routes in each request, since a client
 * also sends its key to a route that does not read it, or that does not exist.
 */
final class UrlRedactor {
  private static final String HIDDEN = "REDACTED";
  private static final Pattern SESSION_ID = Pattern.compile("(?i)(;jsessionid=)[^/;]*");

  /** A key that is sent under a name in the wrong case is refused, and is still a secret. */
  private final Set<String> names = new ConcurrentSkipListSet<>(String.CASE_INSENSITIVE_ORDER);

  void addKeysOf(ServiceGraph graph) {
    for (ServiceGraph.Service service : graph.services()) {
      for (InjectionPoint point : service.suppliedPoints()) {
        ApiKey key = point.element().getAnnotation(ApiKey.class);
        if (key != null && key.in() == ApiKey.In.QUERY) {
          names.add(key.value());
        }
      }
    }
  }

  static String path(String sent) {
    return sent.indexOf(';') < 0 ? sent : SESSION_ID.matcher(sent).replaceAll("$1" + HIDDEN);
  }

  @Nullable String query(@Nullable String sent) {
    if (sent == null || names.isEmpty()) {
      return sent;
    }
    StringJoiner shown = new StringJoiner("&");
    for (String field : sent.split("&", -1)) {
      int equals = field.indexOf('=');
      shown.add(
          equals >= 0 && isKey(field.substring(0, equals))
              ? field.substring(0, equals + 1) + HIDDEN
              : field);
    }
    return shown.toString();
  }

  private boolean isKey(String name) {
    try {
      return names.contains(URLDecoder.decode(name, UTF_8));
    } catch (IllegalArgumentException malformed) {
      return true;
    }
  }
}
