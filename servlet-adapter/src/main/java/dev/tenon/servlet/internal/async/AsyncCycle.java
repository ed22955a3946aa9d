package dev.tenon.servlet.internal.async;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.io.IOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a request needs only once it is async, and listens to the server's async events. It
 * serves every cycle.
 */
final class AsyncCycle implements AsyncListener {
  /** Held while the outcome is decided and delivered, so that no time-out cuts into a commit. */
  @SuppressWarnings("serial") // Never serialized.
  static final class Lock extends ReentrantLock implements AutoCloseable {
    Lock take() {
      lock();
      return this;
    }

    @Override
    public void close() {
      unlock();
    }
  }

  static final String TIMED_OUT = "The async request timed out.";

  final Lock lock = new Lock();
  final RequestIdentity identity;
  final AsyncContext view;

  /** The threads that run a task or an I/O callback of the present cycle. */
  final Set<Thread> workers = new HashSet<>();

  /** The present cycle's listeners that have yet to hear of a time-out, this one included. */
  final AtomicInteger pendingTimeoutListeners = new AtomicInteger(1);

  private final RequestLifecycle lifecycle;
  private volatile AsyncContext server;
  private volatile boolean original;

  /** After a time-out or an error, the only thread that may still shape the response. */
  private volatile @Nullable Thread responseThread;

  AsyncCycle(RequestLifecycle lifecycle, AsyncContext server, RequestIdentity identity) {
    this.lifecycle = lifecycle;
    this.server = server;
    this.identity = identity;
    this.view = new ScopedAsyncContext(this, lifecycle);
  }

  void begin(AsyncContext started, boolean withOriginals) {
    server = started;
    original = withOriginals;
    responseThread = null;
    workers.clear();
  }

  AsyncContext server() {
    return server;
  }

  boolean isOriginal() {
    return original;
  }

  void claimResponse() {
    responseThread = Thread.currentThread();
  }

  void followDispatch() {
    if (isInterrupted()) {
      claimResponse();
    }
  }

  boolean isInterrupted() {
    return responseThread != null;
  }

  boolean isClaimedByOtherThread() {
    Thread only = responseThread;
    return only != null && only != Thread.currentThread();
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    lifecycle.interrupted(new TimeoutException(TIMED_OUT));
    onListenerNotified();
  }

  void onListenerNotified() {
    if (pendingTimeoutListeners.decrementAndGet() == 0) {
      lifecycle.onTimeoutUnanswered();
    }
  }

  @Override
  public void onError(AsyncEvent event) {
    lifecycle.interrupted(
        Objects.requireNonNullElseGet(
            event.getThrowable(), () -> new IOException("The async request failed.")));
  }

  @Override
  public void onComplete(AsyncEvent event) {
    lifecycle.close();
  }

  /** Added again here, it stays ahead of the application's listeners. */
  @Override
  public void onStartAsync(AsyncEvent event) {
    server = event.getAsyncContext();
    pendingTimeoutListeners.set(1);
    server.addListener(this);
  }
}
