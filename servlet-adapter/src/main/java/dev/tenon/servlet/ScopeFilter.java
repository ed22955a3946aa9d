package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.servlet.internal.request.FilterContext;
import dev.tenon.servlet.internal.request.ScopedExchange;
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
 * processing timed out, the filter was destroyed, reading or writing failed, or the status is 400
 * or above. It is closed after the response is sent. If an {@code onComplete} hook throws, or the
 * application has failed the scope, the client gets a 500, or an aborted response where the headers
 * had left. To keep that promise, a redirect, the closing of the body, and the last byte of a body
 * of declared length wait for the end of the request.
 */
public final class ScopeFilter implements Filter {
  private final FilterContext app;

  /** Creates a filter for the scopes of {@code container}, which stays the caller's to close. */
  public ScopeFilter(Container container) {
    this.app = new FilterContext(requireNonNull(container, "container"));
  }

  /**
   * Returns the scope of a request, on any thread.
   *
   * @throws IllegalStateException if the request did not pass through a {@code ScopeFilter}
   */
  public static Scope scopeOf(ServletRequest request) {
    return ScopedExchange.of(requireNonNull(request, "request")).scope();
  }

  /**
   * Runs the completion phase now, by the response's present status, and throws what {@link
   * Scope#complete()} throws. Call it before streaming a body, or to report a failed commit in your
   * own way: the request may then end with any status from 400 up.
   *
   * @throws IllegalStateException if the request did not pass through a {@code ScopeFilter}
   */
  public static void complete(ServletRequest request) {
    ScopedExchange.of(requireNonNull(request, "request")).completeEarly();
  }

  /**
   * Keeps a request's scope open after the request, until the result is closed. The scope is
   * completed as usual. Its {@code HttpServletRequest} and {@code HttpServletResponse} must not be
   * used once the request is over.
   *
   * @throws IllegalStateException if the request did not pass through a {@code ScopeFilter}, or is
   *     over
   */
  public static KeptScope keepScope(ServletRequest request) {
    ScopedExchange exchange = ScopedExchange.of(requireNonNull(request, "request"));
    Runnable release = exchange.keepScope();
    return new KeptScope() {
      @Override
      public void submitTasks() {
        exchange.submitTasks();
      }

      @Override
      public void close() {
        release.run();
      }
    };
  }

  /**
   * Makes the filter's {@code ServletContext} known to the container. On Jetty, it makes the
   * connectors' cache of header values case-sensitive.
   */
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
    app.serve(http, reply, chain);
  }

  /**
   * Fails the scopes of the requests that have not ended, so that none commits later. Then it waits
   * for the background tasks, for at most {@link ServletModule#drainTimeout}.
   */
  @Override
  public void destroy() {
    app.stop();
  }
}
