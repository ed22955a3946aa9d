package dev.tenon.servlet.internal.request;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;
import static jakarta.servlet.http.HttpServletResponse.SC_INTERNAL_SERVER_ERROR;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.async.IoListenerAdapter;
import dev.tenon.servlet.internal.async.RequestLifecycle;
import dev.tenon.servlet.internal.outcome.RequestOutcome;
import dev.tenon.servlet.internal.response.FailureResponse;
import dev.tenon.servlet.internal.response.HeldResponse;
import dev.tenon.servlet.internal.response.ResponseCommitBarrier;
import dev.tenon.servlet.internal.response.ResponseOwner;
import dev.tenon.servlet.internal.server.ServerKind;
import dev.tenon.servlet.internal.tasks.BackgroundTaskList;
import dev.tenon.servlet.internal.tasks.ScopeTreeTasks;
import dev.tenon.servlet.internal.tasks.TaskListFactory;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Observer;
import org.jspecify.annotations.Nullable;

/** Represents one request: joins its parts, and leads each of its dispatches through them. */
public final class ScopedExchange
    implements ResponseOwner, RequestLifecycle.Owner, TaskListFactory, FilteredRequest {

  final FilterContext app;
  final HttpServletRequest original;
  final ScopedRequest request;
  final HeldResponse response;
  final ResponseCommitBarrier barrier;
  final RequestOutcome outcome;
  final RequestLifecycle lifecycle;
  private final HttpServletResponse originalResponse;
  private final ServerKind kind;
  private final DispatcherType origin;
  private volatile @Nullable ScopeTreeTasks tasks;
  private volatile @Nullable RequestObservers observers;

  /** The server cannot be asked: its stream is not "finished" after a form was parsed. */
  volatile boolean bodyRead;

  /**
   * Whether an error page must not answer with success, although its scope is not the request's.
   */
  boolean followsFailedCommit;

  ScopedExchange(
      FilterContext app, ServerKind kind, HttpServletRequest in, HttpServletResponse out) {
    this.app = app;
    this.kind = kind;
    this.original = in;
    this.originalResponse = out;
    this.origin = in.getDispatcherType();
    this.request = new ScopedRequest(in, this);
    this.barrier = new ResponseCommitBarrier(out, this, kind);
    this.response = new HeldResponse(barrier);
    this.outcome =
        new RequestOutcome(
            app.openScope(request, response, this), barrier, app.settings.failedStatus());
    this.lifecycle = new RequestLifecycle(this, outcome, barrier, app.reaper);
    if (origin == DispatcherType.ERROR) {
      outcome.failAsError(in.getAttribute(RequestDispatcher.ERROR_EXCEPTION));
    }
  }

  /** Returns the exchange of a request that has passed through the filter, or throws. */
  public static ScopedExchange of(ServletRequest request) {
    if (!(request.getAttribute(ATTRIBUTE) instanceof ScopedExchange exchange)) {
      throw new IllegalStateException(
          "This request has no scope. Map a ScopeFilter to /* for all dispatcher types, ahead of other filters, or extend ContainerListener.");
    }
    if (exchange.lifecycle.mayMissDispatch()
        && request.getDispatcherType() == DispatcherType.ASYNC) {
      exchange.checkMapped();
    }
    return exchange;
  }

  public Scope scope() {
    return outcome.scope;
  }

  public void completeEarly() {
    lifecycle.completeEarly();
  }

  /** A dispatch that may end the request: the first, or an async one. */
  void dispatch(ServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    boolean threw = false;
    try (Scope.Activation ignored = scope().activate()) {
      try {
        outcome.throwIfAborted();
        if (followsFailedCommit) {
          serveFailurePage(in, out, chain);
        } else {
          serve(in, out, chain);
        }
        checkWrapped();
        lifecycle.dispatchReturned();
      } catch (Throwable failure) {
        threw = true;
        lifecycle.dispatchThrew(failure);
        throw failure;
      }
    } finally {
      // A server that aborts a response need not tell the async listeners.
      if (!barrier.isAborted()
          && (lifecycle.isAsync() || ((threw || barrier.sentError()) && awaitErrorPage(threw)))) {
        // The server may run the error page, or end the request, on another thread.
        scope().share();
        lifecycle.watchForDrop();
      } else {
        lifecycle.close();
      }
    }
  }

  private void serve(ServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    try {
      chain.doFilter(in, out);
    } catch (RuntimeException thrown) {
      if (app.errors == null
          || out.isCommitted()
          || lifecycle.isAsync()
          || !app.errors.answer(thrown, in, out)) {
        throw thrown;
      }
    }
  }

  @Override
  public synchronized void observe(Observer observer) {
    RequestObservers all = observers != null ? observers : new RequestObservers();
    all.add(observer);
    observers = all;
  }

  @Override
  public void routeMatched(String template) {
    RequestObservers all = observers;
    if (all != null) {
      all.routeMatched(template);
    }
  }

  @Override
  public void reportFailure(Throwable failure) {
    outcome.report(failure);
    outcome.allowAnyStatus();
  }

  @Override
  public void discardUnsentWork(Throwable cause) {
    outcome.discardUnsentWork(cause);
  }

  @Override
  public void ended() {
    app.open.remove(this);
    RequestObservers all = observers;
    if (all != null) {
      all.ended(outcome);
    }
  }

  /** Runs an error page that can choose its body, and any status but a successful one. */
  private void serveFailurePage(ServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    int status = out.getStatus() >= SC_BAD_REQUEST ? out.getStatus() : SC_INTERNAL_SERVER_ERROR;
    // The page may answer through the injected response too.
    response.pinFailure(status);
    chain.doFilter(in, new FailureResponse(out, status));
  }

  @Override
  public void markEndpointResponse() {
    barrier.markEndpointResponse();
  }

  @Override
  public void allowIdle(Duration time) {
    kind.allowIdle(original, time);
  }

  @Override
  public boolean writesOnlyInCallbacks() {
    return kind.writesOnlyInCallbacks();
  }

  @Override
  public void restartAsync(Runnable task) {
    lifecycle.restart(task);
  }

  @Override
  public boolean resumeRestart() throws IOException, ServletException {
    Runnable task = lifecycle.restartBegan();
    if (task == null) {
      return false;
    }

    dispatch(
        request,
        response,
        (in, out) -> {
          request.startAsync().setTimeout(0);
          lifecycle.restarted();
          task.run();
        });
    return true;
  }

  private void checkWrapped() {
    if (!lifecycle.isAsync()
        && origin != DispatcherType.ERROR
        && origin != DispatcherType.INCLUDE
        && original.isAsyncStarted()) {
      throw new IllegalStateException(
          "startAsync() was called on a request that ScopeFilter had not wrapped, so it cannot commit before the response. Map ScopeFilter first, and do not unwrap the request.");
    }
  }

  /**
   * Returns whether the request's end will be heard of, so that the scope can stay open for an
   * error page. Where a request listener is called too early, async completion is the signal.
   */
  private boolean awaitErrorPage(boolean threw) {
    if (origin != DispatcherType.REQUEST) {
      return false;
    }
    if (!(app.hasRequestListener && kind.endsRequestAfterErrorPage())
        && original.isAsyncSupported()
        && !original.isAsyncStarted()) {
      try {
        AsyncContext context = original.startAsync();
        lifecycle.started(context, /* original= */ true);
        // After an exception the server completes it.
        if (!threw) {
          context.complete();
        }
        return true;
      } catch (IllegalStateException unavailable) {
        Log.SERVLET.debug("Async completion cannot signal the end of this request.", unavailable);
      }
    }
    return app.hasRequestListener;
  }

  void requestEnded() {
    if (!lifecycle.isAsync() && !lifecycle.isInDispatch()) {
      lifecycle.close();
    }
  }

  /** Any dispatch after the first. */
  void redispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = in.getDispatcherType();
    if (type == DispatcherType.ASYNC && !lifecycle.isInDispatch()) {
      if (!resumeRestart()) {
        lifecycle.dispatchBegan();
        dispatch(in, out, chain);
      }
      return;
    }
    if (type == DispatcherType.ERROR) {
      lifecycle.errorPageBegan();
    } else if (type == DispatcherType.FORWARD) {
      try {
        barrier.beginForward();
      } catch (IllegalStateException tooLate) {
        // Past the request's own dispatcher, the server has emptied the buffer already.
        if (barrier.hasBody()) {
          outcome.markRollbackOnly(tooLate);
        }
        throw tooLate;
      }
    }
    try (Scope.Activation ignored = scope().activate()) {
      if (type == DispatcherType.ERROR && outcome.mustReportFailure()) {
        serveFailurePage(in, out, chain);
      } else {
        chain.doFilter(in, out);
      }
    }
    if (type == DispatcherType.FORWARD && out.equals(response) && !in.isAsyncStarted()) {
      barrier.endForward();
    }
  }

  @Override
  public HttpServletRequest request() {
    return request;
  }

  @Override
  public boolean isFailure(int status) {
    return app.settings.failedStatus().test(status);
  }

  @Override
  public boolean isLate() {
    return lifecycle.isLate();
  }

  @Override
  public void checkMapped() {
    if (lifecycle.mayMissDispatch()) {
      barrier.abandon();
      throw new IllegalStateException(
          "ScopeFilter is not mapped for ASYNC dispatch. Map it with EnumSet.allOf(DispatcherType.class).",
          outcome.abortCause());
    }
  }

  @Override
  public WriteListener relay(WriteListener listener) {
    return IoListenerAdapter.wrap(listener, lifecycle);
  }

  @Override
  public void release() {
    if (!bodyRead
        && !barrier.sentError()
        && (original.getContentLengthLong() > 0 || original.getHeader("Transfer-Encoding") != null)
        && original.getProtocol().equals("HTTP/1.1")
        && barrier.status() != HttpServletResponse.SC_SWITCHING_PROTOCOLS) {
      // A server may hang up on an unread body, and after our close it could no longer say so.
      originalResponse.setHeader("Connection", "close");
    }
    barrier.release(origin != DispatcherType.INCLUDE);
  }

  @Override
  public synchronized BackgroundTaskList open(ActivationListener.Hook context, Teardown teardown) {
    ScopeTreeTasks lists = tasks != null ? tasks : new ScopeTreeTasks();
    tasks = lists;
    return lists.open(context, teardown);
  }

  @Override
  public void submitTasks() {
    ScopeTreeTasks lists = tasks;
    if (lists != null) {
      app.tasks.submit(lists.takeClosed());
    }
  }

  /** Keeps the scope open until the result is run, as well as until the request ends. */
  public Runnable keepScope() {
    return lifecycle.keepScope();
  }
}
