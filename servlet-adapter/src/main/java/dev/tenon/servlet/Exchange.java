package dev.tenon.servlet;

import dev.tenon.Container;
import dev.tenon.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One request's way from its first dispatch to the close of its scope. */
final class Exchange {
  static final String ATTRIBUTE = "dev.tenon.servlet.exchange";

  final Scope scope;
  final ScopedRequest request;
  final HeldResponse response;
  private final WebApp app;
  private final RequestTasks tasks = new RequestTasks();
  private final DispatcherType origin;

  /**
   * Held while the outcome is decided and delivered, so that a time-out cannot cut into a commit.
   */
  final ReentrantLock lock = new ReentrantLock();

  private volatile boolean dispatching;
  private boolean decided;
  private boolean awaitsRequestEnd;
  private volatile boolean closed;

  /**
   * What an {@code onComplete} hook or an async task threw, or the like. From then on the client
   * must not see success.
   */
  private volatile @Nullable Throwable broken;

  /** The first failure of non-blocking I/O. The client may then see an error, but no success. */
  private @Nullable Throwable ioFailure;

  private volatile @Nullable AsyncCycle cycle;

  /** Set once the request has outlived a dispatch, and is watched. */
  private volatile @Nullable RequestIdentity identity;

  Exchange(WebApp app, HttpServletRequest request, HttpServletResponse response) {
    this.app = app;
    this.origin = request.getDispatcherType();
    this.request = new ScopedRequest(request, this);
    this.response = new HeldResponse(response, request, this);
    this.scope = app.openScope(this.request, this.response, tasks);
    if (origin == DispatcherType.ERROR) {
      fail(
          request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable cause
              ? cause
              : new FailedStatus(response.getStatus()));
    }
  }

  boolean belongsTo(Container container) {
    return app.container == container;
  }

  boolean isClosed() {
    return closed;
  }

  boolean isBroken() {
    return broken != null;
  }

  /** Whether the server is done with the request, whether or not it said so. */
  boolean isRecycled() {
    RequestIdentity known = identity;
    return known != null && known.isRecycled();
  }

  /** Whether no signal of the request's end can be counted on any more. */
  boolean isDropped() {
    AsyncCycle current = cycle;
    return (current != null && current.isStranded()) || isRecycled();
  }

  boolean isDispatching() {
    return dispatching;
  }

  @Nullable AsyncCycle cycle() {
    return cycle;
  }

  AsyncCycle begin(AsyncContext context) {
    AsyncCycle started = new AsyncCycle(context, this);
    cycle = started;
    context.addListener(started);
    return started;
  }

  /**
   * Whether the calling thread has lost the response, to a time-out or to the end of the request.
   */
  boolean isLate() {
    AsyncCycle current = cycle;
    return closed || (current != null && current.isTakenOver());
  }

  /**
   * An async dispatch is on its way. Should it miss the filter, nothing would commit, so it must
   * not succeed.
   */
  void expectDispatch() {
    if (!app.seesAsync) {
      response.presumeFailure();
    }
  }

  /** Stops an async dispatch that has missed the filter. */
  void checkMapped() {
    if (!dispatching && response.isFailurePresumed()) {
      response.abandon();
      throw new IllegalStateException(
          "ScopeFilter is not mapped for ASYNC dispatch. Map it with EnumSet.allOf(DispatcherType.class).",
          broken);
    }
  }

  /** Any dispatch after the first. */
  void redispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = in.getDispatcherType();
    if (type == DispatcherType.ASYNC && !isDispatching()) {
      if (!app.seesAsync) {
        app.seesAsync = true;
      }
      dispatch(in, out, chain);
      return;
    }

    if (type == DispatcherType.FORWARD && !response.isCommitted()) {
      response.resetBuffer();
    }
    try (Scope.Activation ignored = scope.activate()) {
      chain.doFilter(in, out);
    }
    if (type == DispatcherType.FORWARD
        && dispatching
        && out.equals(response)
        && !in.isAsyncStarted()) {
      response.end();
    }
  }

  /** A dispatch that may end the request: the first, or an async one. */
  void dispatch(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    try (Scope.Activation ignored = scope.activate()) {
      enter();
      try {
        throwIfBroken();
        chain.doFilter(in, out);
        leave();
      } catch (Throwable failure) {
        escape(failure);
        throw failure;
      }
    } finally {
      // A server that aborts a response need not tell the async listeners.
      if (response.wasCutShort() || (cycle == null && !awaitsRequestEnd)) {
        close();
      } else {
        watch();
      }
    }
  }

  private void watch() {
    if (identity == null) {
      identity = RequestIdentity.of(request);
    }
    app.watch.add(this);
  }

  private void enter() {
    lock.lock();
    try {
      dispatching = true;
      response.stopPresuming();
      if (cycle != null) {
        cycle.resume();
      }
    } finally {
      lock.unlock();
    }
  }

  private void leave() throws ServletException {
    lock.lock();
    try {
      dispatching = false;
      AsyncCycle current = cycle;
      if (current != null && current.isOpen()) {
        current.dispatchReturned();
        return;
      }
      if (current == null
          && origin != DispatcherType.ERROR
          && origin != DispatcherType.INCLUDE
          && request.isAsyncStarted()) {
        throw new IllegalStateException(
            "startAsync() was called on a request that ScopeFilter had not wrapped, so it cannot commit before the response. Map ScopeFilter first, and do not unwrap the request.");
      }
      finish();
      throwIfBroken();
      if (response.sentError()) {
        awaitErrorPage(true);
      }
    } finally {
      lock.unlock();
    }
  }

  private void escape(Throwable failure) {
    lock.lock();
    try {
      dispatching = false;
      fail(failure);
      if (cycle != null) {
        cycle.cancelCompletion();
      }
      response.abandon();
      awaitErrorPage(false);
    } finally {
      lock.unlock();
    }
  }

  private void throwIfBroken() throws ServletException {
    Throwable failure = broken;
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure != null) {
      throw new ServletException(failure);
    }
  }

  /**
   * Keeps the scope open for an error page that may or may not follow. The one portable signal of a
   * request's end is async completion; failing that, a request listener, which some servers call
   * after each dispatch.
   */
  private void awaitErrorPage(boolean afterSendError) {
    if (cycle != null || origin != DispatcherType.REQUEST || response.wasCutShort()) {
      return;
    }
    HttpServletRequest original = (HttpServletRequest) request.getRequest();
    if (original.isAsyncSupported() && !original.isAsyncStarted()) {
      try {
        AsyncContext context = original.startAsync();
        begin(context);
        // After an exception the server completes it.
        if (afterSendError) {
          context.complete();
        }
        return;
      } catch (IllegalStateException unavailable) {
        WebApp.LOG.log(
            System.Logger.Level.DEBUG,
            "Async completion cannot signal the end of this request.",
            unavailable);
      }
    }
    awaitsRequestEnd = app.hearsRequestEnd;
  }

  void requestEnded() {
    if (awaitsRequestEnd) {
      close();
    }
  }

  /**
   * Decides by the status, then lets the response go unless a hook threw. Call with the lock held.
   */
  void finish() {
    Throwable unsendable = broken == null ? response.lengthMismatch() : null;
    if (unsendable != null) {
      breakOff(unsendable);
    } else {
      decide(verdict());
    }
    if (broken == null && response.getStatus() < HttpServletResponse.SC_BAD_REQUEST) {
      broken = reasonToRefuseSuccess();
    }
    if (broken == null) {
      response.release(origin != DispatcherType.INCLUDE);
    }
  }

  private @Nullable Throwable reasonToRefuseSuccess() {
    if (scope.completionFailed()) {
      return new IllegalStateException(
          "An onComplete hook threw, and the application went on to answer with success.");
    }
    // A client that has gone needs no abort, which on Jetty would skip the async listeners.
    return response.lost == null ? ioFailure : null;
  }

  void completeEarly() {
    lock.lock();
    try {
      Throwable failure = verdict();
      if (failure == null) {
        scope.complete();
      } else {
        scope.fail(failure);
      }
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Throwable verdict() {
    int status = response.getStatus();
    return app.settings.failedStatus().test(status) ? new FailedStatus(status) : response.lost;
  }

  /** Fails the scope, and has the request end as if {@code failure} had escaped from a dispatch. */
  void breakOff(Throwable failure) {
    fail(failure);
    broken = failure;
  }

  /** An outcome that is decided stands, and so do its background tasks. Call with the lock held. */
  void failIo(Throwable failure) {
    if (!decided) {
      ioFailure = failure;
      fail(failure);
    }
  }

  /**
   * Fails the scope; if a hook throws too, that is logged, as the first failure is the one to
   * report.
   */
  void fail(Throwable failure) {
    Throwable earlier = broken;
    decide(failure);
    if (broken != earlier) {
      WebApp.LOG.log(
          System.Logger.Level.ERROR, "An onComplete hook of a failed request threw.", broken);
    }
  }

  private void decide(@Nullable Throwable failure) {
    decided = true;
    try (Scope.Activation ignored = scope.activate()) {
      if (failure == null) {
        scope.complete();
      } else {
        scope.fail(failure);
      }
    } catch (RuntimeException | Error fromHook) {
      broken = fromHook;
    }
  }

  /** Ends a request of which the server will say no more. A dispatch that is running ends it. */
  void drop(IOException failure) {
    AsyncCycle unanswered = null;
    lock.lock();
    try {
      if (closed || dispatching) {
        return;
      }
      if (!decided) {
        breakOff(Objects.requireNonNullElse(response.lost, failure));
        unanswered = cycle;
      }
    } finally {
      lock.unlock();
    }
    close();
    if (unanswered != null && !isRecycled()) {
      unanswered.abort();
    }
  }

  void close() {
    lock.lock();
    try {
      if (closed) {
        return;
      }
      if (!decided) {
        fail(
            new IllegalStateException(
                "The server ended the request before ScopeFilter saw its outcome. Is the filter mapped for ASYNC dispatch?"));
      }
      closed = true;
    } finally {
      lock.unlock();
    }
    if (identity != null) {
      app.watch.remove(this);
    }
    try (Scope.Activation ignored = scope.activate()) {
      scope.close();
    } catch (RuntimeException | Error failure) {
      WebApp.LOG.log(
          System.Logger.Level.ERROR, "A request's scope could not be closed cleanly.", failure);
    }
    app.tasks.submit(tasks.take());
  }
}
