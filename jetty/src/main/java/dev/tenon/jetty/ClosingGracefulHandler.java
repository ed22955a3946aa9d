package dev.tenon.jetty;

import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;

/**
 * Counts the requests in flight and, during a stop, ends each HTTP/1 connection with its response.
 * A client that was not told would send its next request to a socket that is about to close.
 */
final class ClosingGracefulHandler extends GracefulHandler {
  ClosingGracefulHandler(Handler content) {
    super(content);
    // By default, an upload that pauses for a second during a stop would be cut off.
    setShutdownIdleTimeout(-1);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    if (request.getConnectionMetaData().getHttpVersion().compareTo(HttpVersion.HTTP_1_1) <= 0) {
      request.addHttpStreamWrapper(ClosingStream::new);
    }
    return super.handle(request, response, callback);
  }

  /** Decides when the headers leave, since the stop may begin while the request is at work. */
  private final class ClosingStream extends HttpStream.Wrapper {
    ClosingStream(HttpStream stream) {
      super(stream);
    }

    @Override
    public void prepareResponse(HttpFields.Mutable headers) {
      if (isShutdown() && !headers.contains(HttpHeader.UPGRADE)) {
        headers.put(HttpHeader.CONNECTION, HttpHeaderValue.CLOSE);
      }
      super.prepareResponse(headers);
    }
  }
}
