package dev.tenon.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A request whose async processing goes through its exchange. */
final class ScopedRequest extends WatchedRequest {
  private final Exchange exchange;
  private @Nullable RelayedInput input;

  ScopedRequest(HttpServletRequest request, Exchange exchange) {
    super(request);
    this.exchange = exchange;
  }

  /**
   * The first thing that a servlet asks: it must not run again in a dispatch that only reports a
   * failed commit.
   */
  @Override
  public String getMethod() {
    if (exchange.isBroken()) {
      exchange.checkMapped();
    }
    return super.getMethod();
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream server = super.getInputStream();
    if (input == null || input.server != server) {
      input = new RelayedInput(server, exchange);
    }
    return input;
  }

  /** The original response would let a body end before the commit. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, exchange.response);
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    if (!isAsyncSupported()) {
      throw new IllegalStateException(
          "startAsync() needs async support on the servlet and on every filter before it, ScopeFilter included. Call setAsyncSupported(true) on each.");
    }
    return exchange.begin(super.startAsync(request, response)).view;
  }

  @Override
  public AsyncContext getAsyncContext() {
    AsyncContext server = super.getAsyncContext();
    AsyncCycle cycle = exchange.cycle();
    return cycle != null ? cycle.view : server;
  }
}
