package dev.tenon.servlet.internal.async;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.outcome.RequestOutcome;
import dev.tenon.servlet.internal.response.ResponseCommitBarrier;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Moves one request through its {@link RequestPhase}s, and decides the scope's outcome after the
 * application has ended the request and before the server does.
 *
 * <p>A synchronous request has one thread and no lock. Once it has an {@link AsyncCycle}, the
 * application, time-outs and I/O callbacks race, and each event runs under that cycle's lock. The
 * scope is decided once, before the end of the response is released, and closed once: when the
 * server reports completion, or when the {@link DroppedRequestReaper} finds that it never will.
 */
public final class RequestLifecycle {
  /** What a request's life needs of the request. */
  public interface Owner {
    ServletRequest request();

    /** The work is decided, and the response may go. */
    void release();

    /** The request is over, and its scope is still open. */
    void ended();

    /** The scope has been closed. */
    void submitTasks();
  }

  final RequestOutcome outcome;
  final ResponseCommitBarrier barrier;
  private final Owner owner;
  private final DroppedRequestReaper reaper;
  private volatile RequestPhase phase = RequestPhase.RUNNING;
  private volatile @Nullable AsyncCycle cycle;

  /** What runs in the dispatch of a restart. Null unless one is under way. */
  private volatile @Nullable Runnable restartTask;

  /** The request and those who keep its scope open. Null while the request is the only one. */
  private volatile @Nullable AtomicInteger scopeHolders;

  public RequestLifecycle(
      Owner owner,
      RequestOutcome outcome,
      ResponseCommitBarrier barrier,
      DroppedRequestReaper reaper) {
    this.owner = owner;
    this.outcome = outcome;
    this.barrier = barrier;
    this.reaper = reaper;
  }

  /** Null before the request is async, which try-with-resources allows. */
  private AsyncCycle.@Nullable Lock lock() {
    AsyncCycle current = cycle;
    return current == null ? null : current.lock.take();
  }

  private AsyncCycle cycle() {
    return requireNonNull(cycle, "startAsync() was called on an unwrapped request.");
  }

  public boolean isAsync() {
    return cycle != null;
  }

  public boolean isClosed() {
    return phase == RequestPhase.CLOSED;
  }

  public boolean isInDispatch() {
    return phase.isInDispatch();
  }

  /** Whether the calling thread has lost the response, to a time-out or the request's end. */
  public boolean isLate() {
    AsyncCycle current = cycle;
    return isClosed() || (current != null && current.isClaimedByOtherThread());
  }

  /** Whether an async dispatch is due that the filter has not been seen to get. */
  public boolean mayMissDispatch() {
    return phase == RequestPhase.DISPATCHED && !reaper.seesAsync && !isRestarting();
  }

  /** The application's view of the server's context. */
  public AsyncContext view(AsyncContext server) {
    AsyncCycle current = cycle;
    return current == null ? server : current.view;
  }

  /** The server has started a cycle; {@code original} if the application gave it no wrappers. */
  public AsyncContext started(AsyncContext server, boolean original) {
    AsyncCycle current = cycle;
    if (current == null) {
      outcome.scope.share();
      current = new AsyncCycle(this, server, RequestIdentity.of(owner.request()));
      cycle = current;
      server.addListener(current);
    }
    try (var ignored = lock()) {
      current.begin(server, original);
      phase = phase.asyncStarted();
    }
    return current.view;
  }

  /** An async dispatch has reached the filter. */
  public void dispatchBegan() {
    try (var ignored = lock()) {
      phase = phase.dispatchBegan();
      reaper.seesAsync = true;
      barrier.clearProvisionalFailure();
      if (cycle != null) {
        cycle.followDispatch();
      }
    }
  }

  /** Ends the request unless it is async, and throws if the client must not see success. */
  public void dispatchReturned() throws ServletException {
    try (var ignored = lock()) {
      phase = phase.dispatchReturned();
      switch (phase) {
        case ENDING -> {
          decideOutcome();
          outcome.throwIfAborted();
        }
        case COMPLETING -> {
          if (cycle().workers.isEmpty()) {
            finish();
          }
        }
        case DISPATCHED -> expectDispatch();
        default -> {}
      }
    }
  }

  public void dispatchThrew(Throwable failure) {
    try (var ignored = lock()) {
      phase = phase.dispatchThrew();
      if (phase == RequestPhase.DISPATCHED) {
        // Some servers go on to that dispatch, which knows nothing of the failure.
        outcome.markRollbackOnly(failure);
      }
      outcome.fail(failure);
      barrier.abandon();
    }
  }

  /** The request outlives its dispatch, so the server may drop it without a word. */
  public void watchForDrop() {
    if (cycle != null) {
      reaper.add(this);
    }
  }

  /** An error page begins, which Jetty may do while the application is still at work. */
  public void errorPageBegan() {
    try (var ignored = lock()) {
      if (outcome.isDecided()) {
        outcome.allowAnyStatus();
        barrier.beginErrorPage();
      }
    }
  }

  public void completeEarly() {
    try (var ignored = lock()) {
      outcome.completeEarly();
    }
  }

  void complete() {
    try (var ignored = lock()) {
      if (!isLate()) {
        phase = phase.completeCalled();
        if (phase == RequestPhase.COMPLETING && !cycle().workers.contains(Thread.currentThread())) {
          finish();
        }
      }
    }
  }

  void dispatch(Runnable call) {
    try (var ignored = lock()) {
      if (isLate() || !phase.isOpen()) {
        throw new IllegalStateException("The request has timed out, or is dispatched or complete.");
      }
      requestDispatch(call);
    }
  }

  /** See {@link FilteredRequest#restartAsync}. */
  public void restart(Runnable task) {
    try (var ignored = lock()) {
      restartTask = task;
      try {
        dispatch(cycle().server()::dispatch);
      } catch (RuntimeException refused) {
        restartTask = null;
        throw refused;
      }
    }
  }

  /** An async dispatch has arrived. Returns the task to run if it is a restart's, else null. */
  public @Nullable Runnable restartBegan() {
    try (var ignored = lock()) {
      if (restartTask == null || phase != RequestPhase.DISPATCHED) {
        return null;
      }
      phase = phase.dispatchBegan();
      return restartTask;
    }
  }

  /** The new cycle of a restart has begun. */
  public void restarted() {
    restartTask = null;
  }

  boolean isRestarting() {
    return restartTask != null;
  }

  private void requestDispatch(Runnable dispatch) {
    RequestPhase before = phase;
    phase = before.dispatchCalled();
    try {
      expectDispatch();
      dispatch.run();
    } catch (RuntimeException refused) {
      phase = before;
      barrier.clearProvisionalFailure();
      throw refused;
    }
  }

  // Should the dispatch miss the filter, nothing would commit, so it must not succeed.
  private void expectDispatch() {
    if (mayMissDispatch()) {
      barrier.setProvisionalFailure();
    }
  }

  /** A task or an I/O callback begins. Returns false inside another. */
  boolean workBegan() {
    try (var ignored = lock()) {
      return cycle().workers.add(Thread.currentThread());
    }
  }

  /** Returns false if the request's end is out of this worker's hands. */
  boolean workEnded(@Nullable Throwable failure, boolean endsRequest) {
    try (var ignored = lock()) {
      if (!cycle().workers.remove(Thread.currentThread())
          || !phase.acceptsTaskFailure()
          || isLate()) {
        return false;
      }
      if (failure != null) {
        outcome.abort(failure);
      }
      if (endsRequest) {
        phase = phase.completeCalled();
      }
      if (phase == RequestPhase.COMPLETING) {
        finish();
      }
      return true;
    }
  }

  void ioFailed(Throwable failure) {
    try (var ignored = lock()) {
      if (!outcome.isDecided()) {
        outcome.markRollbackOnly(failure);
        outcome.fail(failure);
      }
    }
  }

  /** The server reports a time-out or an error. */
  void interrupted(Throwable failure) {
    try (var ignored = lock()) {
      boolean timedOut = failure instanceof TimeoutException;
      if (timedOut && phase == RequestPhase.DISPATCHED) {
        // The dispatch beat the time-out, and will decide.
        return;
      }
      cycle().claimResponse();
      if (!phase.isSettled()) {
        if (timedOut) {
          outcome.allowAnyStatus();
        }
        outcome.fail(failure);
        barrier.interrupt();
        if (timedOut && barrier.isAborted()) {
          outcome.abort(failure);
        }
      }
      // A commit that beat the time-out stands, so its response must too.
      if (timedOut && (phase.isSettled() || outcome.abortCause() != null)) {
        endAsync();
      }
    }
  }

  /**
   * The last listener has heard of a time-out. If none answered, Jetty would end a stream whole.
   */
  void onTimeoutUnanswered() {
    try (var ignored = lock()) {
      if (phase == RequestPhase.WAITING && outcome.wouldReportFalseSuccess()) {
        outcome.abort(new TimeoutException(AsyncCycle.TIMED_OUT));
        endAsync();
      }
    }
  }

  private void decideOutcome() {
    if (outcome.decideByResponse()) {
      owner.release();
    }
  }

  private void finish() {
    if (cycle().identity.isRecycled()) {
      // The response may be another request's by now. The reaper fails this one.
      return;
    }
    phase = phase.settled();
    try {
      decideOutcome();
    } catch (RuntimeException | Error failure) {
      // Left undelivered, the request would wait for a time-out, and then look like a success.
      outcome.abort(failure);
    }
    endAsync();
  }

  // Throwing from a dispatch is the one portable way to get an error page or an aborted response.
  private void endAsync() {
    AsyncContext server = cycle().server();
    phase = phase.settled();
    try {
      if (outcome.abortCause() != null && barrier.disconnect() == null) {
        requestDispatch(server::dispatch);
      } else {
        server.complete();
      }
    } catch (IllegalStateException | UnsupportedOperationException raced) {
      // The second comes from a Tomcat context that is stopping, and has nothing to dispatch to.
      phase = phase.refused();
      Log.SERVLET.debug("The server refused to end this request.", raced);
    }
  }

  /** Whether no signal of the request's end can be counted on any more. */
  boolean isDropped() {
    AsyncCycle current = cycle();
    return (phase == RequestPhase.STRANDED && !current.isInterrupted())
        || (phase == RequestPhase.WAITING && barrier.disconnect() != null)
        || current.identity.isRecycled();
  }

  /** Ends a request of which the server will say no more. A dispatch that is running ends it. */
  void drop(IOException failure) {
    boolean unanswered;
    try (var ignored = lock()) {
      if (isClosed() || isInDispatch()) {
        return;
      }
      unanswered =
          phase.acceptsTaskFailure() && (!outcome.isDecided() || barrier.disconnect() != null);
      if (!outcome.isDecided()) {
        outcome.abort(requireNonNullElse(barrier.disconnect(), failure));
      }
    }
    close();
    if (unanswered && !cycle().identity.isRecycled()) {
      try (var ignored = lock()) {
        barrier.abandon();
        // The filter may be on its way out of service, so the dispatch may miss it.
        barrier.setProvisionalFailure();
        endAsync();
      }
    }
  }

  public void close() {
    try (var ignored = lock()) {
      if (isClosed()) {
        return;
      }
      if (!outcome.isDecided()) {
        outcome.failAsEndedByServer();
      }
      phase = RequestPhase.CLOSED;
    }
    if (cycle != null) {
      reaper.remove(this);
    }
    try {
      owner.ended();
      if (scopeHolders != null) {
        outcome.completeLateWork();
      }
    } finally {
      releaseScope();
    }
  }

  /** Keeps the scope open until the result is run. */
  public Runnable keepScope() {
    try (var ignored = lock()) {
      if (isClosed()) {
        throw new IllegalStateException("The request is over, so its scope cannot be kept.");
      }
      AtomicInteger count = scopeHolders != null ? scopeHolders : new AtomicInteger(1);
      count.incrementAndGet();
      scopeHolders = count;
    }
    AtomicBoolean held = new AtomicBoolean(true);
    return outcome.scope.wrap(
        () -> {
          if (held.getAndSet(false)) {
            releaseScope();
          }
        });
  }

  private void releaseScope() {
    AtomicInteger count = scopeHolders;
    if (count != null && count.decrementAndGet() > 0) {
      return;
    }
    try (Scope.Activation ignored = outcome.scope.activate()) {
      outcome.scope.close();
    } catch (RuntimeException | Error failure) {
      Log.SERVLET.error("A request's scope could not be closed cleanly.", failure);
    }
    owner.submitTasks();
  }
}
