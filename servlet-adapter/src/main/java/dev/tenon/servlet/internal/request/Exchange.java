package dev.tenon.servlet.internal.request;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;
import static jakarta.servlet.http.HttpServletResponse.SC_INTERNAL_SERVER_ERROR;

import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.servlet.internal.async.IoRelay;
import dev.tenon.servlet.internal.async.Lifecycle;
import dev.tenon.servlet.internal.outcome.Outcome;
import dev.tenon.servlet.internal.response.FailureResponse;
import dev.tenon.servlet.internal.response.Gate;
import dev.tenon.servlet.internal.response.HeldResponse;
import dev.tenon.servlet.internal.response.ResponseOwner;
import dev.tenon.servlet.internal.server.Log;
import dev.tenon.servlet.internal.server.ServerKind;
import dev.tenon.servlet.internal.tasks.RequestTasks;
import dev.tenon.servlet.internal.tasks.TaskList;
import dev.tenon.servlet.internal.tasks.TaskLists;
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
import org.jspecify.annotations.Nullable;

/** One request: joins its parts, and leads each of its dispatches through them. */
public final class Exchange
    implements ResponseOwner, Lifecycle.Owner, RequestTasks, FilteredRequest {

  final WebApp app;
  final HttpServletRequest original;
  final ScopedRequest request;
  final HeldResponse response;
  final Gate gate;
  final Outcome outcome;
  final Lifecycle life;
  private final HttpServletResponse originalResponse;
  private final ServerKind kind;
  private final DispatcherType origin;
  private volatile @Nullable TaskLists tasks;

  /** The server cannot be asked: its stream is not "finished" after a form was parsed. */
  volatile boolean bodyTaken;

  /**
   * Whether an error page must not answer with success, although its scope is not the request's.
   */
  boolean followsFailedCommit;

  Exchange(WebApp app, ServerKind kind, HttpServletRequest in, HttpServletResponse out) {
    this.app = app;
    this.kind = kind;
    this.original = in;
    this.originalResponse = out;
    this.origin = in.getDispatcherType();
    this.request = new ScopedRequest(in, this);
    this.gate = new Gate(out, this, kind);
    this.response = new HeldResponse(gate);
    this.outcome =
        new Outcome(app.openScope(request, response, this), gate, app.settings.failedStatus());
    this.life = new Lifecycle(this, outcome, gate, app.watch);
    if (origin == DispatcherType.ERROR) {
      outcome.failAsError(in.getAttribute(RequestDispatcher.ERROR_EXCEPTION));
    }
  }

  /** Returns the exchange of a request that has passed through the filter, or throws. */
  public static Exchange of(ServletRequest request) {
    if (!(request.getAttribute(ATTRIBUTE) instanceof Exchange exchange)) {
      throw new IllegalStateException(
          "This request has no scope. Map a ScopeFilter to /* for all dispatcher types, ahead of other filters, or extend ContainerListener.");
    }
    if (exchange.life.mayMissDispatch() && request.getDispatcherType() == DispatcherType.ASYNC) {
      exchange.checkMapped();
    }
    return exchange;
  }

  public Scope scope() {
    return outcome.scope;
  }

  public void completeEarly() {
    life.completeEarly();
  }

  /** A dispatch that may end the request: the first, or an async one. */
  void dispatch(ServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    boolean threw = false;
    try (Scope.Activation ignored = scope().activate()) {
      try {
        outcome.throwIfBroken();
        if (followsFailedCommit) {
          serveFailurePage(in, out, chain);
        } else {
          chain.doFilter(in, out);
        }
        checkWrapped();
        life.dispatchReturned();
      } catch (Throwable failure) {
        threw = true;
        life.dispatchThrew(failure);
        throw failure;
      }
    } finally {
      // A server that aborts a response need not tell the async listeners.
      if (!gate.isCut() && (life.isAsync() || ((threw || gate.sentError()) && awaitPage(threw)))) {
        life.watch();
      } else {
        life.close();
      }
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
    gate.markEndpointResponse();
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
    life.restart(task);
  }

  @Override
  public boolean resumeRestart() throws IOException, ServletException {
    Runnable task = life.restartBegan();
    if (task == null) {
      return false;
    }

    dispatch(
        request,
        response,
        (in, out) -> {
          request.startAsync().setTimeout(0);
          life.restarted();
          task.run();
        });
    return true;
  }

  private void checkWrapped() {
    if (!life.isAsync()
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
  private boolean awaitPage(boolean threw) {
    if (origin != DispatcherType.REQUEST) {
      return false;
    }
    if (!(app.hearsRequestEnd && kind.endsRequestAfterErrorPage())
        && original.isAsyncSupported()
        && !original.isAsyncStarted()) {
      try {
        AsyncContext context = original.startAsync();
        life.started(context, true);
        // After an exception the server completes it.
        if (!threw) {
          context.complete();
        }
        return true;
      } catch (IllegalStateException unavailable) {
        Log.debug("Async completion cannot signal the end of this request.", unavailable);
      }
    }
    return app.hearsRequestEnd;
  }

  void requestEnded() {
    if (!life.isAsync() && !life.isInDispatch()) {
      life.close();
    }
  }

  /** Any dispatch after the first. */
  void redispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = in.getDispatcherType();
    if (type == DispatcherType.ASYNC && !life.isInDispatch()) {
      if (!resumeRestart()) {
        life.dispatchBegan();
        dispatch(in, out, chain);
      }
      return;
    }
    if (type == DispatcherType.ERROR) {
      life.pageBegan();
    } else if (type == DispatcherType.FORWARD) {
      try {
        gate.beginForward();
      } catch (IllegalStateException tooLate) {
        // Past the request's own dispatcher, the server has emptied the buffer already.
        if (gate.hasBody()) {
          outcome.spoil(tooLate);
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
      gate.endForward();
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
    return life.isLate();
  }

  @Override
  public void checkMapped() {
    if (life.mayMissDispatch()) {
      gate.abandon();
      throw new IllegalStateException(
          "ScopeFilter is not mapped for ASYNC dispatch. Map it with EnumSet.allOf(DispatcherType.class).",
          outcome.broken());
    }
  }

  @Override
  public WriteListener relay(WriteListener listener) {
    return IoRelay.around(listener, life);
  }

  @Override
  public void release() {
    if (!bodyTaken
        && !gate.sentError()
        && (original.getContentLengthLong() > 0 || original.getHeader("Transfer-Encoding") != null)
        && original.getProtocol().equals("HTTP/1.1")
        && gate.status() != HttpServletResponse.SC_SWITCHING_PROTOCOLS) {
      // A server may hang up on an unread body, and after our close it could no longer say so.
      originalResponse.setHeader("Connection", "close");
    }
    gate.release(origin != DispatcherType.INCLUDE);
  }

  @Override
  public synchronized TaskList open() {
    TaskLists lists = tasks != null ? tasks : new TaskLists();
    tasks = lists;
    return lists.open();
  }

  @Override
  public void submitTasks() {
    TaskLists lists = tasks;
    if (lists != null) {
      app.tasks.submit(lists.takeClosed());
    }
  }

  /** Keeps the scope open until the result is run, as well as until the request ends. */
  public Runnable keepScope() {
    return life.keepScope();
  }
}
