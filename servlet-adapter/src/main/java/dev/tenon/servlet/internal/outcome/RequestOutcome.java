package dev.tenon.servlet.internal.outcome;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;

import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.servlet.internal.response.ResponseCommitBarrier;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Completes or fails a request's scope, and says whether the client may then see success. */
public final class RequestOutcome {
  public static final String STOPPED = "The application stopped before the request was complete.";

  public final Scope scope;
  private final ResponseCommitBarrier barrier;
  private final IntPredicate failedStatus;
  private boolean decided;
  private boolean committedEarly;
  private volatile @Nullable Throwable reported;

  /** Whether an exception or a time-out ended the request, and not a response. */
  private volatile boolean unanswered;

  /** What a hook or an async task threw, or the like. The request must end as an exception does. */
  private volatile @Nullable Throwable abortCause;

  /** A failure that the application may answer with an error of its own, but not with success. */
  private volatile @Nullable Throwable rollbackCause;

  /** Whether an error page, an error handler or a time-out listener may choose any status. */
  private volatile boolean answeringFailure;

  /** Whether all that the response holds is committed, whatever has become of the scope since. */
  private volatile boolean responseStands;

  public RequestOutcome(Scope scope, ResponseCommitBarrier barrier, IntPredicate failedStatus) {
    this.scope = scope;
    this.barrier = barrier;
    this.failedStatus = failedStatus;
  }

  /** Records the first exception of the request, for its observers. */
  public void report(Throwable failure) {
    if (reported == null && !(failure instanceof FailedStatus)) {
      reported = failure;
    }
  }

  /** Lets whatever answers the scope's failure choose a successful status. */
  public void allowAnyStatus() {
    answeringFailure = true;
  }

  /** See {@link FilteredRequest#discardUnsentWork}. */
  public void discardUnsentWork(Throwable cause) {
    responseStands = true;
    details().abandon(cause);
  }

  /** Fails a request that is still at work when the application stops. */
  public void cutOff() {
    details().abandon(new IOException(STOPPED));
  }

  /** Commits what was done at the request's end, for a scope that stays open after it. */
  public void completeLateWork() {
    if (!details().hasFailed()) {
      try (Scope.Activation ignored = scope.activate()) {
        scope.complete();
      } catch (RuntimeException | Error failure) {
        Log.SERVLET.error("The work at the end of a request could not be committed.", failure);
      }
    }
  }

  public @Nullable Throwable failure() {
    return reported != null ? reported : abortCause;
  }

  /**
   * Returns the status that the client got, or will get from a server that has yet to handle an
   * exception.
   */
  public int finalStatus() {
    int status = barrier.status();
    return unanswered && status < SC_BAD_REQUEST && !barrier.isSent()
        ? HttpServletResponse.SC_INTERNAL_SERVER_ERROR
        : status;
  }

  public boolean isDecided() {
    return decided;
  }

  public @Nullable Throwable abortCause() {
    return abortCause;
  }

  /** Whether the request failed where the application could not see it, as in the commit. */
  public boolean mustReportFailure() {
    return abortCause != null || scope.completionFailed();
  }

  public void throwIfAborted() throws ServletException {
    Throwable failure = abortCause;
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure != null) {
      throw new ServletException(failure);
    }
  }

  /** Decides by the response, and returns whether that may be sent. */
  public boolean decideByResponse() {
    barrier.checkWriter();
    Throwable unsendable = abortCause == null ? barrier.lengthMismatch() : null;
    if (unsendable != null) {
      abort(unsendable);
    } else {
      decide(failureCause());
    }
    if (abortCause == null && !responseStands && barrier.status() < SC_BAD_REQUEST) {
      if (scope.completionFailed()) {
        abortCause =
            new IllegalStateException(
                "The scope could not complete, and the application went on to answer with success.");
      } else if (rollbackCause != null && barrier.disconnect() == null) {
        // A client that has gone needs no abort, which on Jetty would skip the async listeners.
        abortCause = rollbackCause;
      }
    }
    return abortCause == null;
  }

  /** Decides by the response as it stands, and throws what a hook threw. */
  public void completeEarly() {
    barrier.checkWriter();
    Throwable failure = failureCause();
    run(failure);
    committedEarly |= failure == null && !decided;
  }

  /** Whether a response that ends as it stands would report success for work that was undone. */
  public boolean wouldReportFalseSuccess() {
    return !committedEarly && barrier.isSent() && barrier.status() < SC_BAD_REQUEST;
  }

  private @Nullable Throwable failureCause() {
    int status = barrier.status();
    if (failedStatus.test(status)) {
      return new FailedStatus(status);
    }
    return rollbackCause != null ? rollbackCause : barrier.disconnect();
  }

  /** Rules success out. An outcome that is decided stands, and so do its background tasks. */
  public void markRollbackOnly(Throwable failure) {
    if (!decided && rollbackCause == null) {
      rollbackCause = failure;
    }
  }

  /** Fails the scope, and has the request end as if {@code failure} had escaped from a dispatch. */
  public void abort(Throwable failure) {
    fail(failure);
    abortCause = failure;
  }

  /**
   * Fails the scope of a request that the server ended by itself. Jetty does so after a task's
   * {@code sendError}, if the error page is done before the task is.
   */
  public void failAsEndedByServer() {
    int status = barrier.status();
    fail(
        status >= SC_BAD_REQUEST && failedStatus.test(status)
            ? new FailedStatus(status)
            : new IllegalStateException(
                "The server ended the request before ScopeFilter saw its outcome. Is the filter mapped for ASYNC dispatch?"));
  }

  /** Fails the scope of an error page that has one of its own. */
  public void failAsError(@Nullable Object cause) {
    allowAnyStatus();
    fail(cause instanceof Throwable thrown ? thrown : new FailedStatus(barrier.status()));
  }

  /**
   * Fails the scope. A hook that throws too is logged, as the first failure is the one to report.
   */
  public void fail(Throwable failure) {
    unanswered = true;
    committedEarly &= !details().hasUncommittedWork();
    Throwable earlier = abortCause;
    decide(failure);
    if (abortCause != earlier) {
      Log.SERVLET.error("An onComplete hook of a failed request threw.", abortCause);
    }
  }

  private void decide(@Nullable Throwable failure) {
    decided = true;
    try (Scope.Activation ignored = scope.activate()) {
      run(failure);
      details().assumeUnchanged();
    } catch (RuntimeException | Error fromHook) {
      abortCause = fromHook;
    }
  }

  private void run(@Nullable Throwable failure) {
    if (failure != null) {
      report(failure);
      scope.fail(failure);
    } else if (!details().hasFailed() || claimsSuccess()) {
      // For a scope that has failed, this throws.
      scope.complete();
    }
  }

  private ScopeDetails details() {
    return (ScopeDetails) scope;
  }

  private boolean claimsSuccess() {
    return !answeringFailure
        && !responseStands
        && abortCause == null
        && barrier.status() < SC_BAD_REQUEST;
  }
}
