package dev.tenon.endpoints.internal.live;

import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a response body after its dispatch has returned. It is a scoped service, so the scope's
 * close ends it however the request ended, and before the services that it reads from.
 */
public final class AsyncResponseBody implements AutoCloseable {
  private final ConnectionRegistry connections;
  private final Scope scope;
  private volatile @Nullable NonBlockingStreamWriter writer;
  private volatile @Nullable BlockingStreamPublisher reader;

  public AsyncResponseBody(ConnectionRegistry connections, Scope scope) {
    this.connections = connections;
    this.scope = scope;
  }

  /** Starts the body, once the status and the headers are set. */
  public interface Start {
    void writeTo(ServletOutputStream out);
  }

  /**
   * Takes over a publisher or a stream. Call it before the commit, as it may throw a 503; the
   * stream then stays the caller's to close.
   */
  public Start open(Object source, StreamFormat framing, HttpServletRequest request) {
    if (!request.isAsyncSupported()) {
      throw new IllegalStateException(
          "A handler that returns a Flow.Publisher needs async support on the servlet and on every filter before it. Use EndpointServlet.register, and call setAsyncSupported(true) on each filter.");
    }
    NonBlockingStreamWriter own = new NonBlockingStreamWriter(connections, framing);
    connections.add(own);
    writer = own;
    Flow.Publisher<?> publisher;
    if (source instanceof Stream<?> items) {
      publisher = reader = new BlockingStreamPublisher(items, scope, connections);
    } else {
      publisher = (Flow.Publisher<?>) source;
    }
    return out -> {
      // First, so that a client that has the headers misses nothing that is published later.
      publisher.subscribe(own);
      AsyncContext context = request.startAsync();
      context.setTimeout(0);
      FilteredRequest filtered = (FilteredRequest) request.getAttribute(FilteredRequest.ATTRIBUTE);
      filtered.allowIdle(connections.limits.longestSilence());
      own.attach(context, out, filtered);
    };
  }

  @Override
  public void close() {
    NonBlockingStreamWriter own = writer;
    if (own == null) {
      return;
    }
    try {
      own.detach();
      if (reader != null) {
        reader.close();
      }
    } finally {
      connections.remove(own);
    }
  }
}
