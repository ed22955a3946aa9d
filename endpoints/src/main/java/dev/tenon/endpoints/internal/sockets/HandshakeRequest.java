package dev.tenon.endpoints.internal.sockets;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.request.Cookies;
import dev.tenon.internal.support.Origins;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks and keeps the request that opened a WebSocket. It copies all that request values are read
 * from, since the server reuses its own object after the upgrade.
 */
public final class HandshakeRequest extends HttpServletRequestWrapper implements Cookies.Kept {
  /** A browser cannot set Authorization, so it offers this subprotocol and then its token. */
  private static final String BEARER = "bearer";

  private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final @Nullable String query;
  private final Map<String, String> cookies;

  /** The subprotocols to accept. */
  final List<String> protocols;

  /** Throws the refusal of a request that is no proper handshake, or comes from another site. */
  HandshakeRequest(HttpServletRequest request, Set<String> origins) {
    super(request);
    for (String name : Collections.list(request.getHeaderNames())) {
      headers.put(name, List.copyOf(Collections.list(request.getHeaders(name))));
    }
    query = request.getQueryString();
    cookies = Cookies.of(request);
    checkForm();
    checkOrigin(origins);
    List<String> offered = tokens(request, "Sec-WebSocket-Protocol");
    int at = offered.indexOf(BEARER);
    boolean hasToken = at >= 0 && at + 1 < offered.size();
    protocols = hasToken ? List.of(BEARER) : List.of();
    if (hasToken) {
      headers.putIfAbsent("Authorization", List.of("Bearer " + offered.get(at + 1)));
    }
  }

  public static boolean isUpgrade(HttpServletRequest request) {
    return request.getHeader("Upgrade") != null
        && request.getMethod().equals("GET")
        && has(request, "Upgrade", "websocket");
  }

  private static boolean has(HttpServletRequest request, String header, String token) {
    return tokens(request, header).stream().anyMatch(token::equalsIgnoreCase);
  }

  private static List<String> tokens(HttpServletRequest request, String header) {
    List<String> tokens = new ArrayList<>();
    for (String line : Collections.list(request.getHeaders(header))) {
      for (String token : line.split(",", -1)) {
        tokens.add(token.strip());
      }
    }
    return tokens;
  }

  // A server would find these out only after the commit.
  private void checkForm() {
    if (!List.of("13").equals(headers.get("Sec-WebSocket-Version"))) {
      throw new HttpException(
          426,
          "The WebSocket version must be 13.",
          Map.of("Sec-WebSocket-Version", "13", "Upgrade", "websocket"));
    }
    List<String> keys = tokens(this, "Sec-WebSocket-Key");
    if (!getProtocol().equals("HTTP/1.1")
        || !has(this, "Connection", "upgrade")
        || keys.size() != 1
        || !keys.get(0).matches("[A-Za-z0-9+/]{21}[AQgw]==")) {
      throw new HttpException(
          400,
          "A WebSocket handshake needs HTTP/1.1, Connection: Upgrade, and a Sec-WebSocket-Key of 16 bytes.");
    }
  }

  // Behind a proxy that ends TLS the scheme is unknown, so https counts as this site's too.
  private void checkOrigin(Set<String> allowed) {
    String host = String.join(",", headers.getOrDefault("Host", List.of()));
    for (String sent : headers.getOrDefault("Origin", List.of())) {
      String origin = Origins.normalize(sent);
      if (!allowed.contains(origin)
          && !origin.equals(Origins.normalize("https://" + host))
          && (isSecure() || !origin.equals(Origins.normalize("http://" + host)))) {
        throw new HttpException(403, "Pages of this origin may not open a WebSocket here.");
      }
    }
  }

  @Override
  public @Nullable String getQueryString() {
    return query;
  }

  @Override
  public Map<String, String> cookies() {
    return cookies;
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return Collections.enumeration(headers.getOrDefault(name, List.of()));
  }

  /** Only a body's reader asks this way, and the body is a message. */
  @Override
  public @Nullable String getHeader(String name) {
    return name.equals("Content-Type") ? "application/json" : null;
  }
}
