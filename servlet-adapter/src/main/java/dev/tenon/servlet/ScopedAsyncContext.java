package dev.tenon.servlet;

import dev.tenon.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * The server's async context, with its endings routed through the cycle and the scope current in
 * its callbacks.
 */
record ScopedAsyncContext(AsyncContext server, AsyncCycle cycle, Scope scope)
    implements AsyncContext {
  @Override
  public void complete() {
    cycle.complete();
  }

  @Override
  public void dispatch() {
    cycle.dispatch(server::dispatch);
  }

  @Override
  public void dispatch(String path) {
    cycle.dispatch(() -> server.dispatch(path));
  }

  @Override
  public void dispatch(ServletContext context, String path) {
    cycle.dispatch(() -> server.dispatch(context, path));
  }

  @Override
  public void start(Runnable task) {
    server.start(scope.wrap(() -> cycle.run(task)));
  }

  @Override
  public void addListener(AsyncListener listener) {
    server.addListener(new Relay(listener, this));
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    server.addListener(new Relay(listener, this), request, response);
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return server.createListener(type);
  }

  @Override
  public ServletRequest getRequest() {
    return server.getRequest();
  }

  @Override
  public ServletResponse getResponse() {
    return server.getResponse();
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return server.hasOriginalRequestAndResponse();
  }

  @Override
  public void setTimeout(long timeout) {
    server.setTimeout(timeout);
  }

  @Override
  public long getTimeout() {
    return server.getTimeout();
  }

  private record Relay(AsyncListener listener, ScopedAsyncContext context)
      implements AsyncListener {
    private interface Callback {
      void call(AsyncEvent event) throws IOException;
    }

    @Override
    public void onComplete(AsyncEvent event) throws IOException {
      relay(event, listener::onComplete);
    }

    @Override
    public void onTimeout(AsyncEvent event) throws IOException {
      relay(event, listener::onTimeout);
    }

    @Override
    public void onError(AsyncEvent event) throws IOException {
      relay(event, listener::onError);
    }

    @Override
    public void onStartAsync(AsyncEvent event) throws IOException {
      relay(event, listener::onStartAsync);
    }

    private void relay(AsyncEvent event, Callback callback) throws IOException {
      try (Scope.Activation ignored = context.scope.activate()) {
        callback.call(
            new AsyncEvent(
                new ScopedAsyncContext(event.getAsyncContext(), context.cycle, context.scope),
                event.getSuppliedRequest(),
                event.getSuppliedResponse(),
                event.getThrowable()));
      }
    }
  }
}
