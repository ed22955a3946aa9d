package dev.tenon.jetty;

import dev.tenon.internal.support.RouteIndex;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Puts the server's prefix, and the one that a proxy has removed, before each {@code Location} that
 * is a path from the root.
 */
final class PathPrefixHandler extends Handler.Wrapper {
  private final String own;
  private final boolean behindProxy;

  PathPrefixHandler(Handler content, ServerOptions options) {
    super(content);
    this.own = options.pathPrefix;
    this.behindProxy = options.behindProxy;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    String header = behindProxy ? request.getHeaders().get("X-Forwarded-Prefix") : null;
    // Anything else could lead to another host.
    String forwarded =
        header != null && PathSegments.isPlain(header) ? PathSegments.asPrefix(header) : "";
    if (!forwarded.isEmpty()) {
      request.setAttribute(RouteIndex.FORWARDED_PREFIX_ATTRIBUTE, forwarded);
    }
    if (!forwarded.isEmpty() || !own.isEmpty()) {
      request.addHttpStreamWrapper(
          stream ->
              new HttpStream.Wrapper(stream) {
                @Override
                public void prepareResponse(HttpFields.Mutable headers) {
                  String location = headers.get(HttpHeader.LOCATION);
                  if (location != null
                      && location.startsWith("/")
                      && !location.startsWith("//")
                      && !isBelow(forwarded + own, location)) {
                    headers.put(
                        HttpHeader.LOCATION,
                        forwarded + (isBelow(own, location) ? "" : own) + location);
                  }
                  super.prepareResponse(headers);
                }
              });
    }
    return super.handle(request, response, callback);
  }

  private static boolean isBelow(String prefix, String location) {
    return location.startsWith(prefix)
        && (location.length() == prefix.length()
            || "/?#".indexOf(location.charAt(prefix.length())) >= 0);
  }
}
