package dev.tenon.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code startAsync}: puts the scope's outcome between the application's end of it and
 * the server's.
 */
final class AsyncCycle implements AsyncListener {
  private final AsyncContext server;
  private final Exchange exchange;

  /** What the application holds. */
  final AsyncContext view;

  private final Set<Thread> taskThreads = ConcurrentHashMap.newKeySet();

  // Guarded by the exchange's lock.
  private boolean open = true;
  private boolean completionAsked;
  private boolean finished;
  private boolean dispatched;
  private boolean ioFailed;

  /** After a time-out or an error, the only thread that may still shape the response. */
  private volatile @Nullable Thread owner;

  private volatile boolean refused;

  AsyncCycle(AsyncContext server, Exchange exchange) {
    this.server = server;
    this.exchange = exchange;
    this.view = new ScopedAsyncContext(server, this, exchange.scope);
  }

  /** Whether the dispatch that is returning started this cycle. */
  boolean isOpen() {
    return open;
  }

  /** Whether the server would not end the request, and is not known to be ending it itself. */
  boolean isStranded() {
    return refused && owner == null;
  }

  boolean isTakenOver() {
    Thread only = owner;
    return only != null && only != Thread.currentThread();
  }

  /** An async dispatch has begun, and ends this cycle. */
  void resume() {
    open = false;
    if (owner != null) {
      owner = Thread.currentThread();
    }
  }

  void cancelCompletion() {
    completionAsked = false;
  }

  void dispatchReturned() {
    if (completionAsked && taskThreads.isEmpty()) {
      finish();
    } else if (dispatched) {
      exchange.expectDispatch();
    }
  }

  void complete() {
    exchange.lock.lock();
    try {
      if (exchange.isLate() || finished) {
        return;
      }
      if (dispatched) {
        throw new IllegalStateException("complete() was called after dispatch().");
      }
      // While the dispatch or the calling task runs, it may yet throw.
      completionAsked = true;
      if (!exchange.isDispatching() && !taskThreads.contains(Thread.currentThread())) {
        finish();
      }
    } finally {
      exchange.lock.unlock();
    }
  }

  /** Runs a task of {@code AsyncContext.start}. What it throws fails the request. */
  void run(Runnable task) {
    taskThreads.add(Thread.currentThread());
    try {
      task.run();
      taskEnded(null);
    } catch (RuntimeException | Error failure) {
      if (!taskEnded(failure)) {
        throw failure;
      }
    }
  }

  /**
   * A callback of non-blocking I/O begins, whose {@code complete()} waits for its end as a task's
   * does. Returns false inside another callback or a task.
   */
  boolean enterCallback() {
    return taskThreads.add(Thread.currentThread());
  }

  void leaveCallback() {
    taskEnded(null);
  }

  /** Fails the request, which ends with the running callback unless that dispatches. */
  void failIo(Throwable failure) {
    exchange.lock.lock();
    try {
      ioFailed = true;
      exchange.failIo(failure);
    } finally {
      exchange.lock.unlock();
    }
  }

  /** Returns false if the request's end is out of this cycle's hands. */
  private boolean taskEnded(@Nullable Throwable failure) {
    exchange.lock.lock();
    try {
      taskThreads.remove(Thread.currentThread());
      if (finished || dispatched || !open || exchange.isLate()) {
        return false;
      }
      if (failure != null) {
        exchange.breakOff(failure);
      }
      completionAsked |= failure != null || ioFailed;
      if (completionAsked && !exchange.isDispatching()) {
        finish();
      }
      return true;
    } finally {
      exchange.lock.unlock();
    }
  }

  void dispatch(Runnable call) {
    exchange.lock.lock();
    try {
      if (exchange.isLate() || completionAsked) {
        throw new IllegalStateException("The request has timed out or is complete.");
      }
      if (!exchange.isDispatching()) {
        exchange.expectDispatch();
      }
      try {
        call.run();
        dispatched = true;
      } finally {
        if (!dispatched) {
          exchange.response.stopPresuming();
        }
      }
    } finally {
      exchange.lock.unlock();
    }
  }

  private void finish() {
    if (exchange.isRecycled()) {
      // The response may be another request's by now. The watch fails this one.
      return;
    }
    finished = true;
    try {
      exchange.finish();
    } catch (RuntimeException | Error failure) {
      // Left undelivered, the request would wait for a time-out, and then look like a success.
      exchange.breakOff(failure);
    }
    deliver();
  }

  /** Ends the response of a broken request, as its worker no longer can. */
  void abort() {
    exchange.lock.lock();
    try {
      if (finished || dispatched) {
        return;
      }
      finished = true;
      exchange.response.abandon();
      // The filter is being taken out of service, so the dispatch may miss it.
      exchange.response.presumeFailure();
      deliver();
    } finally {
      exchange.lock.unlock();
    }
  }

  // Throwing from a dispatch is the one portable way to get an error page or an aborted response.
  private void deliver() {
    try {
      if (exchange.isBroken()) {
        exchange.expectDispatch();
        server.dispatch();
        dispatched = true;
      } else {
        server.complete();
      }
    } catch (IllegalStateException | UnsupportedOperationException raced) {
      // The second comes from a Tomcat context that is stopping, and has nothing to dispatch to.
      refused = true;
      WebApp.LOG.log(System.Logger.Level.DEBUG, "The server refused to end this request.", raced);
    }
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    interrupt(new TimeoutException("The async request timed out."));
  }

  @Override
  public void onError(AsyncEvent event) {
    interrupt(
        Objects.requireNonNullElseGet(
            event.getThrowable(), () -> new IOException("The async request failed.")));
  }

  private void interrupt(Throwable failure) {
    exchange.lock.lock();
    try {
      if (dispatched && failure instanceof TimeoutException) {
        // The dispatch beat the time-out, and will decide.
        return;
      }
      owner = Thread.currentThread();
      if (!finished) {
        exchange.fail(failure);
        exchange.response.forgetHeld();
      }
      // A commit that beat the time-out stands, so its response must too.
      if (failure instanceof TimeoutException && (finished || exchange.isBroken())) {
        finished = true;
        deliver();
      }
    } finally {
      exchange.lock.unlock();
    }
  }

  @Override
  public void onComplete(AsyncEvent event) {
    exchange.close();
  }

  /** The next cycle adds a listener of its own. */
  @Override
  public void onStartAsync(AsyncEvent event) {}
}
