package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.Scope;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Gives each request one scope, through forward, include, async and error dispatch. Map it first,
 * to {@code /*}, for all dispatcher types and with async support.
 *
 * <p>The scope is completed before the response is final, or failed if an exception escaped, async
 * processing timed out, non-blocking I/O failed, or the status is 400 or above. It is closed after
 * the response is sent. If an {@code onComplete} hook throws, the client gets a 500, or an aborted
 * response where the headers had left. To keep that promise, a redirect, the closing of the body,
 * and the last byte of a body of declared length wait for the end of the request.
 */
public final class ScopeFilter implements Filter {
  private final WebApp app;

  /** Creates a filter for the scopes of {@code container}, which stays the caller's to close. */
  public ScopeFilter(Container container) {
    this.app = new WebApp(requireNonNull(container, "container"));
  }

  /**
   * Returns the scope of a request, on any thread.
   *
   * @throws IllegalStateException if the request did not pass through a {@code ScopeFilter}
   */
  public static Scope scopeOf(ServletRequest request) {
    return exchangeOf(request).scope;
  }

  /**
   * Runs the completion phase now, by the response's present status, and throws what a hook threw.
   * Call it before streaming a body, or to report a failed commit in your own way: the request may
   * then end with any status from 400 up.
   *
   * @throws IllegalStateException if the request did not pass through a {@code ScopeFilter}
   */
  public static void complete(ServletRequest request) {
    exchangeOf(request).completeEarly();
  }

  private static Exchange exchangeOf(ServletRequest request) {
    if (!(requireNonNull(request, "request").getAttribute(Exchange.ATTRIBUTE)
        instanceof Exchange exchange)) {
      throw new IllegalStateException(
          "This request has no scope. Map a ScopeFilter to /* for all dispatcher types, ahead of other filters, or extend ContainerListener.");
    }
    if (request.getDispatcherType() == DispatcherType.ASYNC) {
      exchange.checkMapped();
    }
    return exchange;
  }

  /** Makes the filter's {@code ServletContext} known to the container. */
  @Override
  public void init(FilterConfig config) {
    attach(config.getServletContext());
  }

  void attach(ServletContext context) {
    app.attach(context);
  }

  /** Runs the rest of the chain with the request's scope current. */
  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!(request instanceof HttpServletRequest http)
        || !(response instanceof HttpServletResponse reply)) {
      throw new ServletException("ScopeFilter serves HTTP requests only.");
    }
    Object known = request.getAttribute(Exchange.ATTRIBUTE);
    if (known instanceof Exchange exchange && exchange.belongsTo(app.container)) {
      if (request.getDispatcherType() == DispatcherType.ERROR && exchange.response.wasCutShort()) {
        // An error page appended to a body of declared length would make it look whole.
        return;
      }
      if (!exchange.isClosed()) {
        exchange.redispatch(http, reply, chain);
        return;
      }
      if (request.getDispatcherType() == DispatcherType.ASYNC) {
        // In a new scope it could report success for work that was rolled back.
        throw new ServletException("The request's scope was closed before its async dispatch.");
      }
    }
    Exchange exchange = new Exchange(app, http, reply);
    request.setAttribute(Exchange.ATTRIBUTE, exchange);
    try {
      exchange.dispatch(exchange.request, exchange.response, chain);
    } finally {
      if (known != null && exchange.isClosed()) {
        // Another application's request was passing through this one.
        request.setAttribute(Exchange.ATTRIBUTE, known);
      }
    }
  }

  /**
   * Fails and closes the scopes of async requests that still wait, then waits for the background
   * tasks, for at most {@link ServletModule#drainTimeout}.
   */
  @Override
  public void destroy() {
    app.watch.stop();
    app.tasks.drain();
  }
}
