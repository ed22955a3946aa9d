package dev.tenon.opentelemetry;

import dev.tenon.internal.support.FilteredRequest;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.instrumentation.api.instrumenter.Instrumenter;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerRoute;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerRouteSource;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Takes one request's span from its start to its end. */
final class TracedRequest implements FilteredRequest.Observer {
  final HttpServletRequest request;

  // Read at the start, since the server may have recycled a dropped request by its end.
  final String method;
  final String protocol;
  final String peerAddress;
  final int peerPort;

  // Without credentials.
  final String path;
  final @Nullable String query;

  private final Instrumenter<TracedRequest, Integer> instrumenter;
  private Context context = Context.current();
  private boolean ownsSpan;

  TracedRequest(
      HttpServletRequest request,
      Instrumenter<TracedRequest, Integer> instrumenter,
      UrlRedactor redactor) {
    this.request = request;
    this.instrumenter = instrumenter;
    this.method = request.getMethod();
    this.protocol = request.getProtocol();
    this.peerAddress = request.getRemoteAddr();
    this.peerPort = request.getRemotePort();
    this.path = UrlRedactor.path(request.getRequestURI());
    this.query = redactor.query(request.getQueryString());
  }

  /** Starts a server span, unless one is current, and returns the request's context. */
  Context start() {
    ownsSpan = instrumenter.shouldStart(context, this);
    if (ownsSpan) {
      context = instrumenter.start(context, this);
    } else {
      // The agent has recorded the URL as it was sent.
      if (query != null && !query.equals(request.getQueryString())) {
        Span.fromContext(context).setAttribute("url.query", query);
      }
      if (!path.equals(request.getRequestURI())) {
        Span.fromContext(context).setAttribute("url.path", path);
      }
    }
    return context;
  }

  @Override
  public void routeMatched(String template) {
    String prefix =
        request.getContextPath() + (request.getPathInfo() != null ? request.getServletPath() : "");
    HttpServerRoute.update(context, HttpServerRouteSource.CONTROLLER, prefix + template);
  }

  @Override
  public void ended(int status, @Nullable Throwable failure) {
    // By the conventions, a request that the server refused with a 4xx is no error of the server's.
    boolean refused = status >= 300 && status < 500;
    Throwable error = refused ? null : failure;
    if (ownsSpan) {
      instrumenter.end(context, this, status, error);
    } else if (error != null) {
      // The agent sees only the exceptions that leave the servlet.
      Span.fromContext(context).recordException(error);
    }
  }
}
