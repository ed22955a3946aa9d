package dev.tenon.servlet.internal.request;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the application's request: its exchange hears of async processing and of reading the body.
 */
final class ScopedRequest extends HttpServletRequestWrapper {
  private static final String FORM = "application/x-www-form-urlencoded";

  private final ScopedExchange exchange;
  private @Nullable FailureTrackingInputStream input;
  private @Nullable FailureTrackingReader reader;

  ScopedRequest(HttpServletRequest request, ScopedExchange exchange) {
    super(request);
    this.exchange = exchange;
  }

  /** What a servlet asks first: it must not run in a dispatch that only reports a failed commit. */
  @Override
  public String getMethod() {
    if (exchange.lifecycle.mayMissDispatch() && exchange.outcome.abortCause() != null) {
      exchange.checkMapped();
    }
    return super.getMethod();
  }

  /** The server's own response would let a body end before the commit, so it gets wrappers. */
  @Override
  public AsyncContext startAsync() {
    // Tomcat slips a dispatch's path in beneath the wrappers, and dispatch() would go there.
    boolean plain = exchange.request.getRequest().equals(exchange.original);
    return start(
        plain ? exchange.request : new ScopedRequest(exchange.original, exchange),
        exchange.response,
        /* original= */ true);
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    boolean original =
        equals(request)
            && exchange.response.equals(response)
            && !(getRequest() instanceof ServletRequestWrapper);
    return start(request, response, original);
  }

  private AsyncContext start(ServletRequest request, ServletResponse response, boolean original) {
    if (!isAsyncSupported()) {
      throw new IllegalStateException(
          "startAsync() needs async support on the servlet and on every filter before it, ScopeFilter included. Call setAsyncSupported(true) on each.");
    }
    return exchange.lifecycle.started(super.startAsync(request, response), original);
  }

  @Override
  public AsyncContext getAsyncContext() {
    return exchange.lifecycle.view(super.getAsyncContext());
  }

  @Override
  public @Nullable RequestDispatcher getRequestDispatcher(String path) {
    RequestDispatcher server = super.getRequestDispatcher(path);
    return server == null ? null : new Dispatcher(server, exchange);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream server = afterBody(super.getInputStream());
    if (input == null || input.server != server) {
      input = new FailureTrackingInputStream(server, exchange);
    }
    return input;
  }

  @Override
  public BufferedReader getReader() throws IOException {
    BufferedReader server = afterBody(super.getReader());
    if (reader == null || reader.server != server) {
      reader = new FailureTrackingReader(server, exchange.outcome);
    }
    return reader.buffered;
  }

  @Override
  public Collection<Part> getParts() throws IOException, ServletException {
    return afterBody(readParts(super::getParts));
  }

  @Override
  public @Nullable Part getPart(String name) throws IOException, ServletException {
    return afterBody(readParts(() -> super.getPart(name)));
  }

  @Override
  public @Nullable String getParameter(String name) {
    return readParameters(() -> super.getParameter(name));
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return readParameters(() -> super.getParameterValues(name));
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return readParameters(super::getParameterNames);
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return readParameters(super::getParameterMap);
  }

  private <T extends @Nullable Object> T afterBody(T result) {
    exchange.bodyRead = true;
    return result;
  }

  private interface PartsCall<T extends @Nullable Object> {
    T call() throws IOException, ServletException;
  }

  private <T extends @Nullable Object> T readParts(PartsCall<T> server)
      throws IOException, ServletException {
    try {
      return server.call();
    } catch (IOException | ServletException | RuntimeException failure) {
      failIfTruncated(failure);
      throw failure;
    }
  }

  private <T extends @Nullable Object> T readParameters(Supplier<T> server) {
    T result;
    try {
      result = server.get();
    } catch (RuntimeException failure) {
      failIfTruncated(failure);
      throw failure;
    }

    String type = getContentType();
    if (type == null) {
      return result;
    }
    IOException unreported = BodyReadFailures.unreported(this);
    if (unreported != null) {
      exchange.outcome.markRollbackOnly(unreported);
    }
    return type.regionMatches(true, 0, FORM, 0, FORM.length()) ? afterBody(result) : result;
  }

  private void failIfTruncated(Exception failure) {
    if (BodyReadFailures.isTruncated(failure)) {
      exchange.outcome.markRollbackOnly(failure);
    }
  }

  /** Refuses a forward before the server empties the buffer of a response that has ended. */
  private record Dispatcher(RequestDispatcher server, ScopedExchange exchange)
      implements RequestDispatcher {
    @Override
    public void forward(ServletRequest request, ServletResponse response)
        throws ServletException, IOException {
      exchange.barrier.beginForward();
      server.forward(request, response);
    }

    @Override
    public void include(ServletRequest request, ServletResponse response)
        throws ServletException, IOException {
      server.include(request, response);
    }
  }
}
