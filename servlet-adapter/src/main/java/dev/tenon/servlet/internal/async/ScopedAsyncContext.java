package dev.tenon.servlet.internal.async;

import dev.tenon.Scope;
import dev.tenon.internal.support.Log;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The server's async context, with its endings routed through the lifecycle and the scope current
 * in its callbacks.
 */
record ScopedAsyncContext(AsyncCycle cycle, RequestLifecycle lifecycle) implements AsyncContext {
  @Override
  public void complete() {
    lifecycle.complete();
  }

  @Override
  public void dispatch() {
    lifecycle.dispatch(() -> cycle.server().dispatch());
  }

  @Override
  public void dispatch(String path) {
    lifecycle.dispatch(() -> cycle.server().dispatch(path));
  }

  @Override
  public void dispatch(ServletContext context, String path) {
    lifecycle.dispatch(() -> cycle.server().dispatch(context, path));
  }

  @Override
  public void start(Runnable task) {
    cycle.server().start(lifecycle.outcome.scope.wrap(() -> run(task)));
  }

  private void run(Runnable task) {
    lifecycle.workBegan();
    try {
      task.run();
      lifecycle.workEnded(null, /* endsRequest= */ false);
    } catch (RuntimeException | Error failure) {
      if (!lifecycle.workEnded(failure, /* endsRequest= */ true)) {
        // Tomcat would set a 500 on the response, which may be another request's by then.
        Log.SERVLET.warn(
            "An async task threw after its request was dispatched or had ended.", failure);
      }
    }
  }

  @Override
  public void addListener(AsyncListener listener) {
    cycle.server().addListener(new ScopedAsyncListener(listener, this, null, null));
    cycle.pendingTimeoutListeners.incrementAndGet();
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    cycle
        .server()
        .addListener(new ScopedAsyncListener(listener, this, request, response), request, response);
    cycle.pendingTimeoutListeners.incrementAndGet();
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return cycle.server().createListener(type);
  }

  @Override
  public ServletRequest getRequest() {
    return cycle.server().getRequest();
  }

  @Override
  public ServletResponse getResponse() {
    return cycle.server().getResponse();
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return cycle.isOriginal();
  }

  @Override
  public void setTimeout(long timeout) {
    cycle.server().setTimeout(timeout);
  }

  @Override
  public long getTimeout() {
    return cycle.server().getTimeout();
  }

  private record ScopedAsyncListener(
      AsyncListener listener,
      ScopedAsyncContext context,
      @Nullable ServletRequest request,
      @Nullable ServletResponse response)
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
      try {
        relay(event, listener::onTimeout);
      } finally {
        context.cycle.onListenerNotified();
      }
    }

    @Override
    public void onError(AsyncEvent event) throws IOException {
      relay(event, listener::onError);
    }

    @Override
    public void onStartAsync(AsyncEvent event) throws IOException {
      if (!context.lifecycle.isRestarting()) {
        relay(event, listener::onStartAsync);
      } else if (request != null && response != null) {
        context.addListener(listener, request, response);
      } else {
        context.addListener(listener);
      }
    }

    private void relay(AsyncEvent event, Callback callback) throws IOException {
      try (Scope.Activation ignored = context.lifecycle.outcome.scope.activate()) {
        callback.call(
            new AsyncEvent(
                context,
                event.getSuppliedRequest(),
                event.getSuppliedResponse(),
                event.getThrowable()));
      }
    }
  }
}
