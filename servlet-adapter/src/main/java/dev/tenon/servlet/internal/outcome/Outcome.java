package dev.tenon.servlet.internal.outcome;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;

import dev.tenon.Scope;
import dev.tenon.servlet.internal.response.Gate;
import dev.tenon.servlet.internal.server.Log;
import jakarta.servlet.ServletException;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Completes or fails a request's scope, and says whether the client may then see success. */
public final class Outcome {
  public final Scope scope;
  private final Gate gate;
  private final IntPredicate failedStatus;
  private boolean decided;
  private boolean committedEarly;

  /** What a hook or an async task threw, or the like. The request must end as an exception does. */
  private volatile @Nullable Throwable broken;

  /** A failure that the application may answer with an error of its own, but not with success. */
  private volatile @Nullable Throwable spoiled;

  public Outcome(Scope scope, Gate gate, IntPredicate failedStatus) {
    this.scope = scope;
    this.gate = gate;
    this.failedStatus = failedStatus;
  }

  public boolean isDecided() {
    return decided;
  }

  public @Nullable Throwable broken() {
    return broken;
  }

  /** Whether the request failed where the application could not see it, as in the commit. */
  public boolean mustReportFailure() {
    return broken != null || scope.completionFailed();
  }

  public void throwIfBroken() throws ServletException {
    Throwable failure = broken;
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure != null) {
      throw new ServletException(failure);
    }
  }

  /** Decides by the response, and returns whether that may be sent. */
  public boolean settle() {
    gate.checkWriter();
    Throwable unsendable = broken == null ? gate.lengthMismatch() : null;
    if (unsendable != null) {
      breakOff(unsendable);
    } else {
      decide(verdict());
    }
    if (broken == null && gate.status() < SC_BAD_REQUEST) {
      if (scope.completionFailed()) {
        broken =
            new IllegalStateException(
                "An onComplete hook threw, and the application went on to answer with success.");
      } else if (spoiled != null && gate.lost() == null) {
        // A client that has gone needs no abort, which on Jetty would skip the async listeners.
        broken = spoiled;
      }
    }
    return broken == null;
  }

  /** Decides by the response as it stands, and throws what a hook threw. */
  public void completeEarly() {
    gate.checkWriter();
    Throwable failure = verdict();
    run(failure);
    committedEarly |= failure == null && !decided;
  }

  /** Whether a response that ends as it stands would report success for work that was undone. */
  public boolean wouldMislead() {
    return !committedEarly && gate.isSent() && gate.status() < SC_BAD_REQUEST;
  }

  private @Nullable Throwable verdict() {
    int status = gate.status();
    if (failedStatus.test(status)) {
      return new FailedStatus(status);
    }
    return spoiled != null ? spoiled : gate.lost();
  }

  /** Rules success out. An outcome that is decided stands, and so do its background tasks. */
  public void spoil(Throwable failure) {
    if (!decided && spoiled == null) {
      spoiled = failure;
    }
  }

  /** Fails the scope, and has the request end as if {@code failure} had escaped from a dispatch. */
  public void breakOff(Throwable failure) {
    fail(failure);
    broken = failure;
  }

  /** Fails the scope of an error page that has one of its own. */
  public void failAsError(@Nullable Object cause) {
    fail(cause instanceof Throwable thrown ? thrown : new FailedStatus(gate.status()));
  }

  /**
   * Fails the scope. A hook that throws too is logged, as the first failure is the one to report.
   */
  public void fail(Throwable failure) {
    Throwable earlier = broken;
    decide(failure);
    if (broken != earlier) {
      Log.error("An onComplete hook of a failed request threw.", broken);
    }
  }

  private void decide(@Nullable Throwable failure) {
    decided = true;
    try (Scope.Activation ignored = scope.activate()) {
      run(failure);
    } catch (RuntimeException | Error fromHook) {
      broken = fromHook;
    }
  }

  private void run(@Nullable Throwable failure) {
    if (failure == null) {
      scope.complete();
    } else {
      scope.fail(failure);
    }
  }
}
