package dev.tenon.jetty;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.security.KeyStore;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;

/** Binds the server's port, and configures its connector. */
final class ConnectorFactory {
  static final int LAST_PORT = 65_535;

  /** The default of 50 would drop connections in a burst. */
  private static final int BACKLOG = 1_024;

  /** Escaped control characters, and the raw ones that no browser sends. */
  private static final Pattern REFUSED_IN_PATH =
      Pattern.compile("%[01]\\p{XDigit}|%7[Ff]|[^\\x21-\\x7e]|[\\\\\"<>]");

  /** What browsers send as it is, and {@link URI} refuses. */
  private static final Pattern UNESCAPED = Pattern.compile("[\\[\\]{}|^`\\\\]");

  private ConnectorFactory() {}

  /** Takes the port, without Jetty, whose classes are slow to load. */
  static ServerSocketChannel bind(ServerOptions options) {
    int port = options.port != null ? options.port : portOfEnvironment();
    try {
      ServerSocketChannel channel = ServerSocketChannel.open();
      try {
        return channel.bind(new InetSocketAddress(options.host, port), BACKLOG);
      } catch (IOException | RuntimeException failure) {
        channel.close();
        throw failure;
      }
    } catch (IOException | UnresolvedAddressException failure) {
      throw startupError(
          "Cannot listen on " + authority(options.host, port) + ": " + reason(failure, options));
    }
  }

  private static String reason(Exception cause, ServerOptions options) {
    if (cause instanceof UnresolvedAddressException) {
      return "the host is unknown.";
    }
    return cause instanceof BindException && String.valueOf(cause.getMessage()).contains("in use")
        ? "the port is in use. Stop what holds it, or choose another with "
            + (options.port != null ? "port(...)." : "PORT.")
        : cause.getMessage() + ".";
  }

  static ServerConnector connector(
      Server server, ServerSocketChannel bound, @Nullable KeyStore keys, ServerOptions options)
      throws IOException {
    ServerConnector connector =
        options.tls == null
            ? new ServerConnector(server, new HttpConnectionFactory(http(options)))
            : new ServerConnector(
                server, options.tls.protocols(requireNonNull(keys), http(options)));
    connector.setHost(options.host);
    connector.open(bound);
    server.addConnector(connector);
    return connector;
  }

  private static HttpConfiguration http(ServerOptions options) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    // Else a value that differs only in case from an earlier one on the connection arrives as that.
    http.setHeaderCacheCaseSensitive(true);
    // The router splits a path before it decodes it, so no escape is ambiguous to it. Browsers send
    // brackets unescaped.
    http.setUriCompliance(
        UriCompliance.DEFAULT.with(
            "TENON",
            UriCompliance.Violation.AMBIGUOUS_PATH_SEPARATOR,
            UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING,
            UriCompliance.Violation.ILLEGAL_PATH_CHARACTERS,
            UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS));
    http.addCustomizer(ConnectorFactory::checkPath);
    if (options.behindProxy) {
      http.addCustomizer(forwarded());
    }
    return http;
  }

  /** Jetty allows all that it finds illegal or suspicious, or none. */
  private static Request checkPath(Request request, HttpFields.Mutable responseHeaders) {
    HttpURI uri = request.getHttpURI();
    if ((uri.hasViolation(UriCompliance.Violation.ILLEGAL_PATH_CHARACTERS)
            || uri.hasViolation(UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS))
        && REFUSED_IN_PATH.matcher(uri.getPath()).find()) {
      throw new org.eclipse.jetty.http.HttpException.RuntimeException(
          HttpStatus.BAD_REQUEST_400, "Illegal Path Character");
    }
    // Jetty's WebSocket handshake makes a URI of the target.
    if (request.getHeaders().contains(HttpHeader.UPGRADE)
        && UNESCAPED.matcher(uri.getPathQuery()).find()) {
      String escaped =
          UNESCAPED
              .matcher(uri.getPathQuery())
              .replaceAll(each -> "%" + Integer.toHexString(each.group().charAt(0)));
      return Request.serveAs(request, HttpURI.build(uri).pathQuery(escaped).asImmutable());
    }
    return request;
  }

  // Jetty would prefer further headers, which a usual proxy passes on from the client.
  private static ForwardedRequestCustomizer forwarded() {
    ForwardedRequestCustomizer forwarded = new ForwardedRequestCustomizer();
    forwarded.setForwardedHeader(null);
    forwarded.setForwardedServerHeader(null);
    forwarded.setForwardedHttpsHeader(null);
    forwarded.setForwardedCipherSuiteHeader(null);
    forwarded.setForwardedSslSessionIdHeader(null);
    return forwarded;
  }

  private static int portOfEnvironment() {
    String text = System.getenv().getOrDefault("PORT", "").strip();
    if (text.isEmpty()) {
      return 8080;
    }
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > LAST_PORT) {
      throw startupError("PORT must be a number from 0 to 65535.");
    }
    return Integer.parseInt(text);
  }

  /** No error of the code, so it has no stack trace, and is one line even if nobody catches it. */
  static IllegalStateException startupError(String message) {
    IllegalStateException refusal = new IllegalStateException(message);
    refusal.setStackTrace(new StackTraceElement[0]);
    return refusal;
  }

  static URI uri(ServerConnector connector, String prefix) {
    String host = connector.getHost();
    String reachable = host == null || host.matches("0\\.0\\.0\\.0|\\[?::]?") ? "127.0.0.1" : host;
    return URI.create(
        (connector.getConnectionFactory("SSL") != null ? "https://" : "http://")
            + authority(reachable, connector.getLocalPort())
            + prefix
            + "/");
  }

  private static String authority(String host, int port) {
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }
}
